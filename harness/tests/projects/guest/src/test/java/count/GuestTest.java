package count;

import static org.junit.jupiter.api.Assertions.*;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import org.junit.jupiter.api.Test;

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

    /** No line of the project calls the JDK here: JUnit does, through the reference. */
    @Test
    void reflectsThroughAReference() {
        assertAll(Seen.class::getDeclaredFields);
    }
}
