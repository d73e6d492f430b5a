package shop;

import static org.junit.jupiter.api.Assertions.*;

import java.util.stream.*;
import org.junit.jupiter.api.*;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class KindsTest extends Contract {
    private static final long STARTED = System.nanoTime(); // used by inherited parameterized dynamic fails disabled nested

    @BeforeAll
    static void open() {
        assertNotEquals(0, STARTED); // used by inherited parameterized dynamic fails disabled nested
    }

    static IntStream sizes() {
        return IntStream.of(1, 2); // used by parameterized
    }

    @ParameterizedTest
    @MethodSource("sizes")
    void parameterized(int size) {
        assertTrue(size > 0);
    }

    @TestFactory
    Stream<DynamicTest> dynamic() {
        return Stream.of(DynamicTest.dynamicTest("one", () -> {
            assertEquals(1, "a".length()); // used by dynamic
        }));
    }

    @Test
    void fails() {
        fail("on purpose");
    }

    @Test
    @Disabled
    void disabled() {}

    @Nested
    class Inner {
        @AfterEach
        void close() {
            assertNotEquals(0, STARTED); // used by nested
        }

        @Test
        void nested() {}
    }
}
