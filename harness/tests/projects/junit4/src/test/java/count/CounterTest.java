package count;

import org.junit.*;

public class CounterTest {
    private static int start;

    @BeforeClass
    public static void open() {
        start = Counter.start();
    }

    @Test
    public void up() {
        Assert.assertEquals(6, Counter.up(start));
    }

    @Test
    public void down() {
        Assert.assertEquals(4, Counter.down(start));
    }

    @Test
    public void broken() {
        Assert.assertEquals(0, Counter.down(start));
    }
}
