// original => 3
// sum(1, 2) -> sum(1) => 1
// sum(1, 2) -> sum(2) => 2
// sum(1, 2) -> sum(1, 2, 2) => 5
class Main {
    static int sum(int a) { return a; }
    static int sum(int a, int b) { return a + b; }
    static int sum(int a, int b, int c) { return a + b + c; }
    static Object run() { return sum(1, 2); }
}
