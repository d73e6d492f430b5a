package shop;

import org.junit.jupiter.api.*;

class BrokenTearDownTest {
    @AfterAll
    static void close() {
        throw new IllegalStateException("on purpose"); // used by failsLater
    }

    @Test
    void failsLater() {}
}
