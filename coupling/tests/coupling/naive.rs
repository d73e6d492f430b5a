//! ACC by its definition: one traversal forward and one backward for each node.

use artifact::graph::Graph;

pub struct Traversals {
    successors: Vec<Vec<u32>>,
    predecessors: Vec<Vec<u32>>,
}

impl Traversals {
    pub fn new(graph: &Graph) -> Self {
        let mut successors = vec![Vec::new(); graph.nodes.len()];
        let mut predecessors = successors.clone();
        for edge in &graph.edges {
            successors[edge.from.index()].push(edge.to.raw());
            predecessors[edge.to.index()].push(edge.from.raw());
        }
        Self { successors, predecessors }
    }

    pub fn acc(&self, node: usize) -> f64 {
        let (outflow, inflow) = (reached(&self.successors, node), reached(&self.predecessors, node));
        let coupled = (0..outflow.len()).filter(|&other| other != node && (outflow[other] || inflow[other])).count();
        if coupled == 0 { 0.0 } else { coupled as f64 / (outflow.len() - 1) as f64 }
    }
}

fn reached(neighbours: &[Vec<u32>], start: usize) -> Vec<bool> {
    let mut reached = vec![false; neighbours.len()];
    let mut pending = vec![start as u32];
    while let Some(node) = pending.pop() {
        let is_new = |next: &&u32| !std::mem::replace(&mut reached[**next as usize], true);
        pending.extend(neighbours[node as usize].iter().filter(is_new));
    }
    reached
}
