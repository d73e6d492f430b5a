package checks;

class PlainTest {
    @org.junit.jupiter.api.Test
    void plain() {}
}
