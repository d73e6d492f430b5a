//! Dependence across calls.

use crate::check;

#[test]
fn a_backward_pass_does_not_leak_between_two_callers() {
    check(
        "class A {
            int twice(int value) {
                return value * 2;      // in
            }
            int first() {
                int mine = 1;          // in
                int r = twice(mine);   // in
                return r;              // criterion
            }
            int second() {
                int theirs = 2;        // out
                int r = twice(theirs);
                return r;              // out
            }
        }",
    );
}

#[test]
fn a_generic_method_does_not_leak_either() {
    check(
        r#"class A {
            static <T> T same(T value) {
                return value;              // in
            }
            String first() {
                String mine = "a";         // in
                String r = same(mine);
                return r;                  // criterion
            }
            String second() {
                String theirs = "b";       // out
                return same(theirs);
            }
        }"#,
    );
}

#[test]
fn a_result_depends_only_on_the_arguments_that_reach_it() {
    check(
        "class A {
            int left(int a, int b) { return a; }
            int relay(int a, int b) { return left(b, a); }
            int f() {
                int dropped = 1;               // out
                int kept = 2;                  // in
                int r = relay(dropped, kept);
                return r;                      // criterion
            }
        }",
    );
}

#[test]
fn summaries_settle_under_recursion() {
    check(
        "class A {
            int even(int n, int a, int b, int c) { return n == 0 ? a : odd(n - 1, b, a, c); }
            int odd(int n, int a, int b, int c) { return even(n, a, b, c); }
            int f() {
                int n = 3;                 // in
                int a = 1;                 // in
                int b = 2;                 // in
                int c = 4;                 // out
                int r = even(n, a, b, c);
                return r;                  // criterion
            }
        }",
    );
}

#[test]
fn a_criterion_in_a_callee_reaches_every_caller() {
    check(
        "class A {
            int twice(int value) {
                return value * 2;      // criterion
            }
            int f() {
                int given = 1;         // in
                int apart = 2;         // out
                int r = twice(given);  // in
                return r;              // in
            }
        }",
    );
}

#[test]
fn a_call_reaches_every_override_and_no_namesake() {
    check(
        "class A {
            interface Shape { int area(int scale); }
            static class Square implements Shape {
                public int area(int scale) {
                    return scale * 4;              // in
                }
                int area(long scale) {
                    return 5;                      // out
                }
            }
            static class Field {
                int area(int scale) {
                    return 6;                      // out
                }
            }
            int f(Shape shape) {
                int scale = 2;                     // in
                int r = shape.area(scale);
                return r;                          // criterion
            }
        }",
    );
}

#[test]
fn an_inherited_method_may_implement_an_interface() {
    check(
        "class A {
            interface Sized { int size(); }
            static class Base {
                public int size() {
                    return 1;          // in
                }
                public int weight() {
                    return 2;          // out
                }
            }
            static class Both extends Base implements Sized {}
            int f(Sized sized) {
                int r = sized.size();
                return r;              // criterion
            }
        }",
    );
}

#[test]
fn a_call_reaches_lambdas_and_method_references() {
    check(
        "class A {
            interface Rule { int apply(int x); }
            static int half(int x) {
                return x / 2;                  // in
            }
            static int third(int x) {
                return x / 3;                  // out
            }
            Rule named = A::half;
            Rule written = x ->
                x + 1;                         // in
            int f(Rule rule) {
                int r = rule.apply(4);
                return r;                      // criterion
            }
        }",
    );
}

#[test]
fn what_a_setter_is_given_reaches_the_getter() {
    check(
        "class A {
            int width, height;
            void setWidth(int width) { this.width = width; }
            void resize(int w, int h) { setWidth(w); height = h; }
            int getWidth() { return width; }
            void prepare() {
                int wide = 3;              // in
                int high = 4;              // out
                resize(wide, high);
            }
            int f() {
                int r = getWidth();
                return r;                  // criterion
            }
        }",
    );
}

#[test]
fn all_varargs_reach_the_parameter() {
    check(
        "class A {
            int pick(int ignored, int... values) { return values[1]; }
            int f() {
                int a = 1;             // out
                int b = 2;             // in
                int c = 3;             // in
                int r = pick(a, b, c);
                return r;              // criterion
            }
        }",
    );
}

#[test]
fn two_calls_of_a_library_stay_apart() {
    check(
        "class A { void f() {
            int shown = 1;                 // in
            int other = 2;                 // out
            System.out.println(other);     // out
            System.out.println(shown);     // criterion
        } }",
    );
}

#[test]
fn joining_a_string_calls_to_string() {
    check(
        r#"class A {
            static class Tag {
                public String toString() {
                    return "tag";          // in
                }
                public int hashCode() {
                    return 7;              // out
                }
            }
            String f(Tag tag) {
                String text = "<" + tag;
                return text;               // criterion
            }
        }"#,
    );
}

#[test]
fn a_library_calls_back_what_it_is_given() {
    check(
        "import java.util.*;
        class A {
            static class ByLength implements Comparator<String> {
                public int compare(String a, String b) {
                    return a.length() - b.length();    // in
                }
                int unused() {
                    return 1;                          // out
                }
            }
            String f(List<String> words) {
                words.sort(new ByLength());            // in
                return words.get(0);                   // criterion
            }
        }",
    );
}

#[test]
fn the_receiver_decides_which_override_runs() {
    check(
        "class A {
            static int count;
            interface Step { void run(); }
            static class Counting implements Step { public void run() { count++; } }
            static int f(Step one, Step other, boolean first) {
                Step picked = first ? one : other;     // in
                Step spare = other;                    // out
                picked.run();
                return count;                          // criterion
            }
        }",
    );
}
