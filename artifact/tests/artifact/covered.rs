use std::path::Path;

use slicerank_artifact::asg::{Asg, OldFile, OldLines, Witness};
use slicerank_artifact::coverage::{Coverage, Outcome, Scope, Source, TestRun, Trace};
use slicerank_artifact::covered::{NodeCoverage, Nodes};
use slicerank_artifact::wacc::Wacc;
use slicerank_artifact::{Artifact, Digest};

use crate::{assert_refused, read, written};

/// Node 0 is a method on lines 3 to 6 of `p/A.java`, nodes 1 and 2 are on its line 4, and node 3 is on its line 6.
/// Node 4 is on line 4 of `q/A.java`, and node 5 cannot be covered.
fn slice() -> Asg {
    let witness = |(node, (file, first, last)): (usize, (usize, u32, u32))| Witness {
        node: node.into(),
        lines: OldLines { file: file.into(), first, last },
    };
    let witnesses =
        [(0, 3, 6), (0, 4, 4), (0, 4, 4), (0, 6, 6), (1, 4, 4)].into_iter().enumerate().map(witness).collect();
    let mut asg = Asg { eoosdg_ids: (10..16).collect(), witnesses, ..Asg::default() };
    let file = |path: &str| OldFile { path: path.into(), jvm_path: path.into(), digest: Digest::of(path.as_bytes()) };
    asg.changes.old_files = vec![file("p/A.java"), file("q/A.java")].into();
    asg
}

/// As `test: 0 1`.
fn covered(bytes: impl AsRef<[u8]>) -> Result<Vec<String>, String> {
    let asg = slice();
    let coverage = read(bytes, |path| NodeCoverage::load(path, Nodes::InSlice(&asg, Path::new("asg.bin")), |_| false))?;
    let lines = coverage.tests.iter().map(|test| {
        let mut nodes: Vec<_> = test.groups.iter().flat_map(|&group| &coverage.groups[group]).collect();
        nodes.sort();
        nodes.iter().fold(format!("{}:", test.name), |line, node| format!("{line} {node}"))
    });
    Ok(lines.collect())
}

fn trace(lines: &[u32], scopes: &[usize]) -> Trace {
    Trace {
        lines: vec![(0.into(), lines.to_vec())],
        scopes: scopes.iter().map(|&id| id.into()).collect(),
        ..Trace::default()
    }
}

fn recording(jvm_path: &str, content: &str) -> Vec<u8> {
    let test = |name: &str, trace| TestRun { name: name.into(), outcome: Outcome::Passed, seconds: 0.0, trace };
    let scope = |trace| Scope { description: String::new(), trace };
    let coverage = Coverage {
        sources: vec![Source { jvm_path: jvm_path.into(), digest: Some(Digest::of(content.as_bytes())) }].into(),
        scopes: vec![scope(trace(&[], &[1])), scope(trace(&[6], &[0]))].into(),
        tests: vec![
            test("direct", trace(&[4, 5], &[])),
            test("outside", trace(&[2, 7], &[])),
            test("user", trace(&[], &[0])),
            TestRun { outcome: Outcome::Skipped, ..test("disabled", trace(&[4], &[0])) },
        ],
        ..Coverage::default()
    };
    written(|path| coverage.save(path))
}

#[test]
fn a_recorded_test_covers_what_its_lines_and_its_scopes_witness_unless_it_was_skipped() {
    assert_eq!(
        covered(recording("p/A.java", "p/A.java")).unwrap(),
        ["direct: 0 1 2", "outside:", "user: 0 3", "disabled:"]
    );
}

#[test]
fn a_recording_of_other_sources_is_refused() {
    let start = "input does not belong to asg.bin:";
    assert_refused(
        covered(recording("p/A.java", "edited")),
        &format!("{start} it was recorded on another version of p/A.java"),
    );
    assert_refused(covered(recording("r/B.java", "")), &format!("{start} they have no source file in common"));
}

#[test]
fn a_table_names_files_from_any_folder_but_not_ambiguously() {
    let table = "test,file,line\na,src/main/java/p/A.java,6\nb,C:\\work\\q\\A.java,4\nb,Other.java,4\n";
    assert_eq!(covered(table).unwrap(), ["a: 0 3", "b: 4"]);
    assert_refused(
        covered("test,file,line\na,A.java,4\n"),
        "input does not belong to asg.bin: A.java could be p/A.java or q/A.java",
    );
    assert_refused(covered("test,file,line\na,B.java,4\n"), "input does not belong to asg.bin: none of its files");
}

#[test]
fn a_table_or_a_matrix_names_nodes_by_the_ids_that_users_see() {
    assert_eq!(covered("test,node\na,11\na,11\na,15\nb,99\n").unwrap(), ["a: 1 5", "b:"]);
    assert_eq!(covered(",a,b\n11,X,\n15,X,\n99,,X\n").unwrap(), ["a: 1 5", "b:"]);
    assert_eq!(covered(",11,15,99\na,1,1,0\nb,0,0,1\n").unwrap(), ["a: 1 5", "b:"]);
}

#[test]
fn a_node_may_be_spelled_as_a_spreadsheet_or_a_header_does() {
    assert_eq!(covered("test,node\na,11.0\n").unwrap(), ["a: 1"]);
    let wacc = read("node,weight\n7,1\nf_in,2\nx,3\n", Wacc::load).unwrap();
    let groups = |table: &str| {
        let coverage = read(table, |path| NodeCoverage::load(path, Nodes::Weighted(&wacc), |_| false)).unwrap();
        coverage.tests.iter().map(|test| test.groups.len()).collect::<Vec<_>>()
    };
    assert_eq!(groups("test,7.0,F_IN,OTHER\na,1,1,1\nb,0,1,1\n"), [2, 1]);
    assert_eq!(groups("test,node\na,x\nb,X\n"), [1, 0]);
}
