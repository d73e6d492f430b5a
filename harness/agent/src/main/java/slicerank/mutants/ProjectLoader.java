package slicerank.mutants;

import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.security.CodeSource;
import java.security.SecureClassLoader;
import java.security.cert.Certificate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Loads the project's classes for one run, so that no static field outlives it. Libraries stay loaded, and warm. */
final class ProjectLoader extends SecureClassLoader {
    /** By the bytes of the class file. */
    private static final Map<ByteBuffer, byte[]> WITH_STEPS = new ConcurrentHashMap<>();

    static {
        registerAsParallelCapable();
    }

    private final List<File> folders;
    private final Set<String> defined = ConcurrentHashMap.newKeySet();

    ProjectLoader(List<File> folders) {
        super(getSystemClassLoader());
        this.folders = folders;
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        synchronized (getClassLoadingLock(name)) {
            Class<?> loaded = findLoadedClass(name);
            if (loaded != null) {
                return loaded;
            }
            for (File folder : folders) {
                File file = new File(folder, name.replace('.', '/') + ".class");
                if (file.isFile()) {
                    return define(name, file, folder);
                }
            }
            return super.loadClass(name, resolve);
        }
    }

    private Class<?> define(String name, File file, File folder) throws ClassNotFoundException {
        try {
            ByteBuffer original = ByteBuffer.wrap(Files.readAllBytes(file.toPath()));
            byte[] bytes = WITH_STEPS.computeIfAbsent(original, unknown -> StepCalls.addTo(unknown.array()));
            defined.add(name);
            CodeSource source = new CodeSource(folder.toURI().toURL(), (Certificate[]) null);
            return defineClass(name, bytes, 0, bytes.length, source);
        } catch (IOException cause) {
            throw new ClassNotFoundException(name, cause);
        }
    }

    /** Whether some thread is still within the project's code. */
    boolean isInUse() {
        return Thread.getAllStackTraces().values().stream()
                .flatMap(Arrays::stream)
                .anyMatch(frame -> defined.contains(frame.getClassName()));
    }
}
