package count;

import static org.junit.jupiter.api.Assertions.*;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import org.junit.jupiter.api.*;

class GuestTest {
    static class Seen {}

    @Test
    void hugeMethodsAreCompiled() {
        var jvm = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
        assertEquals("false", jvm.getVMOption("DontCompileHugeMethods").getValue());
    }

    /** Together the names are larger than the heap. */
    @Test
    void longNamesAreNotKept() {
        for (int number = 0; number < 2000; number++) {
            String name = "a".repeat(50_000) + number;
            assertThrows(ClassNotFoundException.class, () -> Class.forName(name, true, null));
        }
    }

    /** By then the agent no longer asks who reflects. */
    @RepeatedTest(1000)
    void reflectsInTheLastOfManyCases(RepetitionInfo repetition) {
        if (repetition.getCurrentRepetition() == repetition.getTotalRepetitions()) {
            assertEquals(0, Seen.class.getDeclaredFields().length);
        }
    }

    /** No line of the project calls the JDK here: JUnit does, through the reference. */
    @Test
    void reflectsThroughAReference() {
        assertAll(Seen.class::getDeclaredFields);
    }
}
