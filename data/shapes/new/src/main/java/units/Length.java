package units;

public enum Length {
    MILLIMETRE(1),
    INCH(25.4),
    METRE(1000);

    private final double millimetres;

    Length(double millimetres) {
        this.millimetres = millimetres;
    }

    public double in(Length other, double amount) {
        return amount * millimetres / other.millimetres;
    }
}
