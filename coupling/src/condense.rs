//! Each cycle becomes one vertex: the strongly connected components of Tarjan (1972), found without recursion.

use artifact::Adjacency;
use artifact::graph::Graph;

/// The graph of the components.
pub struct Dag {
    /// How many nodes each component has.
    pub sizes: Vec<u32>,
    /// `(from, to)`, each once, ascending in `from`, and `from > to`.
    pub edges: Vec<(u32, u32)>,
}

impl Dag {
    /// Every edge is turned round, and so is the numbering.
    pub fn reversed(&self) -> Self {
        let mirror = |component| self.sizes.len() as u32 - 1 - component;
        let mut edges: Vec<_> = self.edges.iter().map(|&(from, to)| (mirror(to), mirror(from))).collect();
        edges.sort_unstable_by_key(|&(from, _)| from);
        Self { sizes: self.sizes.iter().rev().copied().collect(), edges }
    }
}

const NONE: u32 = u32::MAX;

/// Also gives each node's component.
pub fn condense(graph: &Graph) -> (Dag, Vec<u32>) {
    let nodes = graph.nodes.len();
    let successors = Adjacency::new(nodes, graph.edges.iter().rev().map(|edge| (edge.from.index(), edge.to.raw())));
    let mut search = Search {
        successors: &successors,
        dag: Dag { sizes: Vec::new(), edges: Vec::new() },
        component_of: vec![NONE; nodes],
        stack: Vec::new(),
        stack_position: vec![NONE; nodes],
        last_source: Vec::new(),
    };
    for root in 0..nodes as u32 {
        if search.stack_position[root as usize] == NONE {
            search.explore(root);
        }
    }
    (search.dag, search.component_of)
}

struct Search<'a> {
    successors: &'a Adjacency<u32>,
    dag: Dag,
    component_of: Vec<u32>,
    /// The visited nodes that have no component yet. A node's position here serves as its number of discovery.
    stack: Vec<u32>,
    stack_position: Vec<u32>,
    /// For each component, the last one that got an edge to it.
    last_source: Vec<u32>,
}

struct Visit<'a> {
    position: u32,
    /// The lowest position on the stack that the node is known to reach.
    lowest: u32,
    untried: std::slice::Iter<'a, u32>,
}

impl<'a> Search<'a> {
    fn explore(&mut self, root: u32) {
        let mut path = vec![self.enter(root)];
        while let Some(visit) = path.last_mut() {
            match visit.untried.next().map(|&next| next as usize) {
                Some(next) if self.stack_position[next] == NONE => path.push(self.enter(next as u32)),
                Some(next) if self.component_of[next] == NONE => {
                    visit.lowest = visit.lowest.min(self.stack_position[next])
                }
                Some(_) => {}
                None => {
                    let Visit { position, lowest, .. } = *visit;
                    path.pop();
                    match path.last_mut() {
                        Some(caller) if lowest < position => caller.lowest = caller.lowest.min(lowest),
                        _ => self.close_component(position as usize),
                    }
                }
            }
        }
    }

    fn enter(&mut self, node: u32) -> Visit<'a> {
        let position = self.stack.len() as u32;
        self.stack.push(node);
        self.stack_position[node as usize] = position;
        Visit { position, lowest: position, untried: self.successors.of(node as usize).iter() }
    }

    fn close_component(&mut self, position: usize) {
        let (component, members) = (self.dag.sizes.len() as u32, &self.stack[position..]);
        self.dag.sizes.push(members.len() as u32);
        self.last_source.push(component);
        members.iter().for_each(|&member| self.component_of[member as usize] = component);
        for &next in members.iter().flat_map(|&member| self.successors.of(member as usize)) {
            let target = self.component_of[next as usize];
            if std::mem::replace(&mut self.last_source[target as usize], component) != component {
                self.dag.edges.push((component, target));
            }
        }
        self.stack.truncate(position);
    }
}
