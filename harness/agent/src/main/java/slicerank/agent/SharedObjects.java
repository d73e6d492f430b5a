package slicerank.agent;

import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The objects that were constructed for more than one test. Keeps none alive, and calls no method of theirs. */
final class SharedObjects {
    private static final Set<Key> KEYS = ConcurrentHashMap.newKeySet();
    private static final ReferenceQueue<Object> COLLECTED = new ReferenceQueue<>();

    private static final class Key extends WeakReference<Object> {
        private final int hash;

        Key(Object object, ReferenceQueue<Object> queue) {
            super(object, queue);
            hash = System.identityHashCode(object);
        }

        @Override
        public int hashCode() {
            return hash;
        }

        @Override
        public boolean equals(Object other) {
            return other == this || other instanceof Key && get() != null && ((Key) other).get() == get();
        }
    }

    private SharedObjects() {}

    static void add(Object object) {
        for (Reference<?> dead = COLLECTED.poll(); dead != null; dead = COLLECTED.poll()) {
            KEYS.remove(dead);
        }
        KEYS.add(new Key(object, COLLECTED));
    }

    static boolean contains(Object object) {
        return KEYS.contains(new Key(object, null));
    }
}
