package shop;

import org.junit.*;

/** The build reaches it only through its suite. */
public class Member {
    @Test
    public void member() {
        Assert.assertNotNull(""); // used by member
    }

    @Test
    public void otherMember() {}
}
