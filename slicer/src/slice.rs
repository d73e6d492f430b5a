//! The hierarchical decomposition slice of Panda, Munjal and Mohapatra (2016), in time linear in the graph.

use artifact::graph::{EdgeKind, Graph, NodeId};
use index_vec::IndexVec;

/// Whether each node of the graph belongs to a set.
pub type NodeSet = IndexVec<NodeId, bool>;

/// Each set holds the one before it, and the last is the slice.
#[derive(Debug)]
pub struct Passes {
    /// Q1: what depends on the criterion.
    pub forward: NodeSet,
    /// Q2: what that depends on, in its own method and in its callers.
    pub ascending: NodeSet,
    /// Q3: and in the methods that those call.
    pub descending: NodeSet,
}

pub struct Slicer {
    successors: Adjacency,
    predecessors: Adjacency,
}

impl Slicer {
    pub fn new(graph: &Graph) -> Self {
        Self { successors: Adjacency::new(graph, false), predecessors: Adjacency::new(graph, true) }
    }

    pub fn passes(&self, criterion: &[NodeId]) -> Passes {
        let forward = self.forward(criterion);
        let ascending = self.ascend(forward.clone());
        let descending = self.descend(ascending.clone());
        Passes { forward, ascending, descending }
    }

    /// The two backward passes alone: all that `nodes` depend on.
    pub fn backward(&self, nodes: &[NodeId]) -> NodeSet {
        self.descend(self.ascend(self.set_of(nodes)))
    }

    pub fn forward(&self, nodes: &[NodeId]) -> NodeSet {
        self.successors.close(self.set_of(nodes), &[EdgeKind::MethodOverridden])
    }

    pub fn successors(&self, node: NodeId) -> &[(NodeId, EdgeKind)] {
        self.successors.of(node)
    }

    pub fn predecessors(&self, node: NodeId) -> &[(NodeId, EdgeKind)] {
        self.predecessors.of(node)
    }

    fn ascend(&self, set: NodeSet) -> NodeSet {
        use EdgeKind::*;
        self.predecessors.close(set, &[PolymorphicCall, InheritedMembership, ParameterOut, GenericOut])
    }

    fn descend(&self, set: NodeSet) -> NodeSet {
        self.predecessors.close(set, &[EdgeKind::ParameterIn, EdgeKind::GenericIn])
    }

    fn set_of(&self, nodes: &[NodeId]) -> NodeSet {
        let mut set = NodeSet::from(vec![false; self.successors.starts.len() - 1]);
        nodes.iter().for_each(|&node| set[node] = true);
        set
    }
}

pub(crate) fn members(set: &NodeSet) -> impl Iterator<Item = NodeId> {
    set.iter_enumerated().filter_map(|(node, &is_member)| is_member.then_some(node))
}

/// The neighbours of all nodes in one array.
struct Adjacency {
    starts: Vec<u32>,
    neighbours: Vec<(NodeId, EdgeKind)>,
}

impl Adjacency {
    fn new(graph: &Graph, is_reversed: bool) -> Self {
        let edges = graph.edges.iter().map(|edge| match is_reversed {
            false => (edge.from, (edge.to, edge.kind)),
            true => (edge.to, (edge.from, edge.kind)),
        });
        let mut starts = vec![0u32; graph.nodes.len() + 1];
        edges.clone().for_each(|(node, _)| starts[node.index()] += 1);
        // Each entry is first its node's end, and counts down to its start.
        (1..starts.len()).for_each(|index| starts[index] += starts[index - 1]);
        let mut neighbours = vec![(NodeId::new(0), EdgeKind::Control); graph.edges.len()];
        for (node, neighbour) in edges {
            starts[node.index()] -= 1;
            neighbours[starts[node.index()] as usize] = neighbour;
        }
        Self { starts, neighbours }
    }

    fn of(&self, node: NodeId) -> &[(NodeId, EdgeKind)] {
        &self.neighbours[self.starts[node.index()] as usize..self.starts[node.index() + 1] as usize]
    }

    fn close(&self, mut set: NodeSet, barred: &[EdgeKind]) -> NodeSet {
        let barred = barred.iter().fold(0u32, |mask, &kind| mask | 1 << kind as u32);
        let mut pending: Vec<_> = members(&set).collect();
        while let Some(node) = pending.pop() {
            for &(next, kind) in self.of(node) {
                if barred & 1 << kind as u32 == 0 && !std::mem::replace(&mut set[next], true) {
                    pending.push(next);
                }
            }
        }
        set
    }
}
