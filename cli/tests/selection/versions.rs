//! Two versions of some files in one text. A line `=== PATH` starts a file. In its first column, `-` marks a line
//! that only the old version has, and `+` one that only the new version has.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use slicer::Extraction;

#[derive(Clone, Copy, PartialEq)]
pub enum Version {
    Old,
    New,
}

/// By path. A version lacks a file of which it has no line. Text without `===` is `A.java`.
pub fn files(text: &str, version: Version) -> BTreeMap<String, String> {
    let (mut files, mut path) = (BTreeMap::<_, String>::new(), "A.java");
    let (own, foreign) = if version == Version::Old { ('-', '+') } else { ('+', '-') };
    for line in text.trim_start_matches('\n').trim_end_matches(' ').lines() {
        if let Some(next) = line.strip_prefix("=== ") {
            path = next;
        } else if !line.starts_with(foreign) {
            *files.entry(path.to_owned()).or_default() +=
                &format!("{}\n", line.strip_prefix([own, ' ']).unwrap_or(line));
        }
    }
    files
}

pub fn write(files: &BTreeMap<String, String>, folder: &Path) {
    for (path, content) in files {
        let path = folder.join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }
}

/// Folders named `root…` are source roots of their own.
pub fn extract(text: &str, version: Version) -> Extraction {
    let (folder, files) = (tempfile::tempdir().unwrap(), files(text, version));
    write(&files, folder.path());
    let root =
        |path: &String| folder.path().join(path.split('/').next().filter(|top| top.starts_with("root")).unwrap_or(""));
    let mut roots: Vec<_> = files.keys().map(root).collect();
    roots.dedup();
    let mut options = extract::Options::default();
    options.jdk = extract::find_jdk();
    let extracted = extract::extract(&roots, &options).unwrap();
    Extraction { dictionary: extracted.dictionary, graph: extracted.eoosdg.graph }
}

/// The numbers of the lines that end in `// MARK`.
pub fn marked(source: &str, mark: &str) -> Vec<u32> {
    let is_marked =
        |line: &str| line.rsplit_once("// ").is_some_and(|(_, marks)| marks.split(' ').any(|found| found == mark));
    (1..).zip(source.lines()).filter(|(_, line)| is_marked(line)).map(|(number, _)| number).collect()
}
