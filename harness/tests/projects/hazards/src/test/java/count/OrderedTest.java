package count;

import org.junit.jupiter.api.*;

@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class OrderedTest {
    private static int total;

    @Test
    @Order(1)
    void writes() {
        total = 2; // used by writes reads
    }

    @Test
    @Order(2)
    void reads() {
        Assertions.assertEquals(2, total);
    }
}
