// original => first
// chosen = first -> chosen = second => second
// chosen = first -> chosen = shared => shared
class Main {
    static String shared = "shared";
    String ofInstance = "";

    static Object run() {
        String first = "first", second = "second", unassigned;
        Integer number = 1;
        CharSequence chosen;
        chosen = first;
        return chosen;
    }
}
