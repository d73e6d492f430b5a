package shop;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.io.InputStream;
import org.junit.jupiter.api.Test;

class GreetingTest {
    @Test
    void greets() throws IOException {
        try (InputStream text = GreetingTest.class.getResourceAsStream("/greeting.txt")) {
            assertEquals("Hello", new String(text.readAllBytes(), "UTF-8").trim());
        }
    }
}
