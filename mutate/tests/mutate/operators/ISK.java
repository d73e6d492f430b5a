// original => 4 silence
// super.legs -> legs => 2 silence
// super.sound() -> sound() => 4 tweet
class Animal { int legs = 4; String sound() { return "silence"; } String gap() { return " "; } }
class Bird extends Animal {
    int legs = 2;
    String sound() { return "tweet"; }
    String ancestry() { return super.legs + super.gap() + super.sound(); }
}
class Egg implements Cloneable {
    public Object clone() {
        try { return super.clone(); } catch (CloneNotSupportedException never) { return null; }
    }
}
class Main { static Object run() { return new Bird().ancestry(); } }
