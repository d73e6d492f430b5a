package count;

import org.junit.*;

public class OtherTest {
    @Test
    public void other() {
        Assert.assertEquals(0, Counter.other());
    }

    @Test
    @org.junit.experimental.categories.Category(Slow.class)
    public void slow() {}
}
