// original => 3 box
// int size = 3; -> int size; => 0 box
// final String name = "box"; -> String name; => 3 null
class Box {
    static final int LIMIT = 9;
    int size = 3;
    final String name = "box";
    long weight = 0L;
}
class Main { static Object run() { return new Box().size + " " + new Box().name; } }
