package count;

import org.junit.jupiter.api.*;

public class OtherTest {
    @Test
    public void other() {
        Assertions.assertEquals(0, Counter.other());
    }

    @Test
    @Tag("count.Slow")
    public void slow() {}
}
