// original => 3
// Box() is deleted => 0
class Box { int size; Box() { size = 3; } }
class Bag { int size; Bag() { size = 1; } Bag(int other) {} }
class Tin { final int size; Tin() { size = 1; } }
class Main { static Object run() { return new Box().size; } }
