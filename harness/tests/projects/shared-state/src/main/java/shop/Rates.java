package shop;

class Rates {
    static final int[] TABLE = {compute()};

    private static int compute() {
        return 7; // used by rateFirst rateSecond
    }
}
