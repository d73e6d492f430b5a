package shop;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import org.junit.Test;
import org.junit.runner.RunWith;
import org.junit.runners.Parameterized;

@RunWith(Parameterized.class)
public class StockTest {
    @Parameterized.Parameter
    public int held;

    @Parameterized.Parameters
    public static Object[] amounts() {
        return new Object[] {1, 2};
    }

    @Test
    public void left() {
        assertEquals(0, Stock.left(held, held));
    }

    @Test
    public void low() {
        assertTrue(Stock.isLow(held));
    }
}
