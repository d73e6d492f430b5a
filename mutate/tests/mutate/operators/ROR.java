// original => false true
// size < 3 -> size <= 3 => true true
// size < 3 -> size == 3 => true true
// size < 3 -> size >= 3 => true true
// size < 3 -> size > 3 => false true
// size < 3 -> size != 3 => false true
// name == null -> name != null => false false
class Main {
    static Object run() {
        int size = "abc".length();
        String name = null;
        return (size < 3) + " " + (name == null);
    }
}
