package slicerank.agent;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.BasicInterpreter;
import org.objectweb.asm.tree.analysis.BasicValue;
import org.objectweb.asm.tree.analysis.Interpreter;
import org.objectweb.asm.tree.analysis.Value;

/** Finds the states that each value comes from: {@code CACHE.get(key).isDone()} comes from {@code CACHE}. */
final class Origins extends Interpreter<Origins.Origin> {
    private static final Set<String> NONE = Collections.emptySet();

    private final BasicInterpreter types = new BasicInterpreter();
    private final Memos memos;

    static final class Origin implements Value {
        final int size;
        final boolean isThis;
        final Set<String> states;

        Origin(int size, boolean isThis, Set<String> states) {
            this.size = size;
            this.isThis = isThis;
            this.states = states;
        }

        @Override
        public int getSize() {
            return size;
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Origin
                    && size == ((Origin) other).size
                    && isThis == ((Origin) other).isThis
                    && states.equals(((Origin) other).states);
        }

        @Override
        public int hashCode() {
            return states.hashCode();
        }
    }

    Origins(Memos memos) {
        super(Opcodes.ASM9);
        this.memos = memos;
    }

    static String state(FieldInsnNode field) {
        boolean isStatic = field.getOpcode() == Opcodes.GETSTATIC || field.getOpcode() == Opcodes.PUTSTATIC;
        return field.owner.replace('/', '.') + (isStatic ? '.' : '#') + field.name;
    }

    static Set<String> union(Set<String> first, Set<String> second) {
        if (first.containsAll(second)) {
            return first;
        }
        Set<String> both = new TreeSet<>(first);
        both.addAll(second);
        return both;
    }

    private static Origin of(BasicValue type, Set<String> states) {
        return type == null ? null : new Origin(type.getSize(), false, states);
    }

    @Override
    public Origin newValue(Type type) {
        return of(types.newValue(type), NONE);
    }

    @Override
    public Origin newParameterValue(boolean isInstanceMethod, int local, Type type) {
        return new Origin(type.getSize(), isInstanceMethod && local == 0, NONE);
    }

    @Override
    public Origin newOperation(AbstractInsnNode instruction) throws AnalyzerException {
        boolean reads = instruction.getOpcode() == Opcodes.GETSTATIC;
        Set<String> states = reads ? Collections.singleton(state((FieldInsnNode) instruction)) : NONE;
        return of(types.newOperation(instruction), states);
    }

    @Override
    public Origin copyOperation(AbstractInsnNode instruction, Origin value) {
        return value;
    }

    @Override
    public Origin unaryOperation(AbstractInsnNode instruction, Origin value) throws AnalyzerException {
        int opcode = instruction.getOpcode();
        Set<String> states = opcode == Opcodes.NEWARRAY || opcode == Opcodes.ANEWARRAY ? NONE : value.states;
        if (opcode == Opcodes.GETFIELD && value.isThis) {
            states = Collections.singleton(state((FieldInsnNode) instruction));
        }
        return of(types.unaryOperation(instruction, null), states);
    }

    @Override
    public Origin binaryOperation(AbstractInsnNode instruction, Origin first, Origin second) throws AnalyzerException {
        int opcode = instruction.getOpcode();
        Set<String> states = NONE;
        if (opcode >= Opcodes.IALOAD && opcode <= Opcodes.SALOAD) {
            states = first.states;
        } else if (opcode >= Opcodes.IAND && opcode <= Opcodes.DCMPG || opcode == Opcodes.LSUB) {
            // Flags, comparisons and ages. Other arithmetic is no sign of a memo, and is where the hot loops are.
            states = union(first.states, second.states);
        }
        return of(types.binaryOperation(instruction, null, null), states);
    }

    @Override
    public Origin ternaryOperation(AbstractInsnNode instruction, Origin first, Origin second, Origin third) {
        return null;
    }

    @Override
    public Origin naryOperation(AbstractInsnNode instruction, List<? extends Origin> values) throws AnalyzerException {
        Set<String> states = NONE;
        if (instruction instanceof MethodInsnNode) {
            MethodInsnNode call = (MethodInsnNode) instruction;
            states = values.isEmpty() ? NONE : values.get(0).states;
            states = union(states, memos.readBy(call, !values.isEmpty() && values.get(0).isThis));
        }
        return of(types.naryOperation(instruction, new ArrayList<BasicValue>()), states);
    }

    @Override
    public void returnOperation(AbstractInsnNode instruction, Origin value, Origin expected) {}

    @Override
    public Origin merge(Origin first, Origin second) {
        if (first.equals(second)) {
            return first;
        }
        return new Origin(
                Math.min(first.size, second.size), first.isThis && second.isThis, union(first.states, second.states));
    }
}
