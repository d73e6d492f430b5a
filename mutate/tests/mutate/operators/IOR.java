// original => tweet!
// sound(String) is renamed in its class, whose calls no longer reach the overrides => silence!
class Animal {
    protected <T> String sound(
            String end) throws IllegalStateException {
        return "silence" + end;
    }
    String call() { return sound("!"); }
}
class Bird extends Animal { @Override protected <T> String sound(String end) { return "tweet" + end; } }
class Main { static Object run() { return new Bird().call(); } }
