//! Slices of small Java programs, with the expectation on each line: `// criterion`, `// in` or `// out`.

mod callbacks;
mod calls;
mod control;
mod data;
mod exceptions;
mod state;

use std::collections::BTreeSet;

#[track_caller]
fn check(java: &str) {
    check_with(extract::find_jdk(), java);
}

#[track_caller]
fn check_with(jdk: Option<std::path::PathBuf>, java: &str) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("A.java"), java).unwrap();
    let mut options = extract::Options::default();
    options.jdk = jdk;
    let extracted = extract::extract(&[folder.path().into()], &options).unwrap();
    assert_eq!(extracted.warnings, [""; 0]);
    let extraction = slicer::Extraction { dictionary: extracted.dictionary, graph: extracted.eoosdg.graph };

    let marked = |mark: &'static str| (1..).zip(java.lines()).filter(move |(_, text)| text.ends_with(mark));
    let criterion: Vec<_> = marked("// criterion").map(|(line, _)| format!("A.java:{line}").parse().unwrap()).collect();
    let slice = slicer::at(&extraction, &criterion).unwrap();
    let lines: BTreeSet<u32> = slice.graph.nodes.iter().map(|node| node.line).collect();

    assert!(marked("// in").count() > 0 && marked("// out").count() > 0, "say what is in and what is out");
    let missing = marked("// in").filter(|(line, _)| !lines.contains(line));
    let extra = marked("// out").filter(|(line, _)| lines.contains(line));
    let wrong: Vec<_> = missing.chain(extra).map(|(line, text)| format!("line {line}: {}", text.trim())).collect();
    assert!(wrong.is_empty(), "the slice disagrees on:\n{}", wrong.join("\n"));
}
