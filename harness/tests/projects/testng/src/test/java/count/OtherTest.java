package count;

import org.testng.annotations.*;

public class OtherTest {
    @Test
    public void other() {
        org.testng.Assert.assertEquals(0, Counter.other());
    }

    @Test(groups = "count.Slow")
    public void slow() {}
}
