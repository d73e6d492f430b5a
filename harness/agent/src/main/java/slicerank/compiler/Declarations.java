package slicerank.compiler;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ClassNode;

/** All of a class that the compilation of another source can depend on, the values of constants included. */
final class Declarations {
    final String sourceFile;
    private final ClassNode type = new ClassNode();

    Declarations(Path classFile) throws IOException {
        new ClassReader(Files.readAllBytes(classFile)).accept(type, ClassReader.SKIP_CODE);
        sourceFile = type.sourceFile;
    }

    /** Equal for equal declarations, and empty for a local or anonymous class. */
    String text() {
        if (type.outerClass != null) {
            return "";
        }
        type.nestMembers = null;
        type.innerClasses.removeIf(inner -> !inner.name.equals(type.name) && !type.name.equals(inner.outerName));
        type.fields.removeIf(field -> (field.access & Opcodes.ACC_SYNTHETIC) != 0);
        type.methods.removeIf(method -> (method.access & Opcodes.ACC_PRIVATE) != 0
                || method.name.equals("<clinit>")
                || (method.access & (Opcodes.ACC_SYNTHETIC | Opcodes.ACC_BRIDGE)) == Opcodes.ACC_SYNTHETIC);
        ClassWriter writer = new ClassWriter(0);
        type.accept(writer);
        return new String(writer.toByteArray(), StandardCharsets.ISO_8859_1);
    }
}
