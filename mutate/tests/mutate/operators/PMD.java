// original => 2 bird
// private static Bird pet = new Bird(); -> private static Animal pet = new Bird(); => 4 bird
// Bird wild = new Bird(); -> Animal wild = new Bird(); => 2 animal
class Animal { int legs = 4; }
class Bird extends Animal { int legs = 2; void fly() {} }
class Main {
    private static Bird pet = new Bird();

    static String name(Animal animal) { return " animal"; }
    static String name(Bird bird) { return " bird"; }
    static Object run() {
        Bird wild = new Bird();
        Bird flying = new Bird();
        flying.fly();
        return pet.legs + name(wild);
    }
}
