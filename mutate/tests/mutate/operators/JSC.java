// original => 1 2
// private int own; -> private static int own; => 2 2
// private static int all; -> private int all; => 1 1
class Counter {
    private int own;
    private static int all;
    static int limit;
    int id = hashCode();

    String count() { return ++own + " " + ++all; }
}
class Tree<T> { class Leaf {} Leaf first; }
class Main { static Object run() { new Counter().count(); return new Counter().count(); } }
