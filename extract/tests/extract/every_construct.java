import static java.util.Objects.requireNonNull;
import java.util.*;

@SuppressWarnings({"unused", "all"})
sealed interface Shape<T extends Comparable<T> & Cloneable> permits Dot, Line {
    int LIMIT = 1 << 3, SPARE[] = {};
    default <U> U same(U u, int... rest) throws Exception { return u; }
}
record Dot(int x, int... more) implements Shape<Date> { Dot { assert x > 0 : "x"; } }
enum Line implements Shape<Date> { THIN, BOLD(2) { int width() { return 3; } }; Line() { this(1); } Line(int w) {} int width() { return 1; } }
@interface Tag { String[] value() default {"a"}; }
class A extends ArrayList<int[]> {
    static { new A().new Inner(); }
    { add(new int[] {1}); }
    class Inner { Inner() { A.this.size(); A.super.size(); } }
    <T> Object f(Object o, List<? super T> list) {
        outer: for (int i = 0, j = 1; i < j; i++, --j) for (var row : this) { if (row[i] > 'c') continue outer; else break; }
        do ; while (o instanceof Dot(int x, var more) && x > more.length);
        try (var in = new Scanner("""
            text""")) { throw new Error(); } catch (Error | RuntimeException e) { o = e; } finally { synchronized (o) { o = int[].class; } }
        switch (size()) { case 1, 2: o = (Runnable & Cloneable) () -> {}; default: }
        class Local implements Runnable { public void run() { list.<T>forEach(Objects::hash); } }
        return switch (o) { case String s when s.isEmpty() -> new Object() { int n = -1; }; case null, default -> { yield o == null ? new long[2][] : requireNonNull(o); } };
    }
}
