package shop;

import java.io.File;
import java.io.IOException;

/** Lets whoever runs the tests act while one of them is under way. */
public class Gate {
    public static void pass() {
        try {
            new File("target/waiting").createNewFile();
            while (!new File("target/open").exists()) {
                Thread.sleep(20);
            }
        } catch (IOException | InterruptedException cause) {
            throw new IllegalStateException(cause);
        }
    }
}
