// original => true true
// one != other -> !one.equals(other) => false true
// one.equals(other) -> ((Object) one == other) => true false
class Main {
    static Object run() {
        String one = "a", other = new String("a");
        return (one != other) + " " + one.equals(other);
    }
    static boolean isSet(String text, int size) { return text != null && size == 1; }
}
