package shop;

import static org.junit.jupiter.api.Assertions.*;

import java.io.*;
import java.nio.file.*;
import java.util.*;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class UsesTest {
    @Test
    void throwing() {
        assertThrows(NumberFormatException.class, () -> Seats.row("x"));
    }

    @Test
    void branching() {
        assertEquals(5, Seats.row("4"));
    }

    @Test
    void otherThread() {
        assertEquals(5, CompletableFuture.supplyAsync(Seats::onWorker).join());
    }

    @Test
    void instantiates() {
        assertNotNull(new Order());
    }

    @Test
    void testsType() {
        assertFalse((Object) "" instanceof Order);
    }

    @Test
    void findsByName() throws Exception {
        assertNotNull(Class.forName("shop." + "order".replace("or", "Or")));
    }

    @Test
    void findsNothing() {
        assertThrows(ClassNotFoundException.class, () -> Class.forName("shop.Missing"));
    }

    @Test
    void reflects() throws Exception {
        assertEquals(1, Order.class.getDeclaredField("street").getAnnotations().length);
        assertEquals(1, Order.class.getDeclaredFields().length);
        assertEquals(0, Order.class.getDeclaredMethods().length);
    }

    @Test
    void serializesFirst() throws Exception {
        new ObjectOutputStream(new ByteArrayOutputStream()).writeObject(new Receipt());
    }

    @Test
    void serializesSecond() throws Exception {
        new ObjectOutputStream(new ByteArrayOutputStream()).writeObject(new Receipt());
    }

    @Test
    void bundleFirst() {
        assertEquals("Hello", ResourceBundle.getBundle("shop.phrases", Locale.FRENCH).getString("hello"));
    }

    @Test
    void bundleSecond() {
        assertEquals("Hello", ResourceBundle.getBundle("shop.phrases", Locale.FRENCH).getString("hello"));
    }

    @Test
    void readsResource() {
        assertNotNull(UsesTest.class.getResourceAsStream("/menu.txt"));
    }

    @Test
    void readsFile() throws Exception {
        assertEquals(List.of("3"), Files.readAllLines(Paths.get("data/prices.txt")));
    }

    @Test
    void missesFile() {
        assertFalse(new File("data/absent.txt").exists());
    }

    @Test
    void listsPackage() throws Exception {
        assertTrue(new File(UsesTest.class.getResource("/shop").toURI()).list().length > 0);
    }
}
