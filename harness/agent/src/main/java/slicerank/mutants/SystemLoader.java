package slicerank.mutants;

import java.io.File;
import java.io.IOException;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;

/**
 * The system class loader of a test JVM. It has the project's resources, since tests ask it for them, but none of the
 * project's classes, since it would keep them from one mutant to the next.
 */
public final class SystemLoader extends URLClassLoader {
    private volatile URLClassLoader resources = new URLClassLoader(new URL[0], null);

    public SystemLoader(ClassLoader libraries) {
        super(new URL[0], libraries);
    }

    void serve(List<File> folders) throws MalformedURLException {
        URL[] urls = new URL[folders.size()];
        for (int at = 0; at < urls.length; at++) {
            urls[at] = folders.get(at).toURI().toURL();
        }
        resources = new URLClassLoader(urls, null);
    }

    @Override
    public URL getResource(String name) {
        URL own = resources.findResource(name);
        return own != null ? own : super.getResource(name);
    }

    @Override
    public Enumeration<URL> getResources(String name) throws IOException {
        List<URL> all = Collections.list(resources.findResources(name));
        all.addAll(Collections.list(super.getResources(name)));
        return Collections.enumeration(all);
    }

    /** The JVM calls it by this name when a library, such as Mockito, attaches an agent. */
    void appendToClassPathForInstrumentation(String jar) throws MalformedURLException {
        addURL(new File(jar).toURI().toURL());
    }
}
