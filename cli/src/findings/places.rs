//! The slice as people read it. A *place* is a declaration or a statement, with the calls and parameters in it:
//! `sum += tile.area();` is one place, and four nodes.

use artifact::graph::{Graph, NodeId, NodeKind};
use index_vec::IndexVec;

pub struct Places {
    /// For each node, the node that stands for its place.
    pub of: IndexVec<NodeId, NodeId>,
    /// For each node, the nearest declaration around it.
    pub declared_in: IndexVec<NodeId, Option<NodeId>>,
}

impl Places {
    pub fn new(graph: &Graph) -> Self {
        let mut places = Self { of: IndexVec::new(), declared_in: IndexVec::new() };
        for (id, node) in graph.nodes.iter_enumerated() {
            let around = node.parent.map(|parent| places.of[parent]);
            let is_in_a_statement = around
                .map(|place| graph.nodes[place])
                .is_some_and(|place| !is_declaration(place.kind) && (place.line..=place.end_line).contains(&node.line));
            let stands_alone = match node.kind {
                // A library's method has a node under each call.
                kind if is_declaration(kind) => {
                    node.file.is_some() || around.is_none_or(|place| graph.nodes[place].file.is_none())
                }
                NodeKind::Statement => !node.implicit,
                // A slice may hold a call without its statement.
                NodeKind::Call | NodeKind::Lambda => !node.implicit && !is_in_a_statement,
                _ => false,
            };
            places.of.push(around.filter(|_| !stands_alone).unwrap_or(id));
            let declaration = |place: NodeId| match is_declaration(graph.nodes[place].kind) {
                true => Some(place),
                false => places.declared_in[place],
            };
            places.declared_in.push(around.and_then(declaration));
        }
        places
    }

    pub fn all(&self) -> impl Iterator<Item = NodeId> {
        self.of.iter_enumerated().filter(|&(node, &place)| node == place).map(|(node, _)| node)
    }
}

fn is_declaration(kind: NodeKind) -> bool {
    matches!(kind, NodeKind::Package | NodeKind::Class | NodeKind::Field | NodeKind::Method)
}
