package units;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

class LengthTest {
    @Test
    void inchesToMillimetres() {
        assertEquals(50.8, Length.INCH.in(Length.MILLIMETRE, 2), 0.001);
    }

    @Test
    void metresToInches() {
        assertEquals(39.370, Length.METRE.in(Length.INCH, 1), 0.001);
    }

    @Test
    void sameUnitChangesNothing() {
        assertEquals(7, Length.METRE.in(Length.METRE, 7));
    }
}
