package shapes;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

class CircleTest {
    @Test
    void areaGrowsWithTheSquareOfTheRadius() {
        assertEquals(12.566, new Circle(2).area(), 0.001);
    }

    @Test
    void perimeterGrowsWithTheRadius() {
        assertEquals(18.850, new Circle(3).perimeter(), 0.001);
    }

    @Test
    void hasItsNameAsLabel() {
        assertEquals("circle", new Circle(1).label());
    }
}
