//! The three passes, against a traversal that repeats until nothing is added.

use std::collections::BTreeSet;

use artifact::graph::EdgeKind::{self, *};
use artifact::graph::{Edge, Graph, Node, NodeId, NodeKind};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use slicerank_slicer::{NodeSet, Slicer};

pub fn graph(nodes: usize, edges: &[(usize, EdgeKind, usize)]) -> Graph {
    let node = |line| Node {
        kind: NodeKind::Statement,
        name: 0.into(),
        file: Some(0.into()),
        line,
        end_line: line,
        parent: None,
        implicit: false,
    };
    Graph {
        files: vec!["p/A.java".to_owned()].into(),
        names: vec![String::new()].into(),
        nodes: (1..=nodes as u32).map(node).collect(),
        edges: edges.iter().map(|&(from, kind, to)| Edge { from: from.into(), to: to.into(), kind }).collect(),
    }
}

fn ids(set: &NodeSet) -> BTreeSet<usize> {
    (0..set.len()).filter(|&node| set[node]).collect()
}

fn closure(mut set: BTreeSet<usize>, steps: impl Iterator<Item = (usize, usize)> + Clone) -> BTreeSet<usize> {
    while let Some((_, next)) = steps.clone().find(|(from, to)| set.contains(from) && !set.contains(to)) {
        set.insert(next);
    }
    set
}

fn graphs() -> impl Strategy<Value = (usize, Vec<(usize, EdgeKind, usize)>, BTreeSet<usize>)> {
    (1..40usize).prop_flat_map(|nodes| {
        let edge = (0..nodes, prop::sample::select(EdgeKind::ALL), 0..nodes);
        (Just(nodes), prop::collection::vec(edge, 0..nodes * 2), prop::collection::btree_set(0..nodes, 0..3))
    })
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(2016), failure_persistence: None, ..ProptestConfig::with_cases(2000) })]

    #[test]
    fn each_pass_is_the_closure_over_its_edges((nodes, edges, criterion) in graphs()) {
        let without = |barred: &'static [EdgeKind]| edges.iter().filter(move |(_, kind, _)| !barred.contains(kind));
        let q1 = closure(criterion.clone(), without(&[MethodOverridden]).map(|&(from, _, to)| (from, to)));
        let ascending = without(&[PolymorphicCall, InheritedMembership, ParameterOut, GenericOut]);
        let q2 = closure(q1.clone(), ascending.map(|&(from, _, to)| (to, from)));
        let q3 = closure(q2, without(&[ParameterIn, GenericIn]).map(|&(from, _, to)| (to, from)));

        let criterion: Vec<_> = criterion.into_iter().map(NodeId::new).collect();
        let slicer = Slicer::new(&graph(nodes, &edges));
        prop_assert_eq!((ids(&slicer.forward(&criterion)), ids(&slicer.slice(&criterion))), (q1, q3));
    }
}

#[test]
fn descending_into_a_callee_does_not_climb_to_its_other_caller() {
    let [own_argument, other_argument, formal_in, formal_out, own_result] = [0, 1, 2, 3, 4];
    let edges = [
        (own_argument, ParameterIn, formal_in),
        (other_argument, ParameterIn, formal_in),
        (formal_in, Data, formal_out),
        (formal_out, ParameterOut, own_result),
        (own_argument, Summary, own_result),
    ];
    let slice = Slicer::new(&graph(5, &edges)).slice(&[own_result.into()]);
    assert_eq!(ids(&slice), [own_argument, formal_in, formal_out, own_result].into());
}

#[test]
fn a_cycle_of_a_million_nodes_needs_no_stack() {
    let nodes = 1_000_000;
    let edges: Vec<_> = (0..nodes).map(|node| (node, Data, (node + 1) % nodes)).collect();
    let slice = Slicer::new(&graph(nodes, &edges)).slice(&[7.into()]);
    assert!(slice.iter().all(|&is_in| is_in));
}
