package slicerank.agent;

import java.lang.reflect.Proxy;

/** Who called into the JDK: the nearest frame that belongs neither to the JDK nor to JUnit's helpers. */
final class Caller {
    private static final String[] FRAMEWORKS = {
        "org.junit.", "junit.", "org.testng.", "org.apache.maven.surefire.", "org.gradle.", "slicerank.runner."
    };
    /** These read class files for their declarations, and never for their code. */
    private static final String[] SCANNERS = {
        "org.springframework.", "org.hibernate.", "net.bytebuddy.", "io.github.classgraph.", "org.jboss.jandex."
    };
    /** Extensions reflect through these too, so they say nothing of who wants to know. */
    private static final String HELPERS = "org.junit.platform.commons.";

    private static final ClassLoader PLATFORM_LOADER = ClassLoader.getSystemClassLoader().getParent();
    private static final Stack STACK = new Stack();

    private String name = "";
    boolean throughClassLoader;

    /** Never installed. It is the one quick way to the classes on the stack that Java 8 to 25 all have. */
    private static final class Stack extends SecurityManager {
        Class<?>[] classes() {
            return getClassContext();
        }
    }

    Caller() {
        for (Class<?> frame : STACK.classes()) {
            ClassLoader loader = frame.getClassLoader();
            String frameName = frame.getName();
            if (loader != null && loader != PLATFORM_LOADER) {
                // An annotation is a proxy, which reflects on its type on behalf of whoever reads it.
                if (!frameName.startsWith(HELPERS) && frame.getSuperclass() != Proxy.class) {
                    name = frameName;
                    return;
                }
            } else if (!frameName.startsWith("slicerank.")) {
                throughClassLoader |= ClassLoader.class.isAssignableFrom(frame);
            }
        }
    }

    boolean isProject() {
        return Project.CLASSES.contains(name);
    }

    boolean isFramework() {
        return !isProject() && (name.isEmpty() || startsWithAny(FRAMEWORKS));
    }

    boolean readsDeclarationsOnly() {
        return isFramework() || startsWithAny(SCANNERS);
    }

    private boolean startsWithAny(String[] prefixes) {
        for (String prefix : prefixes) {
            if (name.startsWith(prefix)) {
                return true;
            }
        }
        return false;
    }
}
