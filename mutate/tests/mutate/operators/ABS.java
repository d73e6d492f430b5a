// original => 4
// debt -> java.lang.Math.abs(debt) => 10
// debt -> (-java.lang.Math.abs(debt)) => 4
class Main {
    static final int BASE = 7;

    static Object run() {
        int debt = -3;
        byte small = BASE;
        return small + debt;
    }
}
