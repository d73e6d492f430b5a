package count;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.mockito.Mockito.*;

import org.junit.jupiter.api.Test;

class MockTest {
    static final class Till {
        int total() {
            return 1; // used by spied real
        }
    }

    @Test
    void mocked() {
        Till till = mock(Till.class);
        when(till.total()).thenReturn(9);
        assertEquals(9, till.total());
    }

    @Test
    void spied() {
        assertEquals(1, spy(new Till()).total());
    }

    @Test
    void real() {
        assertEquals(1, new Till().total());
    }
}
