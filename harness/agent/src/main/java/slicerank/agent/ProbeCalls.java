package slicerank.agent;

import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.IntInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/** The code of a call to {@link Probes}. */
final class ProbeCalls {
    static final int MOST_ARGUMENTS = 3;

    private ProbeCalls() {}

    static InsnList of(String name, int... arguments) {
        return call(name, "(", arguments);
    }

    /** Passes the running object before the numbers. */
    static InsnList onThis(String name, int... arguments) {
        InsnList code = call(name, "(Ljava/lang/Object;", arguments);
        code.insert(new VarInsnNode(Opcodes.ALOAD, 0));
        return code;
    }

    private static InsnList call(String name, String descriptorStart, int[] arguments) {
        InsnList code = new InsnList();
        StringBuilder descriptor = new StringBuilder(descriptorStart);
        for (int value : arguments) {
            code.add(value <= Short.MAX_VALUE ? new IntInsnNode(Opcodes.SIPUSH, value) : new LdcInsnNode(value));
            descriptor.append('I');
        }
        code.add(new MethodInsnNode(Opcodes.INVOKESTATIC, "slicerank/agent/Probes", name, descriptor + ")V", false));
        return code;
    }
}
