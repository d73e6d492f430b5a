package slicerank.agent;

import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** What the recorder and the runner must agree on about tests. */
public final class Tests {
    private static final List<String> ORDERS = Arrays.asList(
            "org.junit.jupiter.api.TestMethodOrder",
            "org.junit.jupiter.api.TestClassOrder",
            "org.junit.FixMethodOrder",
            "org.junit.runner.OrderWith",
            "spock.lang.Stepwise");

    private Tests() {}

    /** {@code p.Class#method}, without the parameters that frameworks add in brackets. */
    public static String name(String className, String method) {
        int end = 0;
        while (end < method.length() && "[(".indexOf(method.charAt(end)) < 0) {
            end++;
        }
        return className + "#" + (end == 0 ? method : method.substring(0, end).trim());
    }

    /** Whether the class wants its tests to run in a certain order. */
    public static boolean asksForOrder(Class<?> type) {
        boolean wasMuted = JdkEvents.mute(true);
        try {
            return type != null && asksForOrder(type, new HashSet<Class<?>>());
        } catch (LinkageError | RuntimeException broken) {
            // The framework will say what is wrong with the class.
            return false;
        } finally {
            JdkEvents.mute(wasMuted);
        }
    }

    private static boolean asksForOrder(Class<?> type, Set<Class<?>> seen) {
        if (type == null || type.getClassLoader() == null || !seen.add(type)) {
            return false;
        }
        for (Annotation annotation : type.getDeclaredAnnotations()) {
            Class<?> kind = annotation.annotationType();
            if (ORDERS.contains(kind.getName()) || asksForOrder(kind, seen)) {
                return true;
            }
        }
        for (Class<?> implemented : type.getInterfaces()) {
            if (asksForOrder(implemented, seen)) {
                return true;
            }
        }
        return hasDependentMethods(type) || asksForOrder(type.getSuperclass(), seen);
    }

    private static boolean hasDependentMethods(Class<?> type) {
        if (!Project.LIBRARY_CLASSES.contains("org.testng.TestNG")) {
            return false;
        }
        for (Method method : type.getDeclaredMethods()) {
            for (Annotation test : method.getDeclaredAnnotations()) {
                if (test.annotationType().getName().equals("org.testng.annotations.Test")
                        && (((String[]) Reflect.call(test, "dependsOnMethods")).length > 0
                                || ((String[]) Reflect.call(test, "dependsOnGroups")).length > 0
                                || !Reflect.call(test, "priority").equals(0))) {
                    return true;
                }
            }
        }
        return false;
    }
}
