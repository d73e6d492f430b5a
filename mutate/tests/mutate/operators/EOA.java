// original => 1 0
// alias = cells -> alias = cells.clone() => 0 0
// copy = cells.clone() -> copy = cells => 1 1
class Main {
    static Object run() {
        int[] cells = {0};
        int[] alias = cells;
        int[] copy = cells.clone();
        cells[0] = 1;
        return alias[0] + " " + copy[0];
    }
}
