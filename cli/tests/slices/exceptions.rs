//! Exceptions, `finally` and resources.

use crate::check;

#[test]
fn a_throw_controls_what_follows_and_feeds_its_catch() {
    check(
        r#"class A { String f(int a) {
            String why = "big";                            // in
            int spare = 0;                                 // out
            String r = "";
            try {
                if (a > 9)                                 // in
                    throw new java.io.IOException(why);    // in
                spare = 1;                                 // out
            } catch (java.io.IOException e) {              // in
                r = e.getMessage();                        // in
            }
            return r;                                      // criterion
        } }"#,
    );
}

#[test]
fn an_exception_goes_to_the_clause_of_its_class() {
    check(
        "class A {
            static class Low extends Exception {}
            static class High extends Exception {}
            int n;
            void f(int a) {
                try {
                    if (a > 9)             // in
                        throw new High();  // in
                    if (a < 0)             // out
                        throw new Low();   // out
                } catch (Low e) {          // out
                } catch (High e) {         // in
                    n = 2;                 // criterion
                }
            }
        }",
    );
}

#[test]
fn an_exception_crosses_calls() {
    check(
        "class A {
            static class Refused extends Exception {}
            void inner(int value) throws Refused {
                int spare = value + 1;     // out
                if (value < 0)             // in
                    throw new Refused();   // in
            }
            void outer(int value) throws Refused { inner(value); }
            int f() {
                int given = -1;            // in
                int r = 0;
                try {
                    outer(given);          // in
                } catch (Refused e) {
                    r = 1;                 // in
                }
                return r;                  // criterion
            }
        }",
    );
}

#[test]
fn a_call_that_throws_controls_what_follows_it() {
    check(
        "class A {
            int n;
            void require(boolean holds) {
                if (!holds)                                // in
                    throw new IllegalStateException();     // in
            }
            void note(int value) {}
            void f(int a) {
                boolean positive = a > 0;      // in
                require(positive);             // in
                note(a);                       // out
                n = 1;                         // criterion
            }
        }",
    );
}

#[test]
fn an_exception_that_the_callee_catches_controls_nothing() {
    check(
        "class A {
            int n;
            void quiet() {
                try {
                    throw new java.io.IOException();   // out
                } catch (Exception e) {}
            }
            void f() {
                int value = 1;     // in
                quiet();           // out
                n = value;         // criterion
            }
        }",
    );
}

#[test]
fn a_fault_in_a_callee_reaches_the_catch() {
    check(
        "class A {
            int divide(int value) {
                int divisor = value - 1;   // in
                int spare = 5;             // out
                return 10 / divisor;       // in
            }
            int f() {
                int given = 1;             // in
                int r = 0;
                try {
                    divide(given);
                } catch (ArithmeticException e) {
                    r = 1;
                }
                return r;                  // criterion
            }
        }",
    );
}

#[test]
fn a_catch_sees_definitions_that_a_later_one_would_end() {
    check(
        "class A { int n; void f(String text) {
            int stage = 0;
            try {
                stage = 1;                 // in
                Integer.parseInt(text);    // in
                stage = 2;                 // out
            } catch (NumberFormatException e) {
                n = stage;                 // criterion
            }
        } }",
    );
}

#[test]
fn finally_sees_every_way_into_it() {
    check(
        "class A { int n; void f(boolean quit, Runnable job) {
            int stage = 0;
            int spare = 0;         // out
            try {
                stage = 1;         // in
                job.run();
                stage = 2;         // in
                if (quit)
                    return;
                stage = 3;         // in
            } finally {
                n = stage;         // criterion
            }
            stage = 4;             // out
        } }",
    );
}

#[test]
fn finally_runs_whatever_its_try_decides() {
    check(
        "class A { int n; void f(int a) {
            int value = 1;         // in
            try {
                if (a > 0)         // out
                    return;        // out
            } finally {
                n = value;         // criterion
            }
        } }",
    );
}

#[test]
fn a_jump_goes_on_after_finally() {
    check(
        "class A { int f(int n) {
            int r = 0, cleaned = 0;
            for (int i = 0; i < n; i++) {
                try {
                    if (i == 2)    // in
                        continue;  // in
                } finally {
                    cleaned++;     // out
                }
                r++;               // in
            }
            return r;              // criterion
        } }",
    );
}

#[test]
fn a_resource_is_closed() {
    check(
        "class A {
            static int closed;
            static class Door implements AutoCloseable {
                public void close() {
                    closed++;                      // criterion
                }
            }
            void f(int a) {
                if (a > 0) {                       // in
                    try (Door door = new Door()) { // in
                        int inside = 1;            // out
                    }
                }
            }
        }",
    );
}

#[test]
fn closing_a_resource_may_throw() {
    check(
        "class A {
            static class Stuck extends Exception {}
            static class Door implements AutoCloseable {
                public void close() throws Stuck {
                    throw new Stuck();     // in
                }
            }
            int f(Door door) {
                int r = 0;
                try (door) {               // in
                    int inside = 1;        // out
                } catch (Stuck e) {
                    r = 1;
                }
                return r;                  // criterion
            }
        }",
    );
}

#[test]
fn a_compound_division_and_a_switch_on_null_may_fault() {
    check(
        "class A { int f(int x, String text) {
            int divisor = 0;               // in
            String selector = text;        // in
            try {
                x /= divisor;
                switch (selector) { default: }
                int spare = 1;             // out
            } catch (RuntimeException e) {
                return 1;                  // criterion
            }
            throw new Error();
        } }",
    );
}
