//! State in arrays and in library objects.

use crate::{check, check_with};

#[test]
fn a_write_to_one_cell_keeps_the_others() {
    check(
        "class A { int f() {
            int[] a = new int[2];  // in
            int[] b = new int[2];  // out
            a[0] = 1;              // in
            a[1] = 2;              // in
            b[0] = 3;              // out
            int r = a[0];
            a[0] = 4;              // out
            return r;              // criterion
        } }",
    );
}

#[test]
fn a_list_holds_what_was_added() {
    check(
        "import java.util.*;
        class A { int f() {
            List<Integer> list = new ArrayList<>();    // in
            List<Integer> other = new ArrayList<>();   // out
            int x = 1;                                 // in
            list.add(x);                               // in
            other.add(2);                              // out
            list.size();                               // out
            return list.get(0);                        // criterion
        } }",
    );
}

#[test]
fn a_new_object_ends_the_changes_to_the_old_one() {
    check(
        r#"class A { String f() {
            StringBuilder text = new StringBuilder();  // out
            text.append("old");                        // out
            text = new StringBuilder();                // in
            text.append("a")
                .append("b");                          // in
            return text.toString();                    // criterion
        } }"#,
    );
}

#[test]
fn an_alias_shares_state_and_a_copy_does_not() {
    check(
        "import java.util.*;
        class A { int f() {
            List<Integer> list = new ArrayList<>();
            List<Integer> alias = list;
            List<Integer> copy = new ArrayList<>(list);    // out
            alias.add(1);                                  // in
            copy.add(2);                                   // out
            return list.get(0);                            // criterion
        } }",
    );
}

#[test]
fn a_view_changes_what_it_is_a_view_of() {
    check(
        r#"import java.util.*;
        class A { int f(Map<String, List<Integer>> map, List<Integer> other) {
            map.get("a").add(1);                       // in
            Iterator<String> keys = map.keySet().iterator();
            keys.remove();                             // in
            other.iterator().remove();                 // out
            return map.size();                         // criterion
        } }"#,
    );
}

#[test]
fn a_library_may_change_its_argument() {
    check(
        "class A { int f() {
            int[] from = {1};                      // in
            int[] to = new int[1];
            int[] apart = new int[1];              // out
            System.arraycopy(from, 0, to, 0, 1);   // in
            java.util.Arrays.fill(apart, 2);       // out
            java.util.Arrays.toString(to);         // out
            return to[0];                          // criterion
        } }",
    );
}

#[test]
fn to_array_fills_a_variable_but_not_a_constant() {
    check(
        "import java.util.*;
        class A {
            static final String[] NONE = {};
            int f(List<String> names, List<String> others) {
                String[] all = new String[2];
                names.toArray(all);                    // in
                String[] rest = others.toArray(NONE);  // out
                return all[0].length() + NONE.length;  // criterion
            }
        }",
    );
}

#[test]
fn a_callee_may_change_its_argument() {
    check(
        "import java.util.*;
        class A {
            void put(List<Integer> list, int value) {
                list.add(value);                       // in
            }
            void fill(List<Integer> list, int value) { put(list, value); }
            void show(List<Integer> list) { list.size(); }
            int f() {
                List<Integer> list = new ArrayList<>();
                int value = 1;                         // in
                fill(list, value);                     // in
                show(list);                            // out
                return list.get(0);                    // criterion
            }
        }",
    );
}

#[test]
fn a_collection_in_a_field_is_changed_from_anywhere() {
    check(
        "import java.util.*;
        class A {
            List<Integer> items = new ArrayList<>();
            List<Integer> others = new ArrayList<>();
            List<Integer> items() { return items; }
            void direct() {
                items.add(1);          // in
                others.add(2);         // out
            }
            void aliased() {
                List<Integer> local = items;
                local.add(3);          // in
            }
            static void exposed(A a) {
                a.items().add(4);      // in
            }
            int f() {
                return items.get(0);   // criterion
            }
        }",
    );
}

#[test]
fn a_lambda_may_change_what_it_captures() {
    check(
        "import java.util.*;
        class A { int f() {
            List<Integer> values = new ArrayList<>();
            values.add(5);                     // in
            int[] sum = {0};
            int[] apart = {0};                 // out
            values.forEach(value ->
                sum[0] += value);              // in
            apart[0]++;                        // out
            return sum[0];                     // criterion
        } }",
    );
}

#[test]
fn a_subclass_of_a_collection_has_its_state() {
    check(
        "class A extends java.util.ArrayList<Integer> {
            int spare;
            void prepare() {
                add(1);            // in
                spare = 2;         // out
            }
            int f() {
                return get(0);     // criterion
            }
        }",
    );
}

#[test]
fn state_is_followed_without_the_signatures_of_the_library() {
    check_with(
        None,
        "class A { Object f(Bag bag, Bag other) {
            int x = 1;             // in
            bag.add(x);            // in
            other.add(2);          // out
            return bag.get(0);     // criterion
        } }",
    );
}

#[test]
fn a_list_that_a_constructor_keeps_is_shared_both_ways() {
    check(
        r#"import java.util.*;
        class A {
            final List<String> log;
            A(List<String> log) { this.log = log; }
            void run() {
                log.add("ran");                        // in
            }
            static void show(List<String> list) {}
            static int f() {
                List<String> log = new ArrayList<>(), other = new ArrayList<>();
                new A(log).run();
                other.add("x");                        // out
                show(other);                           // out
                show(log);                             // out
                int size = log.size();
                return size;                           // criterion
            }
        }"#,
    );
}

#[test]
fn aliases_pass_through_casts_patterns_and_switches() {
    check(
        "import java.util.*;
        class A { int f(List<Integer> list, List<Integer> other, int k) {
            Object hidden = list;
            ((List<Integer>) hidden).add(1);                           // in
            var picked = switch (k) { default -> list; };
            picked.add(2);                                             // in
            switch (list) {
                case ArrayList<Integer> array -> array.add(3);         // in
                default -> other.add(4);                               // out
            }
            return list.size();                                        // criterion
        } }",
    );
}

#[test]
fn a_loop_sees_changes_to_its_array_and_a_stream_makes_none() {
    check(
        "class A { int f(int[] cells, java.util.List<Integer> list) {
            list.stream().filter(x -> x > 0).count();  // out
            int sum = list.size();
            for (int cell : cells) {
                sum += cell;
                cells[1] = 9;                          // in
            }
            return sum;                                // criterion
        } }",
    );
}
