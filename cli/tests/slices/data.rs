//! Data dependence through variables, fields and initializers.

use crate::check;

#[test]
fn a_definition_ends_the_one_before() {
    check(
        "class A { int f() {
            int price = 4;         // out
            price = 5;             // in
            int stock = 9;         // out
            int total = price * 2; // in
            price = 6;             // out
            return total;          // criterion
        } }",
    );
}

#[test]
fn the_slice_goes_forwards_and_then_back() {
    check(
        "class A { int n; int f() {
            int changed = 1;               // criterion
            int helper = 2;                // in
            int apart = 3;                 // out
            n = apart;                     // out
            return changed + helper;       // in
        } }",
    );
}

#[test]
fn a_definition_reaches_the_next_turn_of_a_loop() {
    check(
        "class A { int n; void f() {
            int previous = 0;              // in
            int spare = 0;                 // out
            for (int i = 0; i < 9; i++) {
                n = previous;              // criterion
                previous = i;              // in
                spare = i;                 // out
            }
        } }",
    );
}

#[test]
fn an_assignment_that_may_be_skipped_ends_nothing() {
    check(
        "class A { int f(boolean b) {
            int x = 1;                             // in
            int y = 2;                             // out
            boolean c = b && (x = 3) > 0;          // in
            boolean d = (y = 4) > 0 || b;          // in
            return x + y;                          // criterion
        } }",
    );
}

#[test]
fn a_field_is_read_from_every_writer() {
    check(
        "class A {
            int width, height;
            void widen() {
                width = 2;         // in
            }
            void raise() {
                height = 3;        // out
            }
            int f() {
                return width;      // criterion
            }
        }",
    );
}

#[test]
fn a_local_variable_hides_a_field() {
    check(
        "class A {
            int size = 1;          // out
            int f() {
                int size = 2;      // in
                return size;       // criterion
            }
        }",
    );
}

#[test]
fn initializers_define_fields() {
    check(
        "class A {
            static final int BASE = 2;     // in
            static final int OTHER = 3;    // out
            static int scale;
            static {
                scale = BASE * 2;          // in
            }
            int offset;
            int spare = OTHER;             // out
            {
                offset = scale;            // in
            }
            int f() {
                return offset;             // criterion
            }
        }",
    );
}

#[test]
fn a_lambda_reads_what_it_captures() {
    check(
        "class A { int f() {
            int step = 2;                                  // in
            int spare = 3;                                 // out
            java.util.function.IntSupplier next = () ->
                step + 1;                                  // in
            return next.getAsInt();                        // criterion
        } }",
    );
}

#[test]
fn anonymous_and_local_classes_read_what_they_capture() {
    check(
        "class A {
            interface Source { int get(); }
            int f() {
                int first = 1;                 // in
                int second = 2;                // in
                int spare = 3;                 // out
                class Local {
                    int get() {
                        return first;          // in
                    }
                }
                Source source = new Source() {
                    public int get() {
                        return second;         // in
                    }
                };
                int sum = source.get() + new Local().get();
                return sum;                    // criterion
            }
        }",
    );
}

#[test]
fn an_enum_constant_sets_its_fields() {
    check(
        "class A {
            static int thick = 9;      // in
            static int spare = 8;      // out
            enum Line {
                BOLD(thick);           // in
                final int width;
                Line(int width) {
                    this.width = width;    // in
                }
            }
            int f(Line line) {
                return line.width;     // criterion
            }
        }",
    );
}

#[test]
fn a_record_keeps_what_its_compact_constructor_leaves() {
    check(
        "class A {
            record Span(int from, int to) {
                Span {
                    from = Math.max(from, 0);  // in
                    to = Math.min(to, 9);      // out
                }
            }
            int f(Span span) {
                int start = span.from();
                return start;                  // criterion
            }
        }",
    );
}

#[test]
fn an_assignment_in_an_argument_keeps_its_condition() {
    check(
        "class A { void use(boolean b) {} int f(boolean b) {
            boolean wanted = b;            // in
            boolean other = !b;            // out
            int x = 0;
            use(wanted && (x = 1) > 0);
            return x;                      // criterion
        } }",
    );
}

#[test]
fn generated_accessors_and_constructors_use_their_fields() {
    check(
        "class A {
            @lombok.Data @lombok.AllArgsConstructor static class Point { private int x, y; }
            Point make() {
                int start = 3;             // in
                return new Point(start, 0);
            }
            void move(Point point) {
                point.setX(1);             // in
                point.setY(2);             // out
            }
            int f(Point point) {
                return point.getX();       // criterion
            }
        }",
    );
}
