package slicerank.agent;

import java.io.PrintWriter;
import java.io.StringWriter;

/** How a test went. Made outside the recorder's lock, since an exception's text can run the project's code. */
final class Verdict {
    static final Verdict PASSED = new Verdict("passed", "", "");
    static final Verdict SKIPPED = new Verdict("skipped", "", "");

    private final String outcome;
    private final String message;
    private final String stackTrace;

    private Verdict(String outcome, String message, String stackTrace) {
        this.outcome = outcome;
        this.message = message;
        this.stackTrace = stackTrace;
    }

    static Verdict failed(Throwable cause) {
        if (cause == null) {
            return new Verdict("failed", "", "");
        }
        try {
            StringWriter trace = new StringWriter();
            cause.printStackTrace(new PrintWriter(trace));
            return new Verdict("failed", cause.toString(), trace.toString());
        } catch (RuntimeException | StackOverflowError unprintable) {
            return new Verdict("failed", cause.getClass().getName(), "");
        }
    }

    boolean isFailure() {
        return outcome.equals("failed");
    }

    /** The first failure stands. */
    boolean outweighs(Verdict earlier) {
        return !earlier.isFailure() && this != PASSED;
    }

    void log(String test, long nanos) {
        Log.add("finish", test, outcome, nanos, message, stackTrace);
    }
}
