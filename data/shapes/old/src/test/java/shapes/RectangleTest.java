package shapes;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

class RectangleTest {
    @Test
    void areaIsWidthTimesHeight() {
        assertEquals(12, new Rectangle(3, 4).area());
    }

    @Test
    void perimeterGoesAllRound() {
        assertEquals(14, new Rectangle(3, 4).perimeter());
    }

    @Test
    void squareInheritsItsArea() {
        assertEquals(25, new Square(5).area());
    }

    @Test
    void squareExtendsItsLabel() {
        assertEquals("equal-sided rectangle", new Square(5).label());
    }
}
