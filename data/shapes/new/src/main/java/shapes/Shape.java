package shapes;

public abstract class Shape {
    private final String name;

    protected Shape(String name) {
        this.name = name;
    }

    public abstract double area();

    public abstract double perimeter();

    public boolean isLargerThan(Shape other) {
        return area() > other.area();
    }

    public String label() {
        return name;
    }
}
