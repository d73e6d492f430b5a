//! Which lines of the old version cover the nodes of the new one.

use artifact::asg::Asg;
use artifact::graph::NodeKind;

use crate::versions::Version::{New, Old};
use crate::versions::extract;

const SOURCE: &str = "
+// The lines of the new version are one further down, and two from the inserted statement on.
 class A {
     int total;
     int add(String text) {
         try {
             total += Integer.parseInt(text);
         } catch (NumberFormatException e) {
+            total = 0;
             return -1;
         }
         return total;
     }
     int unrelated() { return 0; }
 }";

/// Of the first node of this kind on a line of the new version.
fn witnesses(asg: &Asg, kind: NodeKind, line: u32) -> Vec<(u32, u32)> {
    let node = asg.graph.nodes.position(|node| node.kind == kind && node.line == line).unwrap();
    let own = asg.witnesses.iter().filter(|witness| witness.node == node);
    own.map(|witness| (witness.lines.first, witness.lines.last)).collect()
}

#[test]
fn every_kind_of_node_is_covered_by_old_lines() {
    let asg = slicer::between(&extract(SOURCE, Old), &extract(SOURCE, New));
    assert_eq!(witnesses(&asg, NodeKind::Package, 0), [(1, 12)]);
    assert_eq!(witnesses(&asg, NodeKind::Class, 2), [(1, 12)]);
    assert_eq!(witnesses(&asg, NodeKind::Field, 3), [(2, 2), (5, 5), (7, 7), (9, 9)]);
    assert_eq!(witnesses(&asg, NodeKind::Method, 4), [(3, 10)]);
    assert_eq!(witnesses(&asg, NodeKind::FormalIn, 4), [(3, 10)]);
    assert_eq!(witnesses(&asg, NodeKind::Call, 6), [(5, 5)]);
    // The `catch` and the new statement were reached by the runs that reached `return -1`.
    assert_eq!(witnesses(&asg, NodeKind::Statement, 7), [(7, 7)]);
    assert_eq!(witnesses(&asg, NodeKind::Statement, 8), [(7, 7)]);
    assert_eq!(witnesses(&asg, NodeKind::Statement, 11), [(9, 9)]);
}

#[test]
fn a_named_line_is_a_change_to_the_statement_that_holds_it() {
    let source = "
 class A {
     static final int LIMIT = 3;
     int f(int n) {
         int least = Math.min(n,
             LIMIT);
         return least;
     }
 }";
    let program = extract(source, New);
    let touched = |line| {
        let asg = slicer::at(&program, &[format!("A.java:{line}").parse().unwrap()]).unwrap();
        assert!(asg.changes.changes.iter().all(|change| change.description.ends_with("uses what is named")));
        let lines = asg.changes.changes.iter().flat_map(|change| change.affects.lines());
        lines.map(|lines| (lines.first, lines.last)).collect::<Vec<_>>()
    };
    assert_eq!(touched(5), [(4, 5)]);
    assert_eq!(touched(6), [(6, 6)]);
    assert!(touched(2).contains(&(4, 5)));
}
