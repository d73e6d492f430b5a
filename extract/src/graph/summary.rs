//! Summary edges, by the worklist of Reps, Horwitz, Sagiv and Rosay (1994), and the stores of arguments.
//!
//! We differ: paths are followed forwards, for all the parameters of a method at once, as one word of bits.
//! Parameters whose ids are 64 apart share a bit, which can only add edges.
//!
//! A field is one node, so a backward pass can reach `this.x = x` in a setter without having come through a call of
//! it, and the last pass may not climb to callers. So a parameter that reaches the heap gets a store: its arguments
//! lead there, and it leads on to the field.

use artifact::Adjacency;
use artifact::graph::{Edge, EdgeKind, Graph, Node, NodeId, NodeKind};
use index_vec::{IndexVec, index_vec};
use rayon::prelude::*;

use super::link::sort_and_dedup;

/// `inner_edges` is as in [`super::link::Linked`].
pub fn add_summaries(graph: &mut Graph, inner_edges: usize) {
    let (inner, links) = graph.edges.split_at(inner_edges);
    let (successors, passes) = rayon::join(|| Successors::new(graph.nodes.len(), inner), || Passes::new(graph, links));
    let (reached, mut summaries) = propagate(graph, &successors, &passes);
    // A call that may also run a library's code has its summary edges already.
    summaries.retain(|edge| !successors.of(edge.from).contains(edge));
    let (stores, mut store_edges) = stores(graph, links, &reached);
    rayon::join(|| sort_and_dedup(&mut summaries), || sort_and_dedup(&mut store_edges));
    graph.nodes.extend(stores);
    graph.edges.extend(summaries.into_iter().chain(store_edges));
}

fn bit(formal: NodeId) -> u64 {
    1 << (formal.raw() % 64)
}

fn is_input(edge: &&Edge) -> bool {
    matches!(edge.kind, EdgeKind::ParameterIn | EdgeKind::GenericIn)
}

struct Successors<'g> {
    starts: Vec<u32>,
    edges: &'g [Edge],
}

impl<'g> Successors<'g> {
    fn new(nodes: usize, sorted: &'g [Edge]) -> Self {
        let mut starts = Vec::with_capacity(nodes + 1);
        for (position, edge) in sorted.iter().enumerate() {
            starts.resize(edge.from.index() + 1, position as u32);
        }
        starts.resize(nodes + 1, sorted.len() as u32);
        Self { starts, edges: sorted }
    }

    fn of(&self, node: NodeId) -> &'g [Edge] {
        &self.edges[self.starts[node.index()] as usize..self.starts[node.index() + 1] as usize]
    }
}

/// The parameter edges. An overridden method counts as a call of each override, with its formals as the actuals.
struct Passes {
    /// By the parent of the actual, which is the call, sorted by the formal.
    inputs: Adjacency<(NodeId, NodeId)>,
    /// The actuals, by formal.
    outputs: Adjacency<NodeId>,
}

impl Passes {
    fn new(graph: &Graph, links: &[Edge]) -> Self {
        let call_of = |edge: &Edge| graph.nodes[edge.from].parent.unwrap_or(edge.from).index();
        let mut inputs: Vec<_> =
            links.iter().filter(is_input).map(|edge| (call_of(edge), (edge.to, edge.from))).collect();
        inputs.par_sort_unstable();
        let outputs = links.iter().filter(|edge| matches!(edge.kind, EdgeKind::ParameterOut | EdgeKind::GenericOut));
        Self {
            inputs: Adjacency::new(graph.nodes.len(), inputs.iter().copied()),
            outputs: Adjacency::new(graph.nodes.len(), outputs.map(|edge| (edge.from.index(), edge.to))),
        }
    }

    /// The pairs of a formal of `procedure` and its actual at `call`.
    fn between(&self, graph: &Graph, call: NodeId, procedure: NodeId) -> impl Iterator<Item = (NodeId, NodeId)> {
        let all = self.inputs.of(call.index());
        let from_here = &all[all.partition_point(|&(formal, _)| formal < procedure)..];
        from_here.iter().copied().take_while(move |&(formal, _)| graph.nodes[formal].parent == Some(procedure))
    }
}

/// For each node the parameters that reach it, and the summary edges.
fn propagate(graph: &Graph, successors: &Successors, passes: &Passes) -> (IndexVec<NodeId, u64>, Vec<Edge>) {
    let mut reached: IndexVec<NodeId, u64> = index_vec![0; graph.nodes.len()];
    let mut summaries: Vec<Edge> = Vec::new();
    // The summaries from each node, as a list threaded through `summaries` by their positions from 1.
    let (mut latest, mut earlier): (IndexVec<NodeId, u32>, Vec<u32>) = (index_vec![0; graph.nodes.len()], Vec::new());
    let formals = graph.nodes.iter_enumerated().filter(|(_, node)| node.kind == NodeKind::FormalIn);
    let mut pending: Vec<(NodeId, u64)> = formals.map(|(formal, _)| (formal, bit(formal))).rev().collect();
    while let Some((node, bits)) = pending.pop() {
        let fresh = bits & !reached[node];
        if fresh == 0 {
            continue;
        }
        reached[node] |= fresh;
        let carries = |edge: &&Edge| matches!(edge.kind, EdgeKind::Control | EdgeKind::Data | EdgeKind::Summary);
        let found = std::iter::successors(latest[node].checked_sub(1), |&at| earlier[at as usize].checked_sub(1));
        let next = successors.of(node).iter().filter(carries).chain(found.map(|at| &summaries[at as usize]));
        pending.extend(next.filter(|edge| fresh & !reached[edge.to] != 0).map(|edge| (edge.to, fresh)));

        for &output in passes.outputs.of(node.index()) {
            let (Some(call), Some(procedure)) = (graph.nodes[output].parent, graph.nodes[node].parent) else {
                continue;
            };
            for (_, input) in passes.between(graph, call, procedure).filter(|&(formal, _)| fresh & bit(formal) != 0) {
                // All the overrides of one method would repeat the same few edges.
                let mut known =
                    std::iter::successors(latest[input].checked_sub(1), |&at| earlier[at as usize].checked_sub(1));
                if !known.any(|at| summaries[at as usize].to == output) {
                    summaries.push(Edge { from: input, to: output, kind: EdgeKind::Summary });
                    earlier.push(std::mem::replace(&mut latest[input], summaries.len() as u32));
                    pending.push((output, reached[input]));
                }
            }
        }
    }
    (reached, summaries)
}

fn stores(graph: &Graph, links: &[Edge], reached: &IndexVec<NodeId, u64>) -> (Vec<Node>, Vec<Edge>) {
    let mut procedure_of: IndexVec<NodeId, Option<NodeId>> = IndexVec::with_capacity(graph.nodes.len());
    for node in &graph.nodes {
        let is_procedure = |parent: NodeId| matches!(graph.nodes[parent].kind, NodeKind::Method | NodeKind::Lambda);
        procedure_of.push(
            node.parent.and_then(|parent| if is_procedure(parent) { Some(parent) } else { procedure_of[parent] }),
        );
    }
    let actuals =
        Adjacency::new(graph.nodes.len(), links.iter().filter(is_input).map(|edge| (edge.to.index(), edge.from)));
    let writes = links.iter().filter(|edge| edge.kind == EdgeKind::ReadWrite && reached[edge.from] != 0);
    let mut pending: Vec<(NodeId, NodeId)> = writes.map(|edge| (edge.from, edge.to)).collect();
    let mut store_of: IndexVec<NodeId, u32> = index_vec![0; graph.nodes.len()];
    let (mut stores, mut edges) = (Vec::new(), Vec::new());
    let this = graph.names.position(|name| name == "this");
    while let Some((writer, place)) = pending.pop() {
        let around = std::iter::successors(procedure_of[writer], |&inner| procedure_of[inner]);
        let is_formal = |&id: &NodeId| graph.nodes.get(id).is_some_and(|node| node.kind == NodeKind::FormalIn);
        let formals = around.flat_map(|procedure| (1..).map(move |offset| procedure + offset).take_while(is_formal));
        // All objects of a class share its field nodes, so the receiver is not followed.
        for formal in
            formals.filter(|&formal| reached[writer] & bit(formal) != 0 && Some(graph.nodes[formal].name) != this)
        {
            if actuals.of(formal.index()).is_empty() {
                continue;
            }
            if store_of[formal] == 0 {
                let store = graph.nodes.next_idx() + stores.len();
                store_of[formal] = store.raw();
                stores.push(Node { kind: NodeKind::Store, implicit: true, ..graph.nodes[formal] });
                for &actual in actuals.of(formal.index()) {
                    edges.push(Edge { from: actual, to: store, kind: EdgeKind::ReadWrite });
                    pending.push((actual, store));
                }
            }
            if store_of[formal] != place.raw() {
                edges.push(Edge { from: NodeId::from_raw(store_of[formal]), to: place, kind: EdgeKind::ReadWrite });
            }
        }
    }
    (stores, edges)
}
