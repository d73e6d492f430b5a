// original => 2
// Bird bird -> Animal bird => 4
class Animal { int legs = 4; }
class Bird extends Animal { int legs = 2; int wings = 2; }
class Main {
    static int legs(Bird bird) { return bird.legs; }
    static int limbs(Bird flying) { return flying.legs + flying.wings; }
    static Object run() { return legs(new Bird()); }
}
