// original => [fly]
// protected java.util.List<java.lang.String> skills; hides the field of Animal => null
class Animal { protected java.util.List<String> skills = java.util.List.of("fly"); int unused; }
class Bird extends Animal { Object skills() { return skills; } }
class Main { static Object run() { return new Bird().skills(); } }
