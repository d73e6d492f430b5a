import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import javax.tools.ToolProvider;

/** Keeps javac warm. Reads its arguments from a line, apart by tabs, and answers with its status and messages. */
final class Compiler {
    private Compiler() {}

    public static void main(String[] ignored) throws IOException {
        BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String request; (request = requests.readLine()) != null; ) {
            ByteArrayOutputStream messages = new ByteArrayOutputStream();
            int status = ToolProvider.getSystemJavaCompiler().run(null, messages, messages, request.split("\t"));
            System.out.println(status + "\t" + messages.toString().replaceAll("[^ -~]+", " "));
        }
    }
}
