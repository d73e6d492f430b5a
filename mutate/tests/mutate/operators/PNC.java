// original => silence
// new Animal() -> new Bird() => tweet
class Animal { String sound() { return "silence"; } }
class Bird extends Animal { String sound() { return "tweet"; } }
class Fish extends Animal { Fish(int fins) {} }
abstract class Insect extends Animal {}
class Main { static Object run() { return new Animal().sound(); } }
