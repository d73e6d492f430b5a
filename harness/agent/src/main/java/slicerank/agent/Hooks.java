package slicerank.agent;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** The methods of the JDK and of the test frameworks that report to us, and the code that makes them do so. */
final class Hooks {
    private static final String JDK = "JdkEvents.";
    private static final String PLATFORM = "PlatformEvents.";
    private static final String JUNIT4 = "JUnit4Events.";
    private static final String TESTNG = "TestNgEvents.";
    private static final String THIS = "this";
    private static final String STRING = "java/lang/String";
    private static final String CLASS = "java/lang/Class";
    private static final String DESCRIPTOR = "org/junit/platform/engine/TestDescriptor";
    private static final String DESCRIPTION = "org/junit/runner/Description";
    private static final String FAILURE = "org/junit/runner/notification/Failure";

    private static final Map<String, List<Hook>> BY_CLASS = new HashMap<>();

    static {
        addReflection();
        addFiles();
        addLibraryCaches();
        addFrameworks();
    }

    private static final class Hook {
        List<String> methods;
        boolean atReturn;
        String listener;
        /** What the listener is given: {@code this}, or the first parameter of each of these types. */
        String[] arguments;
    }

    private Hooks() {}

    private static void addReflection() {
        String members = "getFields getField getDeclaredFields getDeclaredField getMethods getMethod getDeclaredMethods"
                + " getDeclaredMethod getConstructors getConstructor getDeclaredConstructors getDeclaredConstructor"
                + " getClasses getDeclaredClasses getRecordComponents getPermittedSubclasses newInstance"
                + " getGenericSuperclass getGenericInterfaces getTypeParameters ";
        String annotations = "getAnnotation getAnnotations getAnnotationsByType getDeclaredAnnotation"
                + " getDeclaredAnnotations getDeclaredAnnotationsByType getParameterAnnotations";
        onEntry(CLASS, members + annotations, JDK + "reflected", THIS);
        String memberTypes = "java/lang/reflect/Field java/lang/reflect/Executable java/lang/reflect/Method"
                + " java/lang/reflect/Constructor";
        onEntry(memberTypes, annotations, JDK + "reflectedMember", THIS);
        String finders = "findVirtual findStatic findSpecial findConstructor findGetter findSetter findStaticGetter"
                + " findStaticSetter findVarHandle findStaticVarHandle";
        onEntry("java/lang/invoke/MethodHandles$Lookup", finders, JDK + "reflected", CLASS);
        onEntry("java/io/ObjectStreamClass", "lookup", JDK + "reflected", CLASS);
        onEntry("java/io/ObjectStreamClass", "newInstance", JDK + "deserialized", THIS);
        onEntry(CLASS, "getEnumConstantsShared enumConstantDirectory", JDK + "enumerated", THIS);
        onEntry(CLASS, "forName", JDK + "initializedByName", STRING);
        onEntry("java/lang/ClassLoader", "loadClass", JDK + "loadedByName", STRING);
    }

    private static void addFiles() {
        onEntry("java/io/FileInputStream java/io/RandomAccessFile", "open", JDK + "opened", STRING);
        onEntry("java/util/zip/ZipFile", "<init>", JDK + "opened", "java/io/File");
        onEntry("java/io/File", "exists isFile isDirectory canRead length lastModified", JDK + "opened", THIS);
        onEntry("java/io/File", "list listFiles", JDK + "listed", THIS);
        String providers = "sun/nio/fs/AbstractFileSystemProvider sun/nio/fs/UnixFileSystemProvider"
                + " sun/nio/fs/WindowsFileSystemProvider";
        String reads = "newByteChannel newFileChannel newAsynchronousFileChannel copy checkAccess exists isDirectory"
                + " isRegularFile isReadable readAttributes readAttributesIfExists getFileAttributeView";
        onEntry(providers, reads, JDK + "opened", "java/nio/file/Path");
        onEntry(providers, "newDirectoryStream", JDK + "listed", "java/nio/file/Path");
        String loaders = "java/lang/ClassLoader java/lang/Module jdk/internal/loader/BuiltinClassLoader";
        onEntry(loaders, "getResource getResources getResourceAsStream", JDK + "resource", STRING);
        onEntry("java/util/ServiceLoader", "iterator stream", JDK + "services", THIS);
    }

    private static void addLibraryCaches() {
        onEntry("java/util/ResourceBundle", "getBundleImpl", JDK + "bundleSought", STRING);
        onReturn("java/util/ResourceBundle", "getBundleImpl", JDK + "bundleSettled", STRING);
        onEntry("java/util/ResourceBundle", "throwMissingResourceException", JDK + "bundleSettled", STRING);
        String contexts = "org/springframework/test/context/cache/DefaultCacheAwareContextLoaderDelegate";
        String configuration = "org/springframework/test/context/MergedContextConfiguration";
        onEntry(contexts, "loadContext", JDK + "contextSought", configuration);
        onReturn(contexts, "loadContext", JDK + "contextSettled", configuration);
        String pool = "java/util/concurrent/ThreadPoolExecutor";
        onEntry(pool, "execute", JDK + "poolUsed", THIS);
        onEntry("java/util/concurrent/ScheduledThreadPoolExecutor", "delayedExecute", JDK + "poolUsed", THIS);
        onEntry(pool + "$Worker", "<init>", JDK + "threadSought", pool);
        onReturn(pool + "$Worker", "<init>", JDK + "threadSettled", pool);
    }

    private static void addFrameworks() {
        String adapter = "org/junit/platform/launcher/core/ExecutionListenerAdapter";
        String result = "org/junit/platform/engine/TestExecutionResult";
        onEntry("org/junit/platform/launcher/core/LauncherFactory", "create openSession", PLATFORM + "launched");
        onEntry(adapter, "executionStarted", PLATFORM + "started", DESCRIPTOR);
        onEntry(adapter, "executionSkipped", PLATFORM + "skipped", DESCRIPTOR);
        onEntry(adapter, "executionFinished", PLATFORM + "finished", DESCRIPTOR, result);
        // Jupiter makes a class's extensions, and a test's instance, before it announces them.
        for (String kind : new String[] {"TestMethod", "Class", "ClassBased"}) {
            String descriptor = "org/junit/jupiter/engine/descriptor/" + kind + "TestDescriptor";
            onEntry(descriptor, "prepare", PLATFORM + "started", THIS);
        }

        String notifier = "org/junit/runner/notification/RunNotifier";
        onEntry(notifier, "fireTestStarted", JUNIT4 + "started", DESCRIPTION);
        onEntry(notifier, "fireTestFinished", JUNIT4 + "finished", DESCRIPTION);
        onEntry(notifier, "fireTestIgnored", JUNIT4 + "ignored", DESCRIPTION);
        onEntry(notifier, "fireTestFailure", JUNIT4 + "failed", FAILURE);
        onEntry(notifier, "fireTestAssumptionFailed", JUNIT4 + "aborted", FAILURE);
        String runners = "org/junit/runners/ParentRunner org/junit/internal/runners/JUnit38ClassRunner";
        onEntry(runners, "run", JUNIT4 + "runnerStarted", THIS);
        onReturn(runners, "run", JUNIT4 + "runnerFinished", THIS);
        onEntry("org/junit/runners/model/RunnerBuilder", "safeRunnerForClass", JUNIT4 + "building", THIS, CLASS);
        onReturn("org/junit/runners/model/RunnerBuilder", "safeRunnerForClass", JUNIT4 + "built", THIS, CLASS);

        String workers = "org/testng/internal/TestMethodWorker org/testng/internal/invokers/TestMethodWorker";
        String notifiers = "org/testng/internal/TestListenerHelper org/testng/internal/Invoker";
        onEntry("org/testng/TestNG", "run", PLATFORM + "launched");
        onEntry(workers, "invokeBeforeClassMethods", TESTNG + "classEntered", THIS, "org/testng/ITestClass");
        onReturn(workers, "invokeAfterClassMethods", TESTNG + "classLeft", THIS);
        onEntry(notifiers, "runTestListeners", TESTNG + "changed", "org/testng/ITestResult");
        onEntry(notifiers, "runPostConfigurationListeners", TESTNG + "configured", "org/testng/ITestResult");
    }

    private static void onEntry(String classes, String methods, String listener, String... arguments) {
        add(classes, methods, false, listener, arguments);
    }

    private static void onReturn(String classes, String methods, String listener, String... arguments) {
        add(classes, methods, true, listener, arguments);
    }

    private static void add(String classes, String methods, boolean atReturn, String listener, String[] arguments) {
        Hook hook = new Hook();
        hook.methods = Arrays.asList(methods.split(" "));
        hook.atReturn = atReturn;
        hook.listener = listener;
        hook.arguments = arguments;
        for (String name : classes.split(" ")) {
            if (!exist(name)) {
                BY_CLASS.put(name, new ArrayList<Hook>());
            }
            BY_CLASS.get(name).add(hook);
        }
    }

    static boolean exist(String internalName) {
        return BY_CLASS.containsKey(internalName);
    }

    static byte[] insert(final String internalName, byte[] bytes) {
        ClassReader reader = new ClassReader(bytes);
        ClassWriter writer = new ClassWriter(reader, 0);
        reader.accept(
                new ClassVisitor(Opcodes.ASM9, writer) {
                    @Override
                    public MethodVisitor visitMethod(
                            int access, String name, String descriptor, String signature, String[] exceptions) {
                        MethodVisitor visitor = super.visitMethod(access, name, descriptor, signature, exceptions);
                        for (Hook hook : BY_CLASS.get(internalName)) {
                            int[] slots = hook.methods.contains(name) ? slots(hook, access, descriptor) : null;
                            if (slots != null && (access & Opcodes.ACC_BRIDGE) == 0) {
                                visitor = new HookCall(visitor, hook.listener, slots, hook.atReturn);
                            }
                        }
                        return visitor;
                    }
                },
                0);
        return writer.toByteArray();
    }

    /** The local variables that hold the hook's arguments, or null if this overload lacks one. */
    private static int[] slots(Hook hook, int access, String descriptor) {
        Map<String, Integer> firstOfType = new HashMap<>();
        int slot = 0;
        if ((access & Opcodes.ACC_STATIC) == 0) {
            firstOfType.put(THIS, slot++);
        }
        for (Type parameter : Type.getArgumentTypes(descriptor)) {
            firstOfType.putIfAbsent(parameter.getInternalName(), slot);
            slot += parameter.getSize();
        }
        int[] slots = new int[hook.arguments.length];
        for (int at = 0; at < slots.length; at++) {
            if (!firstOfType.containsKey(hook.arguments[at])) {
                return null;
            }
            slots[at] = firstOfType.get(hook.arguments[at]);
        }
        return slots;
    }
}
