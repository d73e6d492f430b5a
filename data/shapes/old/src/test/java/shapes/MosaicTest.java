package shapes;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;

class MosaicTest {
    @Test
    void emptyHasNoLargestTile() {
        assertTrue(new Mosaic<Circle>().largest().isEmpty());
    }

    @Test
    void sumsSquares() {
        assertEquals(13, new Mosaic<Square>().with(new Square(2)).with(new Square(3)).area());
    }

    @Test
    void sumsMixedTiles() {
        Mosaic<Shape> mosaic = new Mosaic<>().with(new Rectangle(2, 5)).with(new Triangle(2, 3, 4));
        assertEquals(12.905, mosaic.area(), 0.001);
    }

    @Test
    void findsTheLargestCircle() {
        Circle large = new Circle(4);
        assertSame(large, new Mosaic<Circle>().with(new Circle(1)).with(large).largest().orElseThrow());
    }

    @Test
    void findsTheLargestOfMixedTiles() {
        Shape triangle = new Triangle(5, 5, 5);
        assertSame(triangle, new Mosaic<>().with(new Square(3)).with(triangle).largest().orElseThrow());
    }
}
