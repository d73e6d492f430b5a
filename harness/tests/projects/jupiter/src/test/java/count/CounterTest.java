package count;

import org.junit.jupiter.api.*;

public class CounterTest {
    private static int start;

    @BeforeAll
    public static void open() {
        start = Counter.start();
    }

    @Test
    public void up() {
        Assertions.assertEquals(6, Counter.up(start));
    }

    @Test
    public void down() {
        Assertions.assertEquals(4, Counter.down(start));
    }

    @Test
    public void broken() {
        Assertions.assertEquals(0, Counter.down(start));
    }
}
