package shop;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PriceTest {
    @Test
    void total() {
        assertEquals(6, Price.total(2, 3));
    }

    @ParameterizedTest
    @ValueSource(ints = {10, 50})
    void discount(int price) {
        assertEquals(price, Price.discounted(price + 10));
    }

    @Nested
    class Bulk {
        @Test
        void total() {
            assertEquals(200, Price.total(2, 100));
        }

        @Test
        void discount() {
            assertEquals(190, Price.discounted(200));
        }
    }
}
