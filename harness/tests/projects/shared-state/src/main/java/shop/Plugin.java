package shop;

public class Plugin implements java.util.function.IntSupplier {
    private final int answer;

    public Plugin() {
        answer = 42; // used by keptFirst keptSecond
    }

    @Override
    public int getAsInt() {
        return answer;
    }
}
