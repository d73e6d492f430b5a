package slicerank.runner;

import java.util.Set;

/** A way to find and run tests. Their results reach the harness through the agent, as they do in the real build. */
interface Framework {
    /** The tests that the build would run if it handed this class to the framework. */
    Set<String> discover(Class<?> entry);

    /** Runs some of the tests that were discovered. */
    void run(Class<?> entry, Set<String> tests);

    default void close() throws Exception {}
}
