package count;

import org.testng.annotations.*;

public class CounterTest {
    private static int start;

    @BeforeClass
    public static void open() {
        start = Counter.start();
    }

    @Test
    public void up() {
        org.testng.Assert.assertEquals(6, Counter.up(start));
    }

    @Test
    public void down() {
        org.testng.Assert.assertEquals(4, Counter.down(start));
    }

    @Test
    public void broken() {
        org.testng.Assert.assertEquals(0, Counter.down(start));
    }
}
