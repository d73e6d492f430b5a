// original => 5
// open -> (!open) => 0
// size -> (-size) => -5
// size -> (~size) => -6
class Main {
    static Object run() {
        boolean open = true;
        int size;
        size = 5;
        new java.util.ArrayList<String>().add("");
        return open ? size : 0;
    }
}
