package slicerank.mutants;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/**
 * Runs tests again and again, on whatever classes the project's folders hold at that time. The arguments are the
 * framework, and those folders.
 *
 * <p>Invariant: this shares only the tests' names with the recording agent, so a fault there cannot hide here too.
 */
public final class TestServer {
    private TestServer() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        Channel channel = new Channel();
        List<File> folders = Arrays.stream(arguments).skip(1).map(File::new).collect(Collectors.toList());
        ((SystemLoader) ClassLoader.getSystemClassLoader()).serve(folders);
        PrintStream errors = System.err;
        discardOutput();
        JvmState state = new JvmState();
        for (List<List<String>> request; (request = channel.request()) != null; channel.tell("done")) {
            Watch watch = new Watch();
            Run run = new Run(request, channel, watch);
            ProjectLoader loader = new ProjectLoader(folders);
            // A thread of its own, so that what libraries keep for each thread starts afresh too.
            Thread tests = new Thread(() -> run.execute(engine(arguments[0]), loader), "main");
            tests.setContextClassLoader(loader);
            tests.setUncaughtExceptionHandler((thread, cause) -> {
                try {
                    cause.printStackTrace(errors);
                } finally {
                    Runtime.getRuntime().halt(1);
                }
            });
            if (!watch.run(tests)) {
                channel.tell("hung");
                break;
            }
            state.restore();
            run.report();
            channel.tell("spoiled", loader.isInUse());
        }
        Runtime.getRuntime().halt(0);
    }

    private static Engine engine(String framework) {
        return framework.equals("platform") ? new PlatformEngine() : new JUnit4Engine();
    }

    /** A mutant can print without end. */
    private static void discardOutput() {
        PrintStream nowhere = new PrintStream(new OutputStream() {
            @Override
            public void write(int ignored) {}
        });
        System.setOut(nowhere);
        System.setErr(nowhere);
    }
}
