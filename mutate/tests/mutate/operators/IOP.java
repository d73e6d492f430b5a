// original => <parent>
// super.write(log); moves to the start => parent<>
// super.write(log); moves to the end => <>parent
class Parent { void write(StringBuilder log) { log.append("parent"); } }
class Child extends Parent {
    void write(StringBuilder log) {
        log.append("<");
        super.write(log);
        log.append(">");
    }
}
class Main {
    static Object run() {
        StringBuilder log = new StringBuilder();
        new Child().write(log);
        return log;
    }
}
