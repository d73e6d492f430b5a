package slicerank.agent;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.analysis.Analyzer;
import org.objectweb.asm.tree.analysis.AnalyzerException;

/**
 * Finds the memos of one class: lazy singletons, caches and flags that guard work which is done once.
 *
 * <p>It sees through calls within the class. Of other classes' methods it knows only the names. A false find costs a
 * little precision, and never safety.
 */
final class Memos {
    private static final Pattern STORES = Pattern.compile(
            "(put|add|set|lazySet|compareAnd|getAnd|offer|push|insert|store|save|cache|remember|register|complete"
                    + "|init|load|start|access\\$).*");
    private static final Pattern FILLS = Pattern.compile(
            "compute(IfAbsent)?|getOrComputeIfAbsent|updateAndGet|getAndUpdate|orElseGet|requireNonNullElseGet");
    private static final Pattern LAZY_TYPES =
            Pattern.compile(".*(Supplier|ThreadLocal|ClassValue|Cache|Lazy\\w*|Initializer|Memo\\w*|StableValue)");
    private static final Pattern LAZY_GETTERS = Pattern.compile("get(Unchecked|Value|All)?|compute|orElseSet");

    private final ClassNode type;
    private final Map<String, MethodNode> methods = new HashMap<>();
    private final Map<MethodNode, Effects> effects = new HashMap<>();

    /** The states that a method touches, with all that it calls within the class. */
    private static final class Effects {
        final Set<String> read = new TreeSet<>();
        final Set<String> written = new TreeSet<>();
    }

    Memos(ClassNode type) {
        this.type = type;
        for (MethodNode method : type.methods) {
            methods.put(method.name + method.desc, method);
        }
    }

    List<MemoSite> sitesOf(MethodNode method) throws AnalyzerException {
        for (AbstractInsnNode instruction : method.instructions) {
            if (MethodMemos.operandsTested(instruction) > 0 || mayFill(instruction)) {
                return new MethodMemos(this, method, new Analyzer<>(new Origins(this)).analyze(type.name, method))
                        .sites();
            }
        }
        return new ArrayList<>();
    }

    /** Whether this is a call that runs the project's code only if it finds no stored value. */
    static boolean mayFill(AbstractInsnNode instruction) {
        if (!(instruction instanceof MethodInsnNode)) {
            return false;
        }
        MethodInsnNode call = (MethodInsnNode) instruction;
        return FILLS.matcher(call.name).matches()
                || LAZY_GETTERS.matcher(call.name).matches()
                        && LAZY_TYPES.matcher(call.owner).matches();
    }

    static boolean stores(AbstractInsnNode instruction) {
        if (instruction instanceof MethodInsnNode) {
            return STORES.matcher(((MethodInsnNode) instruction).name).matches() || mayFill(instruction);
        }
        return instruction.getOpcode() >= Opcodes.IASTORE && instruction.getOpcode() <= Opcodes.SASTORE;
    }

    Set<String> readBy(MethodInsnNode call, boolean onThis) {
        MethodNode callee = callee(call);
        if (callee != null) {
            return visible(effectsOf(callee).read, onThis);
        }
        return call.getOpcode() == Opcodes.INVOKESTATIC
                ? Collections.singleton(Origins.stateBehind(call))
                : Collections.<String>emptySet();
    }

    Set<String> writtenBy(MethodInsnNode call, boolean onThis) {
        MethodNode callee = callee(call);
        if (callee != null) {
            return visible(effectsOf(callee).written, onThis);
        }
        return call.getOpcode() == Opcodes.INVOKESTATIC && stores(call)
                ? Collections.singleton(Origins.stateBehind(call))
                : Collections.<String>emptySet();
    }

    private static Set<String> visible(Set<String> states, boolean onThis) {
        if (onThis) {
            return states;
        }
        Set<String> statics = new TreeSet<>();
        for (String state : states) {
            if (!MemoSite.isOnObject(state)) {
                statics.add(state);
            }
        }
        return statics;
    }

    private MethodNode callee(MethodInsnNode call) {
        return call.owner.equals(type.name) ? methods.get(call.name + call.desc) : null;
    }

    private Effects effectsOf(MethodNode method) {
        Effects all = effects.get(method);
        if (all == null) {
            all = new Effects();
            Set<MethodNode> seen = new HashSet<>(Collections.singleton(method));
            Deque<MethodNode> waiting = new ArrayDeque<>(seen);
            while (!waiting.isEmpty()) {
                for (MethodNode callee : addOwnEffects(waiting.remove(), all)) {
                    if (seen.add(callee)) {
                        waiting.add(callee);
                    }
                }
            }
            effects.put(method, all);
        }
        return all;
    }

    /** Returns the methods of this class that the method calls. */
    private List<MethodNode> addOwnEffects(MethodNode method, Effects all) {
        List<MethodNode> callees = new ArrayList<>();
        // What a statement stores into is among the fields that the method has read so far.
        Set<String> containers = new HashSet<>();
        for (AbstractInsnNode instruction : method.instructions) {
            int opcode = instruction.getOpcode();
            if (opcode == Opcodes.PUTSTATIC || opcode == Opcodes.PUTFIELD) {
                all.written.add(Origins.state((FieldInsnNode) instruction));
            } else if (instruction instanceof FieldInsnNode) {
                FieldInsnNode field = (FieldInsnNode) instruction;
                all.read.add(Origins.state(field));
                if (field.owner.equals(type.name) && field.desc.length() > 1 && !field.desc.endsWith("/String;")) {
                    containers.add(Origins.state(field));
                }
            } else if (instruction instanceof MethodInsnNode && callee((MethodInsnNode) instruction) != null) {
                callees.add(callee((MethodInsnNode) instruction));
            } else if (!containers.isEmpty() && stores(instruction)) {
                all.written.addAll(containers);
            }
        }
        return callees;
    }
}
