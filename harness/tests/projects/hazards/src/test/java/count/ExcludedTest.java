package count;

class ExcludedTest {
    @org.junit.jupiter.api.Test
    void excluded() {}
}
