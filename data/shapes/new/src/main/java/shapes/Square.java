package shapes;

public class Square extends Rectangle {
    public Square(int side) {
        super(side, side);
    }

    @Override
    public String label() {
        return "equal-sided " + super.label();
    }
}
