package slicerank.agent;

import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** Makes a method hand some of its parameters to a listener, when it starts or when it returns. */
final class HookCall extends MethodVisitor {
    private final String listener;
    private final int[] slots;
    private final boolean atReturn;

    /** The listener is {@code Class.method} in this package, and takes objects. */
    HookCall(MethodVisitor next, String listener, int[] slots, boolean atReturn) {
        super(Opcodes.ASM9, next);
        this.listener = listener;
        this.slots = slots;
        this.atReturn = atReturn;
    }

    @Override
    public void visitCode() {
        super.visitCode();
        if (!atReturn) {
            call();
        }
    }

    @Override
    public void visitInsn(int opcode) {
        if (atReturn && opcode >= Opcodes.IRETURN && opcode <= Opcodes.RETURN) {
            call();
        }
        super.visitInsn(opcode);
    }

    @Override
    public void visitMaxs(int stack, int locals) {
        super.visitMaxs(stack + slots.length, locals);
    }

    private void call() {
        StringBuilder descriptor = new StringBuilder("(");
        for (int slot : slots) {
            super.visitVarInsn(Opcodes.ALOAD, slot);
            descriptor.append("Ljava/lang/Object;");
        }
        int dot = listener.indexOf('.');
        String owner = "slicerank/agent/" + listener.substring(0, dot);
        super.visitMethodInsn(Opcodes.INVOKESTATIC, owner, listener.substring(dot + 1), descriptor + ")V", false);
    }
}
