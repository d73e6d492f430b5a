package slicerank.mutants;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** What compiling an edit has changed: for the compiler, which other sources to try; for the tests, which code. */
final class Differences {
    /** The compiler calls these where no source spells them. */
    private static final List<String> IMPLICIT = Arrays.asList("iterator", "close");

    /** Of the earlier classes. */
    final Set<String> methods = new TreeSet<>();
    /** Those with other members or supertypes, so that a call of code that is the same may now go elsewhere. */
    final Set<String> classes = new TreeSet<>();
    /** Whether an interface is among them, which a test can depend on without entering it. */
    boolean hasInterface;

    /** A source that has one of these words may compile otherwise. */
    final Set<String> names = new HashSet<>();
    /** So may the subtypes of these classes. */
    final Set<String> redeclared = new HashSet<>();

    boolean concernsAllSources;

    /** Either may be null. */
    void add(ClassFile before, ClassFile after) {
        if (before == null || after == null) {
            ClassFile only = before == null ? after : before;
            if (!only.isLocal()) {
                names.add(only.simpleName());
            }
            if (before != null) {
                classes.add(before.type.name);
            }
        } else if (!Arrays.equals(before.bytes, after.bytes)) {
            methods.addAll(differing(before.code(), after.code()));
            boolean hasOtherHeader = !before.header().equals(after.header());
            if (hasOtherHeader || !before.members(true).equals(after.members(true))) {
                classes.add(before.type.name);
                hasInterface |= before.isInterface();
                if (!before.isLocal()) {
                    addDeclarations(before, after, hasOtherHeader);
                }
            }
        }
    }

    private void addDeclarations(ClassFile before, ClassFile after, boolean hasOtherHeader) {
        for (String member : differing(before.members(false), after.members(false))) {
            String name = member.substring(0, member.indexOf(' '));
            names.add(name.equals("<init>") ? before.simpleName() : name);
            redeclared.add(before.type.name);
            // A lambda implements a method without naming it or its interface.
            concernsAllSources |= before.isInterface() && member.contains("(");
        }
        concernsAllSources |= hasOtherHeader || !Collections.disjoint(names, IMPLICIT);
    }

    private static <T> Set<String> differing(Map<String, T> before, Map<String, T> after) {
        Set<String> keys = new HashSet<>(before.keySet());
        keys.addAll(after.keySet());
        keys.removeIf(key -> before.containsKey(key) && before.get(key).equals(after.get(key)));
        return keys;
    }
}
