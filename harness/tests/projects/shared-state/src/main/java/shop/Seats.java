package shop;

class Seats {
    static int row(String text) {
        int number = Integer.parseInt(text); // used by throwing branching
        StringBuilder side = new StringBuilder(number > 3 ? "aisle" : "window"); // used by branching
        if (number > 100) {
            return 0; // used by
        }
        return side.length();
    }

    static int onWorker() {
        return 5; // used by otherThread
    }
}
