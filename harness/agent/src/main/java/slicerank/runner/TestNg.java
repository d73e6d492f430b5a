package slicerank.runner;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.testng.IMethodInterceptor;
import org.testng.ITestNGListener;
import org.testng.TestNG;
import org.testng.annotations.Test;
import slicerank.agent.Tests;

/** TestNG, in a project without the JUnit Platform. */
final class TestNg implements Framework {
    private final Plan plan;

    TestNg(Plan plan) {
        this.plan = plan;
    }

    /** May name too many, since only a run tells. What then does not start is reported as no test. */
    @Override
    public Set<String> discover(Class<?> entry) {
        Set<String> tests = new TreeSet<>();
        for (Class<?> type = entry; type != null && type != Object.class; type = type.getSuperclass()) {
            for (Method method : type == entry ? type.getMethods() : new Method[0]) {
                addIfTest(entry, method, tests);
            }
            for (Method method : type.getDeclaredMethods()) {
                addIfTest(entry, method, tests);
            }
        }
        return tests;
    }

    private static void addIfTest(Class<?> entry, Method method, Set<String> tests) {
        boolean configures = Arrays.stream(method.getAnnotations())
                .anyMatch(annotation -> annotation.annotationType().getName().startsWith("org.testng."));
        boolean byClass = Modifier.isPublic(method.getModifiers())
                && method.getDeclaringClass() != Object.class
                && !configures
                && isMarked(entry);
        if (!Modifier.isAbstract(entry.getModifiers()) && (byClass || method.isAnnotationPresent(Test.class))) {
            tests.add(Tests.name(entry.getName(), method.getName()));
        }
    }

    private static boolean isMarked(Class<?> type) {
        return type != null && (type.isAnnotationPresent(Test.class) || isMarked(type.getSuperclass()));
    }

    @Override
    public void run(Class<?> entry, Set<String> tests) {
        IMethodInterceptor selection = (methods, context) -> methods.stream()
                .filter(method -> tests.contains(Tests.name(entry.getName(), method.getMethod().getMethodName())))
                .collect(Collectors.toList());
        TestNG testNg = new TestNG(false);
        testNg.setVerbose(0);
        testNg.setTestClasses(new Class<?>[] {entry});
        if (!plan.groups.isEmpty()) {
            testNg.setGroups(String.join(",", plan.groups));
        }
        if (!plan.excludedGroups.isEmpty()) {
            testNg.setExcludedGroups(String.join(",", plan.excludedGroups));
        }
        testNg.addListener((ITestNGListener) selection);
        testNg.run();
    }
}
