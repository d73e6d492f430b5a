//! Control dependence, for each kind of branch and jump.

use crate::check;

#[test]
fn a_statement_depends_on_its_own_branch_only() {
    check(
        "class A { int f(int a, int b) {
            int r = 0, s = 0;
            boolean big = a > 9;   // in
            if (big)               // in
                r = 1;             // in
            else
                s = 2;             // out
            if (b > 0)             // out
                s = 3;             // out
            return r;              // criterion
        } }",
    );
}

#[test]
fn an_early_return_controls_what_follows() {
    check(
        "class A { int n; void f(int a) {
            int limit = 5;         // in
            int other = 6;         // out
            if (a > limit)         // in
                return;            // in
            n = 1;                 // criterion
        } }",
    );
}

#[test]
fn break_and_continue_control_the_rest_of_the_loop() {
    check(
        "class A { int f(int n) {
            int sum = 0;           // in
            int seen = 0;          // out
            for (int i = 0;        // in
                 i < n;
                 i++) {            // in
                seen++;            // out
                if (i == 3)        // in
                    continue;      // in
                if (i == 7)        // in
                    break;         // in
                sum += i;          // in
            }
            return sum;            // criterion
        } }",
    );
}

#[test]
fn a_jump_out_of_an_inner_loop_leaves_the_outer_alone() {
    check(
        "class A { int f(int n) {
            int rows = 0;          // in
            while (rows < n) {     // in
                int j = 0;         // out
                while (true) {     // out
                    if (j++ > 3)   // out
                        break;     // out
                }
                rows++;            // in
            }
            return rows;           // criterion
        } }",
    );
}

#[test]
fn labelled_jumps_control_the_outer_loop() {
    check(
        "class A { int f(int n) {
            int rows = 0;                  // in
            int cells = 0;                 // out
            outer:
            for (int i = 0; i < n; i++) {  // in
                for (int j = 0; j < n; j++) {  // in
                    cells++;               // out
                    if (j == i)            // in
                        continue outer;    // in
                    if (j > 8)             // in
                        break outer;       // in
                }
                rows++;                    // in
            }
            return rows;                   // criterion
        } }",
    );
}

#[test]
fn a_break_may_leave_a_labelled_block() {
    check(
        "class A { int f(int a) {
            int r = 0, s = 0;
            block: {
                s = 1;             // out
                if (a > 0)         // in
                    break block;   // in
                r = 2;             // in
            }
            return r;              // criterion
        } }",
    );
}

#[test]
fn the_body_of_do_while_depends_on_its_condition() {
    check(
        "class A { int f() {
            int limit = 4;         // in
            int i = 0, r = 0;
            int spare = 0;         // out
            do {
                r += 2;            // in
                i++;               // in
                spare++;           // out
            } while (i < limit);   // in
            return r;              // criterion
        } }",
    );
}

#[test]
fn a_loop_over_a_collection_defines_its_variable() {
    check(
        "class A { int f() {
            int[] prices = {1, 2};         // in
            int[] stocks = {3};            // out
            int last = 0;
            for (int price : prices)       // in
                last = price;              // in
            for (int stock : stocks) {}    // out
            return last;                   // criterion
        } }",
    );
}

#[test]
fn a_case_falls_through_into_the_next() {
    check(
        "class A { int n; void f(int k) {
            int x = 0;             // in
            switch (k) {           // in
                case 1:            // in
                    x = 1;         // in
                case 2:            // in
                    n = x;         // criterion
                    break;
                case 3:            // out
                    x = 3;         // out
            }
        } }",
    );
}

#[test]
fn a_break_keeps_definitions_from_the_next_case() {
    check(
        "class A { int n; void f(int k) {
            int x = 0;             // in
            switch (k) {
                case 1:
                    x = 1;         // out
                    break;         // in
                default:
                    n = x;         // criterion
            }
        } }",
    );
}

#[test]
fn arrow_cases_do_not_fall_through() {
    check(
        "class A { int n; void f(int k) {
            int x = 0;                 // in
            switch (k) {               // in
                case 1 -> x = 1;       // out
                case 2 -> n = x;       // criterion
                case 3 -> x = 3;       // out
            }
        } }",
    );
}

#[test]
fn a_switch_expression_is_what_it_yields() {
    check(
        "class A { int f(int k) {
            int low = 1;               // in
            int high = 2;              // in
            int r = switch (k) {       // in
                case 1 -> low;         // in
                default -> {
                    int unused = 0;    // out
                    yield high;        // in
                }
            };
            return r;                  // criterion
        } }",
    );
}

#[test]
fn patterns_define_their_variables() {
    check(
        "class A {
            record Box(Object content) {}
            int f(Object a, Object b) {
                Object seen = a;                               // in
                Object ignored = b;                            // out
                int least = 2;                                 // in
                if (!(seen instanceof Box(Object inside)))     // in
                    return 0;
                return switch (inside) {
                    case String s when s.length() > least ->   // in
                        1;                                     // criterion
                    default -> 2;
                };
            }
        }",
    );
}

#[test]
fn a_call_after_a_short_circuit_depends_on_the_left_side() {
    check(
        "class A {
            int count;
            boolean bump() {
                count++;                       // criterion
                return true;
            }
            void f(int a) {
                boolean wanted = a > 0;        // in
                boolean other = a > 1;         // out
                boolean done = wanted && bump();
            }
        }",
    );
}

#[test]
fn an_assertion_may_end_the_method() {
    check(
        "class A { int n; void f(int a) {
            int limit = 3;         // in
            int other = 4;         // out
            assert a < limit;      // in
            n = 1;                 // criterion
        } }",
    );
}

#[test]
fn a_synchronized_block_depends_on_its_lock() {
    check(
        "class A { int f(Object a, Object b) {
            Object lock = a;           // in
            Object other = b;          // out
            int r;
            synchronized (lock) {      // in
                r = 1;                 // in
            }
            return r;                  // criterion
        } }",
    );
}
