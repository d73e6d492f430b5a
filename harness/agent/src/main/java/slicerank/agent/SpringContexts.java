package slicerank.agent;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Names Spring's test contexts. Test classes with equal configurations share one. */
final class SpringContexts {
    private static final Map<Object, String> NAMES = new ConcurrentHashMap<>();

    private SpringContexts() {}

    static String name(Object configuration) {
        if (!NAMES.containsKey(configuration)) {
            Class<?> firstUser = (Class<?>) Reflect.call(configuration, "getTestClass");
            NAMES.putIfAbsent(configuration, "the Spring context of " + (firstUser == null ? "" : firstUser.getName()));
        }
        return NAMES.get(configuration);
    }
}
