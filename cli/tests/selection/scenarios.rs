//! Changes that fool simpler selectors, held against the tests that really fail after them.
//!
//! A scenario is a file in the form of `versions`, headed by a comment and by lines `run TEST` and `skip TEST`.
//! Each has packages of its own, so all of a folder make one project, which is recorded and changed once.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::process::Command;

use quick_xml::events::Event;

use crate::versions::{Version, files, write};

struct Scenario {
    name: String,
    head: String,
    text: String,
}

impl Scenario {
    fn expected(&self, verb: &str) -> impl Iterator<Item = &str> {
        self.head.lines().filter_map(move |line| line.strip_prefix(verb)?.strip_prefix(' '))
    }

    fn declares(&self, test: &str) -> bool {
        self.text.contains(&format!("package {};", test.split('.').next().unwrap()))
    }
}

fn scenarios(folder: &Path) -> Vec<Scenario> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let read = |path: std::path::PathBuf| {
        let mut head = fs::read_to_string(&path).unwrap();
        let text = head.split_off(head.find("=== ").unwrap());
        Scenario { name: path.file_stem().unwrap().to_string_lossy().into(), head, text }
    };
    paths.filter(|path| path.extension().is_some_and(|extension| extension == "txt")).map(read).collect()
}

fn run(project: &Path, program: &str, arguments: &[&str]) -> String {
    let output = Command::new(program).args(arguments).current_dir(project).output().unwrap();
    let (printed, errors) = (String::from_utf8(output.stdout).unwrap(), String::from_utf8_lossy(&output.stderr));
    // Recording exits with 1 if a test fails, as one does on purpose.
    assert!(
        output.status.success() || (arguments == ["record"] && output.status.code() == Some(1)),
        "{printed}{errors}"
    );
    printed
}

/// From plain Maven. A failure of a whole class is `pkg.Class#`.
fn failing_tests(project: &Path) -> BTreeSet<String> {
    fs::remove_dir_all(project.join("target")).unwrap();
    run(project, "mvn", &["-q", "test", "-Dmaven.test.failure.ignore"]);
    let mut failing = BTreeSet::new();
    let reports = fs::read_dir(project.join("target/surefire-reports")).unwrap().map(|entry| entry.unwrap().path());
    for report in reports.filter(|path| path.extension().is_some_and(|extension| extension == "xml")) {
        let text = fs::read_to_string(report).unwrap();
        let (mut reader, mut current) = (quick_xml::Reader::from_str(&text), String::new());
        loop {
            match reader.read_event().unwrap() {
                Event::Start(tag) | Event::Empty(tag) => {
                    let attribute = |name| tag.try_get_attribute(name).unwrap().unwrap().value.into_owned();
                    match tag.name().as_ref() {
                        "testcase" => {
                            let method = attribute("name");
                            current =
                                format!("{}#{}", attribute("classname"), method.split(['(', '[']).next().unwrap());
                        }
                        "failure" | "error" => _ = failing.insert(current.clone()),
                        _ => {}
                    }
                }
                Event::Eof => break,
                _ => {}
            }
        }
    }
    failing
}

fn check(folder: &str) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/selection").join(folder);
    let (scenarios, scratch) = (scenarios(&folder), tempfile::tempdir().unwrap());
    let (project, slicerank) = (scratch.path(), env!("CARGO_BIN_EXE_slicerank"));
    let all: String = scenarios.iter().map(|scenario| &*scenario.text).collect();
    let (old, new) = (files(&all, Version::Old), files(&all, Version::New));
    fs::copy(folder.join("pom.xml"), project.join("pom.xml")).unwrap();
    write(&old, project);
    run(project, slicerank, &["record"]);
    old.keys().filter(|path| !new.contains_key(*path)).for_each(|path| fs::remove_file(project.join(path)).unwrap());
    write(&new, project);
    let selected: BTreeSet<_> = run(project, slicerank, &["select"]).lines().map(String::from).collect();

    let failing = failing_tests(project);
    let is_selected = |test: &str| match test.ends_with('#') {
        true => selected.iter().any(|name| name.starts_with(test)),
        false => selected.contains(test),
    };
    let mut faults = Vec::new();
    for scenario in &scenarios {
        let broken = failing.iter().map(String::as_str).filter(|test| scenario.declares(test));
        let needed: BTreeSet<_> = scenario.expected("run").chain(broken).collect();
        if needed.is_empty() && scenario.expected("skip").next().is_none() {
            faults.push(format!("{}: no test fails, so it shows nothing", scenario.name));
        }
        let missed = needed.into_iter().filter(|test| !is_selected(test)).map(|test| ("missed", test));
        let needless = scenario.expected("skip").filter(|test| is_selected(test)).map(|test| ("needless", test));
        faults.extend(missed.chain(needless).map(|(fault, test)| format!("{}: {fault} {test}", scenario.name)));
    }
    assert!(!failing.is_empty() && faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn no_failing_test_is_missed_in_plain_java() {
    check("plain");
}

#[test]
#[ignore = "downloads Spring, Jackson and Mockito"]
fn no_failing_test_is_missed_behind_a_library() {
    check("libraries");
}
