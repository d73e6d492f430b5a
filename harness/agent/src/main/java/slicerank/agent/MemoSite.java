package slicerank.agent;

import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.tree.AbstractInsnNode;

/**
 * Code that runs only while some state is still empty: the body of {@code if (cached == null) cached = load();}, or
 * the call in {@code CACHE.computeIfAbsent(key, Parser::parse)}.
 */
final class MemoSite {
    /** {@code p.Owner.field} if static, and {@code p.Owner#field} if of the running object. */
    final String state;

    /** Whoever gets here uses what the site built, whether or not it runs again. */
    final AbstractInsnNode guard;

    final AbstractInsnNode start;

    /** Where the site's code meets the path that passes it by. */
    final List<AbstractInsnNode> joins = new ArrayList<>();

    /** The site's own returns and throws. */
    final List<AbstractInsnNode> exits = new ArrayList<>();

    MemoSite(String state, AbstractInsnNode guard, AbstractInsnNode start) {
        this.state = state;
        this.guard = guard;
        this.start = start;
    }

    static boolean isOnObject(String state) {
        return state.indexOf('#') >= 0;
    }

    boolean isOnObject() {
        return isOnObject(state);
    }

    boolean isCall() {
        return guard == start;
    }
}
