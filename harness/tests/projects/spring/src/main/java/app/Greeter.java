package app;

@org.springframework.stereotype.Component
public class Greeter {
    private final String word;

    public Greeter() {
        word = "hello"; // used by first second
    }

    public String greet() {
        return word; // used by first
    }
}
