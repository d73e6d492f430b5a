package slicerank.mutants;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What the project's classes call. A step is the entry to a method or a turn of a loop. Counting steps ends an endless
 * loop within milliseconds, at the same place on every machine, and the JVM lives on.
 */
public final class Steps {
    /** After a time-out, tear-down code gets this many steps. So does code that catches the error, a few times. */
    private static final long GRACE = 10_000;

    private static final int GRACES = 3;
    private static final Map<String, Integer> IDS = new HashMap<>();
    private static final List<String> KEYS = new ArrayList<>();

    private static boolean[] entered = new boolean[1 << 12];
    private static boolean[] enteredByInitializer = new boolean[entered.length];
    private static int initializers;
    private static long initializerSteps;
    private static long allowed = Long.MAX_VALUE;
    private static long taken;
    private static int timeOuts;

    private Steps() {}

    public static void enter(int method) {
        (initializers > 0 ? enteredByInitializer : entered)[method] = true;
        step();
    }

    public static void step() {
        if (++taken > allowed) {
            allowed = taken + (timeOuts++ < GRACES ? GRACE : 0);
            throw new Error("timed out");
        }
    }

    public static void startInitializer() {
        initializerSteps -= initializers++ == 0 ? taken : 0;
    }

    public static void endInitializer() {
        initializerSteps += initializers > 0 && --initializers == 0 ? taken : 0;
    }

    static String key(String owner, String name, String descriptor) {
        return owner + "." + name + descriptor;
    }

    static synchronized int id(String key) {
        if (KEYS.size() == entered.length) {
            entered = Arrays.copyOf(entered, 2 * entered.length);
            enteredByInitializer = Arrays.copyOf(enteredByInitializer, entered.length);
        }
        return IDS.computeIfAbsent(key, unknown -> {
            KEYS.add(key);
            return KEYS.size() - 1;
        });
    }

    static synchronized String key(int id) {
        return KEYS.get(id);
    }

    /** Starts a new count, and gives the last. */
    static long restart(long limit) {
        // An initializer that threw has not said that it ended.
        while (initializers > 0) {
            endInitializer();
        }
        long last = taken;
        allowed = limit;
        taken = 0;
        timeOuts = 0;
        return last;
    }

    static boolean timedOut() {
        return timeOuts > 0;
    }

    /** Each of these gives what has gathered since it was last called. */
    static long takeInitializerSteps() {
        long steps = initializerSteps;
        initializerSteps = 0;
        return steps;
    }

    static synchronized BitSet takeEntered(boolean byInitializer) {
        boolean[] flags = byInitializer ? enteredByInitializer : entered;
        BitSet ids = new BitSet();
        for (int id = 0, count = KEYS.size(); id < count; id++) {
            if (flags[id]) {
                flags[id] = false;
                ids.set(id);
            }
        }
        return ids;
    }
}
