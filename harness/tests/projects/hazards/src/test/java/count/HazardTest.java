package count;

import java.nio.file.*;
import org.junit.jupiter.api.*;

/** Harmless until the file that arms it exists. */
class HazardTest {
    private static final boolean ARMED = Files.exists(Paths.get("target/armed"));

    @Test
    void exits() {
        if (ARMED) {
            System.exit(0);
        }
    }

    @Test
    void hangs() throws Exception {
        if (ARMED) {
            Files.writeString(Paths.get("target/draft"), "" + ProcessHandle.current().pid());
            Files.move(Paths.get("target/draft"), Paths.get("target/pid"), StandardCopyOption.ATOMIC_MOVE);
            Thread.sleep(Long.MAX_VALUE);
        }
    }

    @Test
    void seesTheBuildsSettings() {
        Assertions.assertEquals("red", System.getProperty("colour"));
        Assertions.assertEquals("round", System.getProperty("shape"));
        Assertions.assertEquals("large", System.getenv("SIZE"));
        Assertions.assertTrue(HazardTest.class.desiredAssertionStatus());
        Assertions.assertTrue(Files.exists(Paths.get(System.getProperty("basedir"), "pom.xml")));
    }

    @Test
    void step() {
        Assertions.assertEquals(1, Counter.STEP);
    }

    @Test
    void menu() throws Exception {
        Assertions.assertEquals('t', HazardTest.class.getResourceAsStream("/menu.txt").read());
    }
}
