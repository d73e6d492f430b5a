// original => 1
// point.getX() -> point.getY() => 2
class Point {
    int getX() { return 1; }
    int getY() { return 2; }
    private int getZ() { return 3; }
    String getName() { return ""; }
}
class Main { static Object run() { Point point = new Point(); return point.getX(); } }
