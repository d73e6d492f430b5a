package slicerank.mutants;

import java.util.Set;

/** A test framework, which tells a run of each test's start, verdict and end. */
interface Engine {
    void run(Class<?> type, Set<String> tests, Run run);
}
