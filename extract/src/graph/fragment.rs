//! The part of the graph that one file makes, with its own numbering and loose ends.

use artifact::graph::{Edge, EdgeKind, NameId, Node, NodeId, NodeKind};
use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::index::{Port, Role, Target};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum End {
    Node(NodeId),
    Port(Port),
}

impl From<NodeId> for End {
    fn from(node: NodeId) -> Self {
        Self::Node(node)
    }
}

impl From<Port> for End {
    fn from(port: Port) -> Self {
        Self::Port(port)
    }
}

#[derive(Default)]
pub struct Fragment {
    pub nodes: IndexVec<NodeId, Node>,
    pub names: IndexVec<NameId, &'static str>,
    /// By address: nearly all names are interned, and linking merges the rest.
    name_ids: FxHashMap<(usize, usize), NameId>,
    /// Edges between the fragment's own nodes. Values stay within one member along these.
    pub edges: Vec<Edge>,
    pub links: Vec<(End, End, EdgeKind)>,
    pub filled: Vec<(Port, NodeId)>,
    /// Nodes whose parent is in another fragment.
    pub adopted: Vec<(NodeId, Port)>,
}

impl Fragment {
    /// An implicit node with no place in any file.
    pub fn add(&mut self, kind: NodeKind, name: &'static str, parent: Option<NodeId>) -> NodeId {
        let name = *self.name_ids.entry((name.as_ptr().addr(), name.len())).or_insert_with(|| self.names.push(name));
        self.nodes.push(Node { kind, name, file: None, line: 0, end_line: 0, parent, implicit: true })
    }

    pub fn edge(&mut self, from: impl Into<End>, to: impl Into<End>, kind: EdgeKind) {
        match (from.into(), to.into()) {
            (End::Node(from), End::Node(to)) if from == to => {}
            (End::Node(from), End::Node(to)) => self.edges.push(Edge { from, to, kind }),
            (from, to) => self.links.push((from, to, kind)),
        }
    }

    /// Lets calls to `overridden` reach a method or lambda, given the ends that it has for its roles.
    pub fn dispatch(&mut self, overridden: &Target, overrider: impl IntoIterator<Item = (Role, impl Into<End>)>) {
        for (role, end) in overrider {
            let end = end.into();
            // The receiver picks the override.
            if role == Role::Entry {
                self.edge(overridden.port(Role::This), end, EdgeKind::Control);
            }
            if !matches!(role, Role::In(position) | Role::Out(position) if position >= overridden.arity) {
                self.pass(end, overridden, role, Side::Callee);
            }
        }
    }

    /// Joins `end` to the port that `target` has for a role, in the direction in which that role's values go.
    pub fn pass(&mut self, end: impl Into<End>, target: &Target, role: Role, side: Side) {
        let (towards_callee, kind) = match role {
            Role::Entry => (true, EdgeKind::PolymorphicCall),
            Role::Exposed | Role::Kept(_) => (true, EdgeKind::ReadWrite),
            Role::Fault => (false, EdgeKind::Control),
            Role::In(_) if target.is_generic(role) => (true, EdgeKind::GenericIn),
            Role::Result if target.is_generic(role) => (false, EdgeKind::GenericOut),
            Role::This | Role::In(_) => (true, EdgeKind::ParameterIn),
            Role::Result | Role::Exception | Role::Out(_) => (false, EdgeKind::ParameterOut),
        };
        if towards_callee == (side == Side::Caller) {
            self.edge(end, target.port(role), kind);
        } else {
            self.edge(target.port(role), end, kind);
        }
    }
}

/// Where an end stands, as seen from a method.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Caller,
    Callee,
}

impl Role {
    /// The kind and name of the node that a method has for this role, where the source gives it no name.
    pub fn node(self) -> (NodeKind, &'static str) {
        match self {
            Self::Entry => (NodeKind::Method, ""),
            Self::This => (NodeKind::FormalIn, "this"),
            Self::In(_) => (NodeKind::FormalIn, "argument"),
            Self::Result => (NodeKind::FormalOut, "result"),
            Self::Exception => (NodeKind::FormalOut, "exception"),
            Self::Out(_) => (NodeKind::FormalOut, "state"),
            Self::Fault => (NodeKind::Store, "fault"),
            Self::Exposed => (NodeKind::Store, "exposed"),
            Self::Kept(_) => (NodeKind::Store, "kept"),
        }
    }
}
