package shop;

public class Price {
    public static int total(int each, int count) {
        return each * count;
    }

    public static int discounted(int price) {
        return price - 10;
    }
}
