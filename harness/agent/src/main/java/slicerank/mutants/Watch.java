package slicerank.mutants;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.lang.management.ThreadMXBean;
import java.util.concurrent.TimeUnit;

/**
 * Times a test that takes no steps: one that waits, or loops within a library. Only the time in which its thread
 * computes or waits counts, so a busy machine does not make it late.
 */
final class Watch {
    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();
    private static final long TICK_MILLIS = 50;

    private Thread thread;
    private long limit = Long.MAX_VALUE;
    private long computedBefore;
    private long waited;

    /** False if the thread has passed a limit. Then it cannot be stopped, and the JVM has to end. */
    boolean run(Thread tests) throws InterruptedException {
        thread = tests;
        tests.start();
        for (tests.join(TICK_MILLIS); tests.isAlive(); tests.join(TICK_MILLIS)) {
            if (isLateAfterTick()) {
                return false;
            }
        }
        return true;
    }

    /** Starts a new measure, and gives the last. */
    synchronized long restart(long millis) {
        long last = spent();
        limit = millis;
        computedBefore = computed();
        waited = 0;
        return last;
    }

    private synchronized boolean isLateAfterTick() {
        ThreadInfo info = THREADS.getThreadInfo(thread.getId());
        if (info != null && (info.isInNative() || info.getThreadState() != Thread.State.RUNNABLE)) {
            waited += TICK_MILLIS;
        }
        return spent() > limit;
    }

    private long spent() {
        return computed() - computedBefore + waited;
    }

    private long computed() {
        return TimeUnit.NANOSECONDS.toMillis(THREADS.getThreadCpuTime(thread.getId()));
    }
}
