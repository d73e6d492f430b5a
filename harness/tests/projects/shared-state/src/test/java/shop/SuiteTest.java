package shop;

import org.junit.*;
import org.junit.runner.RunWith;
import org.junit.runners.Suite;

@RunWith(Suite.class)
@Suite.SuiteClasses(Member.class)
public class SuiteTest {
    @BeforeClass
    public static void open() {
        Assert.assertNotNull(""); // used by member otherMember
    }
}
