//! `slicerank-slicer` on stored extractions.

use std::path::Path;
use std::process::Command;

use artifact::asg::Asg;
use artifact::dictionary::{Dictionary, SourceFile};
use artifact::graph::{EdgeKind, Eoosdg};
use artifact::{Artifact, Digest};

use crate::passes::graph;

/// Four statements on the lines 1 to 4 of `p/A.java`, beside an empty `q/A.java`.
fn extract(folder: &Path, origin: &str) {
    let origin = Digest::of(origin.as_bytes());
    let file = |path: &str, nodes| SourceFile { path: path.into(), lines: 9, nodes, ..SourceFile::default() };
    let files = vec![file("p/A.java", 0..4), file("q/A.java", 4..4)].into();
    Dictionary { origin, files, ..Dictionary::default() }.save(&folder.join("dictionary.bin")).unwrap();
    let graph = graph(4, &[(1, EdgeKind::Data, 3), (0, EdgeKind::MethodOverridden, 2)]);
    Eoosdg { origin, graph }.save(&folder.join("eoosdg.bin")).unwrap();
}

/// The slice, or else the message of exit code 2.
fn slice(folder: &Path, arguments: &str) -> Result<Asg, String> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_slicerank-slicer"));
    let output = command.current_dir(folder).args(arguments.split(' ')).args(["-o", "asg.bin"]).output().unwrap();
    if output.status.success() {
        return Ok(Asg::load(&folder.join("asg.bin")).unwrap());
    }
    assert_eq!(output.status.code(), Some(2));
    assert!(!folder.join("asg.bin").exists());
    Err(String::from_utf8(output.stderr).unwrap())
}

#[test]
fn the_slice_keeps_the_ids_of_the_whole_graph() {
    let folder = tempfile::tempdir().unwrap();
    extract(&folder.path().join("new"), "one");
    for file in ["p/A.java", "./p/A.java", "src/main/java/p/A.java", "p\\A.java"] {
        let asg = slice(folder.path(), &format!("new --at {file}:2")).unwrap();
        assert_eq!(asg.eoosdg_ids.raw, [1, 3]);
        assert_eq!(asg.criterion, [0usize]);
        assert_eq!(asg.graph.edges, graph(2, &[(0, EdgeKind::Data, 1)]).edges);
    }
}

#[test]
fn a_bad_location_is_refused_with_its_remedy() {
    let folder = tempfile::tempdir().unwrap();
    extract(&folder.path().join("new"), "one");
    for (location, message) in [
        ("A.java:2", "A.java may mean p/A.java or q/A.java (give more of the path)"),
        ("r/a.java:2", "has no file r/a.java (did you mean p/A.java?)"),
        ("p/A.java:6", "has no statement or declaration on that line (the nearest is on line 4)"),
        ("p/A.java:10", "has only 9 lines"),
        ("p/A.java:0", "write FILE:LINE"),
        ("p/A.java", "write FILE:LINE"),
    ] {
        let error = slice(folder.path(), &format!("new --at {location}")).unwrap_err();
        assert!(error.contains(message), "{location}: {error}");
    }
}

#[test]
fn a_dictionary_and_a_graph_of_two_extractions_are_refused() {
    let folder = tempfile::tempdir().unwrap();
    let (old, new) = (folder.path().join("old"), folder.path().join("new"));
    extract(&old, "one");
    extract(&new, "other");
    std::fs::copy(new.join("eoosdg.bin"), old.join("eoosdg.bin")).unwrap();
    let error = slice(folder.path(), "new --old old").unwrap_err();
    assert!(error.contains("dictionary.bin and old/eoosdg.bin come from different extractions"), "{error}");
}
