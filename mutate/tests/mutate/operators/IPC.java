// original => 2
// super(2); is deleted => 4
class Animal { int legs = 4; Animal() {} Animal(int count) { legs = count; } }
class Bird extends Animal { Bird(String name) { super(2); } }
class Hen extends Bird { Hen() { super("hen"); } }
class Main { static Object run() { return new Hen().legs; } }
