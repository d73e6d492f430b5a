package shop;

import org.junit.*;
import org.junit.runner.RunWith;
import org.junit.runners.Parameterized;

@RunWith(Parameterized.class)
public class VintageTest {
    @Parameterized.Parameter
    public int size;

    @Parameterized.Parameters
    public static Object[] sizes() {
        return new Object[] {1, 2}; // used by vintage sibling
    }

    @BeforeClass
    public static void open() {
        Assert.assertNotNull(""); // used by vintage sibling
    }

    @Test
    public void vintage() {
        Assert.assertTrue(size > 0); // used by vintage
    }

    @Test
    public void sibling() {}
}
