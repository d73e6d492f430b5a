package shapes;

public class Triangle extends Shape {
    private final int a;
    private final int b;
    private final int c;

    public Triangle(int a, int b, int c) {
        super("triangle");
        if (a + b <= c || a + c <= b || b + c <= a) {
            throw new IllegalArgumentException("the sides do not meet");
        }
        this.a = a;
        this.b = b;
        this.c = c;
    }

    /** By Heron's formula. */
    @Override
    public double area() {
        double half = (a + b + c) / 2;
        return Math.sqrt(half * (half - a) * (half - b) * (half - c));
    }

    @Override
    public double perimeter() {
        return a + b + c;
    }
}
