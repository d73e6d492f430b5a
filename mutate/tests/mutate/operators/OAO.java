// original => 3 a1
// minus(5, 2) -> minus(2, 5) => -3 a1
// join("a", 1) -> join(1, "a") => 3 1a
class Main {
    static int minus(int from, int less) { return from - less; }
    static String join(String text, int number) { return text + number; }
    static String join(int number, String text) { return number + text; }
    static Object run() { return minus(5, 2) + " " + join("a", 1); }
    static Object larger() { return Math.max(1, 2) + "".indexOf("a", 1); }
}
