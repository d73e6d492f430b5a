// original => 5 0
// point.setX(5) -> point.setY(5) => 0 5
class Point {
    int x, y;

    void setX(int value) { x = value; }
    void setY(int value) { y = value; }
    void setName(String value) {}
}
class Main {
    static Object run() {
        Point point = new Point();
        point.setX(5);
        return point.x + " " + point.y;
    }
}
