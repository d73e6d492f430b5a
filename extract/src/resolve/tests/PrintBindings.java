import com.sun.source.tree.*;
import com.sun.source.util.*;
import java.io.IOException;
import java.nio.file.*;
import java.util.*;
import java.util.stream.*;
import javax.lang.model.element.*;
import javax.lang.model.type.*;
import javax.tools.*;

/** Prints file, line and binding for each call, field and variable under a folder. Other arguments go to javac. */
public final class PrintBindings extends TreePathScanner<Void, Void> {
    private final JavacTask task;
    private final Trees trees;

    private PrintBindings(JavacTask task) {
        this.task = task;
        this.trees = Trees.instance(task);
    }

    public static void main(String[] args) throws IOException {
        List<Path> files;
        try (Stream<Path> all = Files.walk(Path.of(args[0]))) {
            files = all.filter(file -> file.toString().endsWith(".java")).toList();
        }
        List<String> options = new ArrayList<>(List.of("-proc:none", "-encoding", "UTF-8"));
        options.addAll(List.of(args).subList(1, args.length));
        JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
        var sources = javac.getStandardFileManager(null, null, null).getJavaFileObjectsFromPaths(files);
        DiagnosticListener<JavaFileObject> failOnError = problem -> {
            if (problem.getKind() == Diagnostic.Kind.ERROR) throw new IllegalStateException(problem.toString());
        };
        var task = (JavacTask) javac.getTask(null, null, failOnError, options, null, sources);
        var units = task.parse();
        task.analyze();
        units.forEach(unit -> new PrintBindings(task).scan(unit, null));
    }

    @Override
    public Void scan(Tree tree, Void nothing) {
        if (tree == null || tree instanceof ImportTree) return null;
        TreePath path = new TreePath(getCurrentPath(), tree);
        String word = describe(tree, trees.getElement(path));
        CompilationUnitTree unit = path.getCompilationUnit();
        long end = trees.getSourcePositions().getEndPosition(unit, tree);
        if (word != null && end >= 0) {
            long at = tree instanceof MemberSelectTree ? end : trees.getSourcePositions().getStartPosition(unit, tree);
            long line = unit.getLineMap().getLineNumber(at);
            System.out.println(unit.getSourceFile().getName() + "\t" + line + "\t" + word);
        }
        return super.scan(tree, nothing);
    }

    private String describe(Tree tree, Element element) {
        if (element == null) return null;
        if (tree instanceof VariableTree) {
            boolean isNamedLocal = !element.getKind().isField() && element.getSimpleName().length() > 0;
            return isNamedLocal ? element.getSimpleName() + ":" + erased(element.asType()) : null;
        }
        boolean isUse = tree instanceof IdentifierTree || tree instanceof MemberSelectTree
            || tree instanceof MemberReferenceTree || tree instanceof NewClassTree made && made.getClassBody() == null;
        if (!isUse || !(element.getEnclosingElement() instanceof TypeElement owner)) return null;
        if (owner.getKind() == ElementKind.ANNOTATION_TYPE || owner.getSimpleName().contentEquals("Array")) return null;
        String member = simpleName(owner) + "." + element.getSimpleName();
        if (element instanceof ExecutableElement method) {
            Stream<String> parameters = method.getParameters().stream().map(parameter -> erased(parameter.asType()));
            return member + parameters.collect(Collectors.joining(",", "(", ")"));
        }
        boolean isKeyword = Set.of("this", "super", "class").contains(element.getSimpleName().toString());
        return element.getKind().isField() && !isKeyword ? member : null;
    }

    private String erased(TypeMirror type) {
        TypeMirror erasure = task.getTypes().erasure(type);
        if (erasure instanceof ArrayType array) return erased(array.getComponentType()) + "[]";
        if (erasure instanceof DeclaredType declared) return simpleName((TypeElement) declared.asElement());
        return erasure.toString();
    }

    private String simpleName(TypeElement type) {
        return task.getElements().getBinaryName(type).toString().replaceAll(".*\\.", "");
    }
}
