// original => 2
// legs is deleted => 4
class Animal { int legs = 4; private int eyes = 8; }
class Bird extends Animal { int legs = 2; int eyes = 2; }
class Main { static Object run() { return new Bird().legs; } }
