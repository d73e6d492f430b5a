//! A small slice and its coverage, made without Java.

use artifact::asg::{Asg, OldFile, OldLines, Witness};
use artifact::coverage::{Coverage, Outcome, Source, TestRun, Trace};
use artifact::graph::{Edge, EdgeKind, Graph, Node, NodeKind};
use artifact::{Artifact, Digest};
use tempfile::TempDir;

use crate::{printed, run};

pub const AWKWARD_NAME: &str = "=\"<a>\" & \\N\u{c}";

/// Package `p` (id 10) holds class `A` (20) with methods `f` (30) and `g` (50). `f` has one statement (40), the change.
pub fn slice() -> Asg {
    let rows = [
        (NodeKind::Package, "p", 0, None),
        (NodeKind::Class, "A", 2, Some(0)),
        (NodeKind::Method, "f", 3, Some(1)),
        (NodeKind::Statement, AWKWARD_NAME, 4, Some(2)),
        (NodeKind::Method, "g", 6, Some(1)),
    ];
    let mut graph = Graph { files: vec!["p/A.java".to_owned()].into(), ..Graph::default() };
    for (kind, name, line, parent) in rows {
        let (name, file, parent) =
            (graph.names.push(name.into()), (line > 0).then_some(0.into()), parent.map(usize::into));
        let to = graph.nodes.push(Node { kind, name, file, line, end_line: line, parent, implicit: false });
        let kind = if kind == NodeKind::Statement { EdgeKind::Control } else { EdgeKind::Membership };
        graph.edges.extend(parent.map(|from| Edge { from, to, kind }));
    }
    let witnesses = vec![Witness { node: 3.into(), lines: OldLines { file: 0.into(), first: 4, last: 4 } }];
    let eoosdg_ids = vec![10, 20, 30, 40, 50].into();
    let mut asg = Asg { graph, eoosdg_ids, criterion: vec![3.into()], witnesses, ..Asg::default() };
    asg.changes.old_files.push(OldFile {
        path: "p/A.java".into(),
        jvm_path: "p/A.java".into(),
        digest: Digest::of(b"old"),
    });
    asg
}

pub fn coverage(source: &[u8]) -> Coverage {
    let trace = Trace { lines: vec![(0.into(), vec![4])], ..Trace::default() };
    Coverage {
        sources: vec![Source { jvm_path: "p/A.java".into(), digest: Some(Digest::of(source)) }].into(),
        tests: vec![TestRun { name: "p.ATest#f".into(), outcome: Outcome::Passed, seconds: 0.5, trace }],
        ..Coverage::default()
    }
}

pub const COUPLING: &str = "slicerank-coupling asg.bin -o acc.bin";
pub const CLUSTER: &str = "slicerank-cluster acc.bin -o wacc.csv";
pub const PRIORITIZE: &str =
    "slicerank-prioritize --wacc wacc.csv --coverage coverage.bin --asg asg.bin --strategy paper -o suite.csv";
pub const EVALUATE: &str =
    "slicerank-evaluate --faults faults.csv suite.csv --coverage coverage.bin --asg asg.bin -o metrics.csv";

/// A folder in which every stage from coupling on has run.
pub fn folder() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    slice().save(&folder.path().join("asg.bin")).unwrap();
    coverage(b"old").save(&folder.path().join("coverage.bin")).unwrap();
    std::fs::write(folder.path().join("faults.csv"), "fault,test\nfault,p.ATest#f\n").unwrap();
    for stage in [COUPLING, CLUSTER, PRIORITIZE, EVALUATE] {
        printed(run(folder.path(), stage));
    }
    folder
}
