package slicerank.runner;

import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import slicerank.agent.Rows;

/** What the harness asks of one JVM, and the rules by which the build picks its tests. */
final class Plan {
    /** In order. A name without {@code #} stands for all tests of a class. */
    final List<String> tests;
    /** What an earlier JVM has dealt with. */
    final List<String> done;

    final List<String> groups;
    final List<String> excludedGroups;
    /** Whether the build gives each class a JVM of its own. */
    final boolean isolates;

    private final List<List<String>> rows;
    private final ClassPatterns includes;
    private final ClassPatterns excludes;

    Plan(File file) throws IOException {
        rows = Rows.read(file);
        tests = Rows.cells(rows, "tests");
        done = Rows.cells(rows, "done");
        groups = listed("groups");
        excludedGroups = listed("excludedGroups");
        isolates = Rows.cells(rows, "isolates").contains("true");
        includes = new ClassPatterns(Rows.cells(rows, "includes"), "Test*, *Test, *Tests, *TestCase");
        excludes = new ClassPatterns(Rows.cells(rows, "excludes"), "*$*");
    }

    private List<String> listed(String tag) {
        List<String> names = new ArrayList<>();
        for (String cell : Rows.cells(rows, tag)) {
            names.addAll(Arrays.asList(cell.trim().split("\\s*,\\s*")));
        }
        return names;
    }

    Framework framework() throws ReflectiveOperationException {
        List<String> used = Rows.cells(rows, "frameworks");
        if (used.contains("platform")) {
            return new Platform(this);
        }
        return used.contains("testng") ? new TestNg(this) : new JUnit4(this);
    }

    boolean admitsGroups(List<String> names) {
        return (groups.isEmpty() || !Collections.disjoint(groups, names))
                && Collections.disjoint(excludedGroups, names);
    }

    /** The classes through which the build may reach a class's tests: itself, those around it, and its suites. */
    Set<String> entries(String className) {
        Set<String> entries = new LinkedHashSet<>();
        for (int end = className.length(); end > 0; end = className.lastIndexOf('$', end - 1)) {
            String candidate = className.substring(0, end);
            if (isIncluded(candidate)) {
                entries.add(candidate);
            }
        }
        for (List<String> row : rows) {
            if (row.get(0).equals("suite") && row.get(1).equals(className) && isIncluded(row.get(2))) {
                entries.add(row.get(2));
            }
        }
        return entries;
    }

    private boolean isIncluded(String className) {
        return includes.match(className) && !excludes.match(className);
    }
}
