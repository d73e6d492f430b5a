//! What counts as changed. The criterion must have nodes on the lines marked `changed`, and on no others.

use std::collections::BTreeSet;

use artifact::changes::Touch;

use crate::versions::Version::{New, Old};
use crate::versions::{extract, files, marked};

#[track_caller]
fn check(text: &str) {
    let asg = slicer::between(&extract(text, Old), &extract(text, New));
    let written = asg.criterion.iter().filter(|&&node| !asg.graph.nodes[node].implicit);
    let found: BTreeSet<_> =
        written.filter_map(|&node| Some((asg.graph.file(node)?, asg.graph.nodes[node].line))).collect();
    let sources = files(text, New);
    let expected = sources.iter().flat_map(|(path, source)| {
        let path = if path.starts_with("root") { path.split_once('/').unwrap().1 } else { path };
        marked(source, "changed").into_iter().map(move |line| (path, line))
    });
    let expected: BTreeSet<_> = expected.collect();
    let (missing, extra): (Vec<_>, Vec<_>) =
        (expected.difference(&found).collect(), found.difference(&expected).collect());
    assert!(missing.is_empty() && extra.is_empty(), "missing: {missing:?}, extra: {extra:?}");
    assert_eq!(asg.changes.is_empty(), asg.criterion.is_empty());
}

#[test]
fn comments_layout_and_order_of_methods_are_no_change() {
    check(
        "
-class A { int f(int n) { if (n > 0) return (1); return 2; } void g() { java.util.List<String> all; } }
+import java.util.List;
+/** Text. */
+class A {
+    void g() { List<String> all; }
+    @SuppressWarnings(\"all\") int f(final int n) {
+        if (n > 0) { return 1; } // one
+        return 2;
+    }
+}",
    );
}

#[test]
fn several_edits_are_each_found_without_what_they_enclose() {
    check(
        "
 class A {
     int f(int n) {
         int sum = 0;
-        if (n > 0) {
+        if (n > 1) { // changed
             sum += 1;
         }
+        sum *= 2; // changed
         Runnable task = () -> {
-            System.out.println(1);
+            System.out.println(2); // changed
         };
         return sum;
     }
 }",
    );
}

#[test]
fn a_deletion_seeds_what_depended_on_it_or_else_its_container() {
    check(
        "
 class A {
     int f(int n) {
         int other = 0;
-        n = n * 2;
         return n; // changed
     }
     void g(boolean loud) {
         if (loud) { // changed
-            int unused = 1;
         }
     }
 }
 class B { // changed
-    void unused() {}
 }",
    );
}

#[test]
fn what_read_the_old_target_of_an_assignment_is_changed() {
    check(
        "
 class A {
     int f(int a, int b) {
-        a = 1;
+        b = 1; // changed
         return a; // changed
     }
 }",
    );
}

#[test]
fn a_constant_changes_its_users_through_other_constants() {
    check(
        "
=== A.java
 class A {
-    static final int BASE = 1;
+    static final int BASE = 2; // changed
     static final int OTHER = 5;
 }
=== B.java
 class B {
     static final int TWICE = A.BASE * 2; // changed
     int twice() {
         return TWICE; // changed
     }
     int other() {
         return A.OTHER;
     }
 }",
    );
}

#[test]
fn an_overload_changes_the_calls_that_it_captures() {
    check(
        "
 class A {
     static void show(Object any) {}
+    static void show(String text) {} // changed
     void f() {
         show(\"a\"); // changed
         show(1);
     }
 }",
    );
}

#[test]
fn an_import_changes_only_the_unresolved_names_that_it_could_mean() {
    check(
        "
-import one.Missing;
+import other.Missing;
+import static other.Checks.verify;
 import static other.Checks.check;
 class A {
     void f() {
         Missing.call(); // changed
         check();
     }
 }",
    );
}

#[test]
fn a_class_that_moves_to_another_file_is_no_change() {
    check(
        "
=== A.java
 class A {}
-class B { int one() { return 1; } }
=== B.java
+class B { int one() { return 1; } }",
    );
}

#[test]
fn namesakes_in_two_roots_are_told_apart() {
    check(
        "
=== root1/A.java
-class A { int f() { return 0; } }
=== root2/A.java
 class A { int f() { return 1; } }
=== root3/A.java
+class A { int f() { return 0; } }",
    );
}

#[test]
fn a_file_with_a_syntax_error_is_wholly_changed_even_if_its_bytes_are_not() {
    check(
        "
=== A.java
 class A { // changed
     int f() { // changed
         return 1 // changed
     }
 }
=== B.java
 class B {}",
    );
}

#[test]
fn a_refused_file_is_changed_only_if_its_bytes_differ() {
    let deep = format!("class A {{ int n = {}1{}; }}\n", "(".repeat(20_000), ")".repeat(20_000));
    let changes = |text: &str| slicer::changes(&extract(text, Old).dictionary, &extract(text, New).dictionary).changes;
    assert_eq!(changes(&deep), []);
    assert_eq!(changes(&format!("{deep}+// comment"))[0].affects, Touch::ALWAYS);
}

#[test]
fn an_edit_deep_in_a_long_chain_of_branches_or_constants_is_found() {
    let branches: String = (0..1500).map(|n| format!(" if (n == {n}) return {n}; else\n")).collect();
    let constants: String = (1..1500).map(|n| format!(" static final int C{n} = C{}; // changed\n", n - 1)).collect();
    let first = "-static final int C0 = 0;\n+static final int C0 = 1; // changed\n";
    check(&format!(" class A {{\n{first}{constants} int f(int n) {{\n{branches} return C1499; // changed\n }}\n }}"));
}
