package shop;

abstract class Contract {
    @org.junit.jupiter.api.Test
    void inherited() {}
}
