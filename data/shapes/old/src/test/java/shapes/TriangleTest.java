package shapes;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;

class TriangleTest {
    @Test
    void rightAngledArea() {
        assertEquals(6, new Triangle(3, 4, 5).area(), 0.001);
    }

    @Test
    void equilateralArea() {
        assertEquals(3.897, new Triangle(3, 3, 3).area(), 0.001);
    }

    @Test
    void perimeterSumsTheSides() {
        assertEquals(12, new Triangle(3, 4, 5).perimeter());
    }

    @Test
    void sidesMustMeet() {
        assertThrows(IllegalArgumentException.class, () -> new Triangle(1, 2, 3));
    }

    @Test
    void comparesWithOtherShapes() {
        assertTrue(new Triangle(6, 8, 10).isLargerThan(new Circle(2)));
    }
}
