package shapes;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

public class Mosaic<T extends Shape> {
    private final List<T> tiles = new ArrayList<>();

    public Mosaic<T> with(T tile) {
        tiles.add(tile);
        return this;
    }

    public double area() {
        double sum = 0;
        for (T tile : tiles) {
            sum += tile.area();
        }
        return sum;
    }

    public Optional<T> largest() {
        T largest = null;
        for (T tile : tiles) {
            if (largest == null || tile.isLargerThan(largest)) {
                largest = tile;
            }
        }
        return Optional.ofNullable(largest);
    }
}
