//! Code of the sources that a library runs.

use crate::check;

#[test]
fn what_a_lambda_throws_comes_out_of_the_library_that_runs_it() {
    check(
        "class A {
            static class Bad extends RuntimeException {}
            void check(int value) {
                int spare = 1;             // out
                if (value < 0)             // in
                    throw new Bad();       // in
            }
            void all(java.util.List<Integer> values) {
                values.forEach(this::check);   // in
            }
            int f(java.util.List<Integer> values) {
                int stage = 0;
                try {
                    stage = 1;             // in
                    all(values);
                    stage = 2;             // out
                } catch (Bad e) {
                    return stage;          // criterion
                }
                throw new Error();
            }
        }",
    );
}

#[test]
fn a_lambda_that_a_library_runs_is_apart_from_other_calls_of_its_interface() {
    check(
        r#"class A {
            Object f(java.util.List<Integer> values) {
                Object r = values.stream().map(x ->
                    x + 1).toList();       // in
                return r;                  // criterion
            }
            String g(java.util.function.Function<String, String> other) {
                String key = "a";          // out
                return other.apply(key);   // out
            }
        }"#,
    );
}

#[test]
fn a_stored_lambda_runs_because_it_is_handed_to_a_library() {
    check(
        "class A {
            int count;
            int f(java.util.concurrent.Executor executor, boolean wanted, boolean other) {
                Runnable job = () -> count++;
                if (other)                     // out
                    executor.toString();       // out
                if (wanted)                    // in
                    executor.execute(job);     // in
                return count;                  // criterion
            }
        }",
    );
}

#[test]
fn a_library_superclass_calls_its_overrides() {
    check(
        "class A {
            int done;
            class Worker extends Thread {
                public void run() { done = 1; }
            }
            int f(Worker worker, boolean wanted) {
                worker.hashCode();     // out
                if (wanted)            // in
                    worker.start();    // in
                return done;           // criterion
            }
        }",
    );
}

#[test]
fn an_inherited_override_is_called_back() {
    check(
        "class A {
            static class Base {
                public int hashCode() {
                    return 7;      // in
                }
                int other() {
                    return 8;      // out
                }
            }
            static class Key extends Base {}
            boolean f(java.util.Set<Key> keys, Key key) {
                boolean found = keys.contains(key);
                return found;      // criterion
            }
        }",
    );
}

#[test]
fn a_call_in_the_receiver_of_a_method_reference_counts() {
    check(
        r#"class A {
            String prefix() {
                return "a";    // in
            }
            String suffix() {
                return "b";    // out
            }
            Object f(java.util.Optional<String> text) {
                Object r = text.map(prefix()::concat);
                return r;      // criterion
            }
        }"#,
    );
}
