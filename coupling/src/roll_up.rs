//! Equations 7 to 9: a method, class or package takes the mean over itself and its members.

use artifact::graph::{Node, NodeId, NodeKind};
use index_vec::IndexVec;

/// A node is a member of the nearest method, class or package around it, however deeply it is nested there.
pub fn roll_up(nodes: &IndexVec<NodeId, Node>, raw: &IndexVec<NodeId, f64>) -> IndexVec<NodeId, f64> {
    let has_members = |node: NodeId| matches!(nodes[node].kind, NodeKind::Method | NodeKind::Class | NodeKind::Package);
    let mut owners: IndexVec<NodeId, Option<NodeId>> = IndexVec::with_capacity(nodes.len());
    for node in nodes {
        owners.push(node.parent.and_then(|parent| if has_members(parent) { Some(parent) } else { owners[parent] }));
    }
    let mut values = raw.clone();
    let mut terms = vec![1u32; nodes.len()];
    // Members have higher ids, so each is final before its owner is.
    for node in nodes.indices().rev() {
        values[node] /= f64::from(terms[node.index()]);
        if let Some(owner) = owners[node] {
            values[owner] += values[node];
            terms[owner.index()] += 1;
        }
    }
    values
}

#[cfg(test)]
mod tests {
    use NodeKind::*;

    use super::*;

    /// Each node is its kind, its parent and its raw value.
    fn rolled_up(rows: &[(NodeKind, Option<usize>, f64)]) -> Vec<f64> {
        let node = |&(kind, parent, _): &(NodeKind, Option<usize>, f64)| Node {
            kind,
            name: 0.into(),
            file: None,
            line: 0,
            end_line: 0,
            parent: parent.map(NodeId::new),
            implicit: false,
        };
        roll_up(&rows.iter().map(node).collect(), &rows.iter().map(|row| row.2).collect()).raw
    }

    #[test]
    fn the_papers_raw_values_roll_up_to_its_equations_12_and_13() {
        let flow = |nodes: u32| f64::from(nodes) / 32.0;
        let values = rolled_up(&[
            (Class, None, flow(24)),         // 24
            (Field, Some(0), flow(17)),      // 25
            (Field, Some(0), flow(17)),      // 26
            (Method, Some(0), flow(19)),     // 27
            (FormalIn, Some(3), flow(25)),   // f3
            (FormalIn, Some(3), flow(25)),   // f4
            (Statement, Some(3), flow(25)),  // 29
            (Statement, Some(3), flow(25)),  // 30
            (FormalOut, Some(3), flow(24)),  // f27_1_out
            (FormalOut, Some(3), flow(24)),  // f27_2_out
            (Method, Some(0), flow(27)),     // 33
            (FormalOut, Some(10), flow(29)), // f3_out
            (Statement, Some(10), flow(29)), // 34
        ]);
        assert_eq!(format!("{:.4} {:.4} {:.4}", values[3], values[10], values[0]), "0.7455 0.8854 0.6887");
    }

    #[test]
    fn nested_statements_lambdas_and_stores_count_once_each_for_their_method() {
        let values = rolled_up(&[
            (Method, None, 0.0),
            (Statement, Some(0), 0.25),
            (Lambda, Some(1), 0.5),
            (Statement, Some(2), 0.75),
            (Store, Some(2), 1.0),
        ]);
        assert_eq!(values, [0.5, 0.25, 0.5, 0.75, 1.0]);
    }

    #[test]
    fn a_local_class_is_one_member_of_its_method_and_packages_take_updated_values() {
        let values = rolled_up(&[
            (Package, None, 0.0),
            (Class, Some(0), 0.5),
            (Method, Some(1), 0.0),
            (Statement, Some(2), 0.25),
            (Class, Some(3), 0.0),
            (Field, Some(4), 1.0),
        ]);
        assert_eq!(values, [0.1875, 0.375, 0.25, 0.25, 0.5, 1.0]);
    }
}
