package slicerank.maven;

import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeSet;
import slicerank.agent.Rows;

/** Reads and adjusts an execution of Surefire. */
final class Surefire {
    /** Ways of choosing or running tests that our runner does not copy. */
    private static final String UNSUPPORTED = "test includesFile excludesFile suiteXmlFiles dependenciesToScan"
            + " includeJUnit5Engines excludeJUnit5Engines objectFactory";

    private static final String DEFAULT_EXCLUDE = "**/*$*";

    private Surefire() {}

    static void prepare(Step step, String agentOption) {
        // Unlike argLine, this parameter is free in ordinary builds.
        step.set("debugForkedProcess", agentOption);
        step.set("testFailureIgnore", "true");
        step.set("skipAfterFailureCount", "0");
        if (step.text("forkCount").equals("0")) {
            step.set("forkCount", "1");
        }
        if (step.text("forkMode").matches("never|none")) {
            step.set("forkMode", "once");
        }
    }

    /** Only in the default execution, so that any other still starts its JVM and shows how. */
    static void skip(Step step, List<String> classes) {
        if (classes.isEmpty() || !step.isDefault()) {
            return;
        }
        List<String> excludes = step.list("excludes");
        if (excludes.isEmpty()) {
            excludes.add(DEFAULT_EXCLUDE);
        }
        for (String name : classes) {
            // An Ant pattern would also match a namesake in a deeper package.
            excludes.add("%regex[" + name.replace(".", "\\W") + "\\.class]");
        }
        step.setList("excludes", excludes);
    }

    static String describe(Step step) {
        StringBuilder rows = new StringBuilder();
        rows.append(Rows.format("tests", step.text("testClassesDirectory")));
        rows.append(Rows.format("includes", step.list("includes")));
        rows.append(Rows.format("excludes", step.list("excludes")));
        rows.append(Rows.format("groups", step.list("groups")));
        rows.append(Rows.format("excludedGroups", step.list("excludedGroups")));
        rows.append(Rows.format("assertions", step.isOn("enableAssertions")));
        boolean isolates = step.text("reuseForks").equals("false") || step.text("forkMode").matches("always|pertest");
        rows.append(Rows.format("isolates", isolates));
        for (Map.Entry<String, String> variable : step.map("environmentVariables").entrySet()) {
            rows.append(Rows.format("environment", variable.getKey(), variable.getValue()));
        }
        Map<String, String> properties = step.map("properties");
        Properties parameters = parse(properties.remove("configurationParameters"));
        for (String key : new TreeSet<>(parameters.stringPropertyNames())) {
            rows.append(Rows.format("property", key, parameters.getProperty(key)));
        }

        String unsupported = step.firstSet(UNSUPPORTED);
        if (!properties.isEmpty()) {
            unsupported = "properties";
        } else if ((step.list("includes") + "" + step.list("excludes")).matches(".*[#!].*")) {
            unsupported = "includes or excludes with # or !";
        }
        if (!unsupported.isEmpty()) {
            rows.append(Rows.format("obstacle", "Surefire is configured with " + unsupported));
        }
        return rows.toString();
    }

    private static Properties parse(String text) {
        Properties properties = new Properties();
        try {
            properties.load(new StringReader(text == null ? "" : text));
        } catch (IOException cause) {
            throw new UncheckedIOException(cause);
        }
        return properties;
    }
}
