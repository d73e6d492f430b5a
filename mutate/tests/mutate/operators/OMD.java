// original => int
// name(int) is deleted => long
class Main {
    static String name(int value) { return "int"; }
    static String name(long value) { return "long"; }
    static String name(boolean value) { return "boolean"; }
    static Object run() { return name(1); }
}
