// original => false
// yes || no -> yes && no => false
// (yes || no) && no -> (yes || no) || no => true
class Main {
    static Object run() {
        boolean yes = true, no = false;
        Object text = "";
        if (text instanceof String string && string.isBlank()) {
            return (yes || no) && no;
        }
        return 6 & 3;
    }
}
