package shop;

import org.junit.jupiter.api.*;

class BrokenSetUpTest {
    @BeforeAll
    static void open() {
        throw new IllegalStateException("on purpose"); // used by neverStarts
    }

    @Test
    void neverStarts() {}
}
