//! The orders of the study, on a slice that is written by hand.

use artifact::asg::{Asg, OldLines, Witness};
use artifact::covered::NodeCoverage;
use artifact::faults::{Fault, Faults};
use artifact::graph::{Edge, EdgeKind, Node, NodeKind};
use artifact::wacc::{Weight, Weights};
use slicerank_prioritize::{Comparison, Impact};

use crate::impact::{edits, recording, test, trace};

/// Line 1 has changed. Its value goes straight to `near`, through line 2 to an assertion of `checks`, and to `blocked`
/// through a line that this test never ran. `apart` covers the slice but not the change.
fn slice() -> Asg {
    use NodeKind::*;
    let nodes = [
        (Statement, "changed", 1, None),
        (Statement, "between", 2, None),
        (Method, "near", 10, None),
        (Statement, "", 10, Some(2)),
        (Method, "checks", 20, None),
        (Call, "assertEquals", 20, Some(4)),
        (ActualIn, "actual", 20, Some(5)),
        (Method, "blocked", 30, None),
        (Call, "assertTrue", 30, Some(7)),
        (ActualIn, "condition", 30, Some(8)),
    ];
    let mut asg = Asg { criterion: vec![0.into()], changes: edits(&[1]), ..Asg::default() };
    for (kind, name, line, parent) in nodes {
        let (name, parent) = (asg.graph.names.push(name.into()), parent.map(|parent: usize| parent.into()));
        let node = asg.graph.nodes.push(Node { kind, name, file: None, line, end_line: line, parent, implicit: false });
        asg.witnesses.push(Witness { node, lines: OldLines { file: 0.into(), first: line, last: line } });
    }
    let edge = |(from, to): (usize, usize)| Edge { from: from.into(), to: to.into(), kind: EdgeKind::Data };
    asg.graph.edges = [(0, 3), (0, 1), (1, 6), (1, 9)].map(edge).into();
    asg
}

#[test]
fn the_study_scores_the_order_of_the_daily_commands_and_variants_that_follow_the_graph() {
    let tests = vec![
        test("T#near", 1.3, trace(&[1, 10], &[])),
        test("T#checks", 1.6, trace(&[1, 2, 20], &[])),
        test("T#blocked", 1.0, trace(&[1, 30], &[])),
        test("T#apart", 1.0, trace(&[2], &[])),
    ];
    let (asg, recording) = (slice(), recording(Vec::new(), tests));
    let weights = Weights::from(vec![Some(Weight::Weak); asg.graph.nodes.len()]);
    let found_by = |test: &str| Faults { faults: vec![Fault { name: "f".into(), found_by: [test.into()].into() }] };
    let comparison = Comparison {
        asg: &asg,
        recording: &recording,
        coverage: &NodeCoverage::of_recording(&recording, &asg),
        by_kmeans: &weights,
        by_thresholds: &weights,
        mutants: &found_by("T#checks"),
        real_faults: &found_by("T#near"),
        seed: 0,
    };
    let orders = comparison.orders();
    let safe =
        |strategy| &orders.iter().find(|order| order.selection == "safe" && order.strategy == strategy).unwrap().tests;

    let daily = Impact::new(&asg.changes, &recording).suite().tests.into_iter().map(|test| test.name);
    assert_eq!(*safe("impact"), daily.collect::<Vec<_>>());
    for order in &orders {
        assert_eq!(order.tests.len(), if order.selection == "safe" { 3 } else { 4 }, "{order:?}");
    }
    for (strategy, first) in [
        ("impact", "T#blocked"),
        ("impact/with-distance", "T#near"),
        ("impact/with-assertions", "T#checks"),
        ("paper", "T#checks"),
        ("paper/without-slice", "T#blocked"),
        ("ceiling", "T#checks"),
        ("ceiling/real-faults", "T#near"),
    ] {
        assert_eq!(safe(strategy)[0], first, "{strategy}");
    }
}
