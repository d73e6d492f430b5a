use artifact::asg::Asg;
use artifact::graph::{Edge, EdgeKind, Graph, Node, NodeKind};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use slicerank_coupling::measure;

mod naive;

fn slice(nodes: usize, edges: impl IntoIterator<Item = (usize, usize)>) -> Asg {
    let node = Node {
        kind: NodeKind::Statement,
        name: 0.into(),
        file: None,
        line: 0,
        end_line: 0,
        parent: None,
        implicit: false,
    };
    let edges = edges.into_iter().map(|(from, to)| Edge { from: from.into(), to: to.into(), kind: EdgeKind::Data });
    let graph = Graph {
        names: vec![String::new()].into(),
        nodes: vec![node; nodes].into(),
        edges: edges.collect(),
        ..Graph::default()
    };
    Asg { graph, eoosdg_ids: (0..nodes as u32).collect(), ..Asg::default() }
}

fn check_against_traversals(asg: &Asg, every: usize) {
    let (traversals, acc) = (naive::Traversals::new(&asg.graph), measure(asg));
    for node in (0..asg.graph.nodes.len()).step_by(every) {
        assert_eq!(acc.raw[node], traversals.acc(node), "node {node}");
    }
}

fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..ProptestConfig::default() }
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn small_graphs_with_cycles_agree_with_traversals(nodes in 1..40usize, edges in vec((0..40usize, 0..40usize), 0..70)) {
        check_against_traversals(&slice(nodes, edges.into_iter().map(|(from, to)| (from % nodes, to % nodes))), 1);
    }
}

proptest! {
    #![proptest_config(ProptestConfig { max_shrink_iters: 0, ..seeded(6) })]

    /// Short steps, a few of them backward, make many small components, before, after and beside two large rings.
    #[test]
    fn graphs_of_many_blocks_agree_with_traversals(steps in vec((0..9000usize, 0..60usize), 9000..20000)) {
        let steps = steps.into_iter().map(|(from, step)| (from + 5, from + step));
        let ring = |start: usize, size: usize| (0..size).map(move |at| (start + at, start + (at + 1) % size));
        check_against_traversals(&slice(9100, steps.chain(ring(3000, 1500)).chain(ring(6000, 1100))), 37);
    }
}

#[test]
fn a_node_on_a_cycle_counts_once_and_the_mean_is_over_all_nodes() {
    let acc = measure(&slice(5, [(0, 1), (1, 0), (1, 2), (3, 2)]));
    assert_eq!(acc.raw.raw, [0.5, 0.5, 0.75, 0.25, 0.0]);
    assert_eq!(acc.mean, 0.4);
}

#[test]
fn slices_of_one_node_or_none_have_no_coupling() {
    assert_eq!(measure(&slice(1, [(0, 0)])).raw.raw, [0.0]);
    assert_eq!(measure(&slice(0, [])).mean, 0.0);
}

#[test]
fn a_long_cycle_does_not_overflow_the_stack() {
    let nodes = 200_000;
    let acc = measure(&slice(nodes, (0..nodes).map(|node| (node, (node + 1) % nodes))));
    assert_eq!(acc.raw.raw, vec![1.0; nodes]);
}
