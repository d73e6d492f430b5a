package shop;

public class Stock {
    public static int left(int held, int sold) {
        return held - sold;
    }

    public static boolean isLow(int held) {
        return held < 3;
    }
}
