// original => tweet
// sound() is deleted => silence
abstract class Animal {
    String sound() { return "silence"; }
    abstract int legs();
    Animal mate() { return null; }
}
class Bird extends Animal {
    @Override
    String sound() {
        return "tweet";
    }
    int legs() { return 2; }
    Bird mate() { return this; }
}
class Main { static Object run() { return new Bird().mate().sound(); } }
