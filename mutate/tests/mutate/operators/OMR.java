// original => 12
// the body of area(int, int) -> return area(width); => 9
class Main {
    static int area(int side) { return side * side; }
    static int area(int width, int height) {
        return width * height;
    }
    static String area(int width, int height, int depth) { return ""; }
    static Object run() { return area(3, 4); }
}
