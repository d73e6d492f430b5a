package shop;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.function.IntSupplier;
import org.junit.jupiter.api.Test;

/** Whichever of two tests runs second gets a value without running the code that makes it. */
class MemosTest {
    @Test
    void rateOnce() {
        assertEquals(7, Rates.TABLE[0]);
    }

    @Test
    void rateAgain() {
        assertEquals(7, Rates.TABLE[0]);
    }

    @Test
    void lockedOnce() {
        assertEquals("locked", Memos.locked());
        Memos.unrelated();
    }

    @Test
    void lockedAgain() {
        assertEquals("locked", Memos.locked());
    }

    @Test
    void computedOnce() {
        assertEquals(3, Memos.computed("tea"));
        Memos.unrelated();
    }

    @Test
    void computedAgain() {
        assertEquals(3, Memos.computed("tea"));
    }

    @Test
    void storedOnce() {
        assertEquals(3, Memos.stored("tea"));
        Memos.unrelated();
    }

    @Test
    void storedAgain() {
        assertEquals(3, Memos.stored("tea"));
    }

    @Test
    void helpedOnce() {
        assertEquals(3, Memos.behindHelpers("tea"));
    }

    @Test
    void helpedAgain() {
        assertEquals(3, Memos.behindHelpers("tea"));
    }

    @Test
    void flagOnce() {
        assertEquals(3, Memos.level());
    }

    @Test
    void flagAgain() {
        assertEquals(3, Memos.level());
    }

    @Test
    void chosenOnce() {
        assertEquals("chosen", Memos.chosen());
    }

    @Test
    void chosenAgain() {
        assertEquals("chosen", Memos.chosen());
    }

    @Test
    void localOnce() {
        assertEquals("local", Memos.ofThread());
    }

    @Test
    void localAgain() {
        assertEquals("local", Memos.ofThread());
    }

    @Test
    void fieldOnce() {
        assertEquals("shared", Label.SHARED.text());
        Memos.unrelated();
    }

    @Test
    void fieldAgain() {
        assertEquals("shared", Label.SHARED.text());
    }

    @Test
    void ownField() {
        Label own = new Label(() -> {
            return "own"; // used by ownField
        });
        assertEquals("own", own.text());
    }

    @Test
    void keptOnce() {
        assertEquals(42, kept().getAsInt());
    }

    @Test
    void keptAgain() {
        assertEquals(42, kept().getAsInt());
    }

    /** The JDK keeps the object here, where no field of the project shows it. */
    private static IntSupplier kept() {
        java.util.Properties store = System.getProperties();
        store.merge("plugin", "", (old, unused) -> old);
        store.replaceAll((key, value) -> key.equals("plugin") && value.equals("") ? new Plugin() : value);
        return (IntSupplier) store.get("plugin");
    }
}
