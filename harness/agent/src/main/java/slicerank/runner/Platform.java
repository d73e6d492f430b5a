package slicerank.runner;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.platform.engine.DiscoverySelector;
import org.junit.platform.engine.FilterResult;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.Launcher;
import org.junit.platform.launcher.PostDiscoveryFilter;
import org.junit.platform.launcher.TagFilter;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.TestPlan;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import slicerank.agent.PlatformEvents;

/** The JUnit Platform, through the launcher that the build itself used. */
final class Platform implements Framework {
    private final Plan plan;
    /** For each entry class, the test that each unique id belongs to. */
    private final Map<Class<?>, Map<String, String>> discovered = new HashMap<>();

    private AutoCloseable session;
    private Launcher launcher;

    Platform(Plan plan) throws ReflectiveOperationException {
        this.plan = plan;
        try {
            session = (AutoCloseable) LauncherFactory.class.getMethod("openSession").invoke(null);
            Class<?> sessions = Class.forName("org.junit.platform.launcher.LauncherSession");
            launcher = (Launcher) sessions.getMethod("getLauncher").invoke(session);
        } catch (NoSuchMethodException beforeSessions) {
            launcher = LauncherFactory.create();
        }
    }

    @Override
    public Set<String> discover(Class<?> entry) {
        Map<String, String> candidates = new HashMap<>();
        PostDiscoveryFilter namer = descriptor -> {
            candidates.put(descriptor.getUniqueId().toString(), PlatformEvents.testOf(descriptor));
            descriptor.getParent().ifPresent(parent ->
                    candidates.put(parent.getUniqueId().toString(), PlatformEvents.testOf(parent)));
            return FilterResult.included("");
        };
        TestPlan found = launcher.discover(request(whole(entry)).filters(namer).build());
        Map<String, String> tests = new LinkedHashMap<>();
        for (TestIdentifier engine : found.getRoots()) {
            for (TestIdentifier identifier : found.getDescendants(engine)) {
                tests.computeIfAbsent(identifier.getUniqueId(), candidates::get);
            }
        }
        discovered.put(entry, tests);
        return new LinkedHashSet<>(tests.values());
    }

    @Override
    public void run(Class<?> entry, Set<String> tests) {
        List<DiscoverySelector> selectors = new ArrayList<>();
        discovered.get(entry).forEach((id, test) -> {
            if (tests.contains(test)) {
                selectors.add(DiscoverySelectors.selectUniqueId(id));
            }
        });
        boolean all = selectors.size() == discovered.get(entry).size();
        launcher.execute(request(all ? whole(entry) : selectors).build());
    }

    @Override
    public void close() throws Exception {
        if (session != null) {
            session.close();
        }
    }

    private static List<DiscoverySelector> whole(Class<?> entry) {
        return Collections.singletonList(DiscoverySelectors.selectClass(entry));
    }

    private LauncherDiscoveryRequestBuilder request(List<DiscoverySelector> selectors) {
        LauncherDiscoveryRequestBuilder request = LauncherDiscoveryRequestBuilder.request()
                .selectors(selectors)
                .configurationParameter("junit.jupiter.execution.parallel.enabled", "false");
        if (!plan.groups.isEmpty()) {
            request.filters(TagFilter.includeTags(plan.groups));
        }
        if (!plan.excludedGroups.isEmpty()) {
            request.filters(TagFilter.excludeTags(plan.excludedGroups));
        }
        return request;
    }
}
