// original => 3
// this.size -> size => 0
class Box {
    int size;
    final int weight;

    Box(final int size, int weight) { this.size = size; this.weight = weight; }
    int size() { return this.size; }
}
class Main { static Object run() { return new Box(3, 1).size(); } }
