package shop;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.function.IntSupplier;
import org.junit.jupiter.api.Test;

/** Whichever of two tests runs second gets a value without running the code that makes it. */
class MemosTest {
    @Test
    void rateFirst() {
        assertEquals(7, Rates.TABLE[0]);
    }

    @Test
    void rateSecond() {
        assertEquals(7, Rates.TABLE[0]);
    }

    @Test
    void lockedFirst() {
        assertEquals("locked", Memos.locked());
        Memos.unrelated();
    }

    @Test
    void lockedSecond() {
        assertEquals("locked", Memos.locked());
    }

    @Test
    void computedFirst() {
        assertEquals(3, Memos.computed("tea"));
        Memos.unrelated();
    }

    @Test
    void computedSecond() {
        assertEquals(3, Memos.computed("tea"));
    }

    @Test
    void storedFirst() {
        assertEquals(3, Memos.stored("tea"));
        Memos.unrelated();
    }

    @Test
    void storedSecond() {
        assertEquals(3, Memos.stored("tea"));
    }

    @Test
    void helpedFirst() {
        assertEquals(3, Memos.behindHelpers("tea"));
    }

    @Test
    void helpedSecond() {
        assertEquals(3, Memos.behindHelpers("tea"));
    }

    @Test
    void flagFirst() {
        assertEquals(3, Memos.level());
    }

    @Test
    void flagSecond() {
        assertEquals(3, Memos.level());
    }

    @Test
    void chosenFirst() {
        assertEquals("chosen", Memos.chosen());
    }

    @Test
    void chosenSecond() {
        assertEquals("chosen", Memos.chosen());
    }

    @Test
    void localFirst() {
        assertEquals("local", Memos.ofThread());
    }

    @Test
    void localSecond() {
        assertEquals("local", Memos.ofThread());
    }

    @Test
    void eitherFirst() {
        assertEquals("either", Memos.ofThreadOrNone());
    }

    @Test
    void eitherSecond() {
        assertEquals("either", Memos.ofThreadOrNone());
    }

    @Test
    void fieldFirst() {
        assertEquals("shared", Label.SHARED.text());
        Memos.unrelated();
    }

    @Test
    void fieldSecond() {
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
    void keptFirst() {
        assertEquals(42, kept().getAsInt());
    }

    @Test
    void keptSecond() {
        assertEquals(42, kept().getAsInt());
    }

    @Test
    void recursiveFirst() {
        assertEquals(2, Memos.recursive(1));
    }

    @Test
    void recursiveSecond() {
        assertEquals(2, Memos.recursive(1));
    }

    @Test
    void loopedFirst() {
        assertEquals("a", Memos.looped());
        Memos.unrelated();
    }

    @Test
    void loopedSecond() {
        assertEquals("a", Memos.looped());
    }

    @Test
    void padsEmpty() {
        assertEquals(1, Memos.padded(""));
    }

    @Test
    @Marked
    void padsNothing() {
        assertEquals(1, Memos.padded("tea"));
    }

    /** The JDK keeps the object here, where no field of the project shows it. */
    private static IntSupplier kept() {
        java.util.Properties store = System.getProperties();
        store.merge("plugin", "", (old, unused) -> old);
        store.replaceAll((key, value) -> key.equals("plugin") && value.equals("") ? new Plugin() : value);
        return (IntSupplier) store.get("plugin");
    }
}
