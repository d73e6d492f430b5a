package count;

public class Counter {
    public static final int STEP = 1;

    public static int up(int value) {
        return value + 1; // used by up
    }

    public static int down(int value) {
        return value - 1; // used by down broken
    }

    public static int start() {
        return 5; // used by up down broken
    }

    public static int other() {
        return 0; // used by other
    }
}
