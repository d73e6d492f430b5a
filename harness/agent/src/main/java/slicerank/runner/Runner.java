package slicerank.runner;

import java.io.File;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import slicerank.agent.Log;
import slicerank.agent.Recorder;
import slicerank.agent.Tests;

/**
 * Runs tests in a given order, a batch at a time.
 *
 * <p>Frameworks group tests by class, so the exact order takes a batch for each test, which repeats the class's set-up.
 * Once that has cost too much, a class's remaining tests run together, at the place of the first of them.
 */
public final class Runner {
    private static final long CLASS_ALLOWANCE_NANOS = 100_000_000;
    private static final long ALLOWANCE_NANOS = 1_000_000_000;
    private static final double ALLOWANCE_PER_TEST_TIME = 0.05;
    /** JUnit 4's stand-in for all tests of a class that is not valid. */
    private static final String INVALID = "#initializationError";

    private final Plan plan;
    private final Framework framework;
    private final Set<String> waiting;
    private final Set<String> done;
    private final Map<Class<?>, Set<String>> discovered = new HashMap<>();
    private final Map<String, Long> setUpNanos = new HashMap<>();
    private long repeatedNanos;

    private Runner(Plan plan) throws ReflectiveOperationException {
        this.plan = plan;
        framework = plan.framework();
        done = new HashSet<>(plan.done);
        waiting = new LinkedHashSet<>(plan.tests);
        waiting.removeAll(done);
    }

    public static void main(String[] arguments) {
        int status = 0;
        try {
            Recorder.leaveSettlingToCaller();
            new Runner(new Plan(new File(arguments[0]))).run();
        } catch (Exception | Error cause) {
            cause.printStackTrace();
            status = 1;
        }
        // Tests may have left threads behind.
        System.exit(status);
    }

    private void run() throws Exception {
        boolean usedUp = false;
        while (!waiting.isEmpty() && !usedUp) {
            usedUp = runBatch(waiting.iterator().next()) && plan.isolates;
        }
        framework.close();
        tell("end", Collections.singleton(waiting.isEmpty()));
    }

    /** Returns whether any test ran. */
    private boolean runBatch(String first) {
        tell("batch", Collections.singleton(first));
        String className = first.split("#")[0];
        Map<Class<?>, Set<String>> entries = new LinkedHashMap<>();
        Class<?> own;
        try {
            own = load(className);
            for (String name : plan.entries(className)) {
                discover(name, entries);
            }
        } catch (ClassNotFoundException gone) {
            return dismiss(first, "gone");
        } catch (RuntimeException | LinkageError broken) {
            String test = first.contains("#") ? first : first + INVALID;
            Recorder.fail(test, broken);
            settle(Collections.singleton(test));
            return dismiss(first, "notATest");
        }

        Set<String> available = new LinkedHashSet<>();
        entries.values().forEach(available::addAll);
        available.removeAll(done);
        Set<String> batch = new LinkedHashSet<>();
        boolean together = plan.isolates || isCostly(className);
        boolean ordered = Tests.asksForOrder(own) || entries.keySet().stream().anyMatch(Tests::asksForOrder);
        for (String test : available) {
            if (isMeantBy(first, test) || test.endsWith(INVALID)) {
                batch.add(test);
            }
        }
        if (batch.isEmpty()) {
            return dismiss(first, entries.isEmpty() ? "excluded" : "notATest");
        }
        for (String test : available) {
            if (ordered || together && waiting.contains(test)) {
                batch.add(test);
            }
        }
        // A test that comes along has not run before it has run inside every class that the build takes it from.
        for (String test : batch) {
            plan.entries(test.split("#")[0]).forEach(name -> discover(name, entries));
        }
        execute(className, entries, batch);
        return true;
    }

    private void execute(String className, Map<Class<?>, Set<String>> entries, Set<String> batch) {
        tell("batch", batch);
        long start = System.nanoTime() - Recorder.nanosInTests();
        entries.forEach((entry, tests) -> {
            if (!Collections.disjoint(tests, batch)) {
                framework.run(entry, batch);
                Thread.interrupted();
            }
        });
        long overhead = System.nanoTime() - Recorder.nanosInTests() - start;
        repeatedNanos += setUpNanos.containsKey(className) ? overhead : 0;
        setUpNanos.merge(className, overhead, Long::sum);
        settle(batch);
    }

    private boolean isCostly(String className) {
        return setUpNanos.getOrDefault(className, 0L) > CLASS_ALLOWANCE_NANOS
                || repeatedNanos > ALLOWANCE_NANOS + ALLOWANCE_PER_TEST_TIME * Recorder.nanosInTests();
    }

    private static boolean isMeantBy(String name, String test) {
        String className = name.split("#")[0];
        boolean meansClass = name.equals(className) || name.endsWith(INVALID);
        return test.equals(name)
                || meansClass && (test.startsWith(className + "#") || test.startsWith(className + "$"));
    }

    private void discover(String name, Map<Class<?>, Set<String>> entries) {
        try {
            Class<?> entry = load(name);
            entries.put(entry, discovered.computeIfAbsent(entry, framework::discover));
        } catch (ClassNotFoundException gone) {
            // A suite that has been deleted.
        }
    }

    private static Class<?> load(String name) throws ClassNotFoundException {
        return Class.forName(name, false, Runner.class.getClassLoader());
    }

    private void settle(Set<String> tests) {
        waiting.removeAll(tests);
        done.addAll(tests);
        tell("settle", tests);
    }

    private boolean dismiss(String name, String reason) {
        waiting.remove(name);
        List<String> cells = new ArrayList<>();
        cells.add(name);
        // A class whose tests have all run is simply finished.
        boolean finished = !name.contains("#") && done.stream().anyMatch(test -> isMeantBy(name, test));
        cells.add(finished ? "" : reason);
        tell("dismiss", cells);
        return false;
    }

    private static void tell(String tag, Collection<?> cells) {
        Log.add(tag, cells);
        Log.flush();
    }
}
