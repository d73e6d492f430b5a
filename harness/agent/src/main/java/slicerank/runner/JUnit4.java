package slicerank.runner;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.junit.Test;
import org.junit.experimental.categories.Category;
import org.junit.runner.Description;
import org.junit.runner.JUnitCore;
import org.junit.runner.Request;
import org.junit.runner.RunWith;
import org.junit.runner.manipulation.Filter;
import slicerank.agent.Tests;

/** JUnit 4, and JUnit 3 through it, in a project without the JUnit Platform. */
final class JUnit4 implements Framework {
    private final Plan plan;

    JUnit4(Plan plan) {
        this.plan = plan;
    }

    @Override
    public Set<String> discover(Class<?> entry) {
        Set<String> tests = new LinkedHashSet<>();
        if (holdsTests(entry)) {
            collect(Request.aClass(entry).getRunner().getDescription(), tests);
        }
        return tests;
    }

    @Override
    public void run(Class<?> entry, Set<String> tests) {
        new JUnitCore().run(Request.aClass(entry).filterWith(new Filter() {
            @Override
            public boolean shouldRun(Description description) {
                Set<String> below = new LinkedHashSet<>();
                collect(description, below);
                return below.stream().anyMatch(tests::contains);
            }

            @Override
            public String describe() {
                return "the selected tests";
            }
        }));
    }

    private void collect(Description description, Set<String> tests) {
        for (Description child : description.getChildren()) {
            collect(child, tests);
        }
        if (description.isTest() && description.getMethodName() != null && isInGroups(description)) {
            tests.add(Tests.name(description.getClassName(), description.getMethodName()));
        }
    }

    private boolean isInGroups(Description test) {
        if (plan.groups.isEmpty() && plan.excludedGroups.isEmpty()) {
            return true;
        }
        List<String> categories = new ArrayList<>();
        addCategories(test.getAnnotation(Category.class), categories);
        if (test.getTestClass() != null) {
            addCategories(test.getTestClass().getAnnotation(Category.class), categories);
        }
        return plan.admitsGroups(categories);
    }

    private static void addCategories(Category annotation, List<String> names) {
        for (Class<?> category : annotation == null ? new Class<?>[0] : annotation.value()) {
            addWithSupertypes(category, names);
        }
    }

    private static void addWithSupertypes(Class<?> category, List<String> names) {
        if (category != null) {
            names.add(category.getName());
            addWithSupertypes(category.getSuperclass(), names);
            for (Class<?> extended : category.getInterfaces()) {
                addWithSupertypes(extended, names);
            }
        }
    }

    /** JUnit calls a class without tests an error, so Surefire does not hand it over. */
    private static boolean holdsTests(Class<?> entry) {
        if (Modifier.isAbstract(entry.getModifiers())) {
            return false;
        }
        for (Class<?> type = entry; type != null; type = type.getSuperclass()) {
            for (Method method : type.getDeclaredMethods()) {
                if (method.isAnnotationPresent(Test.class) || method.getName().equals("suite")) {
                    return true;
                }
            }
        }
        return entry.isAnnotationPresent(RunWith.class) || junit.framework.Test.class.isAssignableFrom(entry);
    }
}
