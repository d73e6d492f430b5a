//! Expectations stand on the Java line, after `//=`. `describe` says how they are written, and `!` forbids one.

mod describe;
mod javac;
mod limits;
mod missing;
mod programs;

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use super::Program;
use crate::bindings::Bindings;
use crate::library::{Libraries, find_jdk};
use crate::syntax::{self, ast::Unit};

static JDK: LazyLock<PathBuf> = LazyLock::new(|| find_jdk().expect("these tests need a JDK: set JAVA_HOME"));
static WITH_JDK: LazyLock<Libraries> = LazyLock::new(|| Libraries::open(Some(&JDK), &[]).unwrap());

fn parse(text: &str) -> Unit {
    let parsed = syntax::parse(text, "Main");
    assert_eq!(parsed.problem, None);
    parsed.unit
}

fn resolve(units: &[Unit], libraries: &Libraries) -> Vec<Bindings> {
    let program = Program::new(&units.iter().collect::<Vec<_>>(), libraries);
    (0..units.len()).map(|index| program.resolve(index)).collect()
}

fn check(files: &[&str]) {
    check_with(&WITH_JDK, files);
}

fn check_with(libraries: &Libraries, files: &[&str]) {
    let units: Vec<_> = files.iter().map(|text| parse(text)).collect();
    let (mut checked, mut failures) = (0, Vec::new());
    for ((text, unit), bindings) in files.iter().zip(&units).zip(resolve(&units, libraries)) {
        let facts = describe::facts(unit, &bindings);
        for (line, number) in text.lines().zip(1..) {
            let found = facts.get(&number).cloned().unwrap_or_default();
            for expected in line.split_once("//=").into_iter().flat_map(|(_, comment)| comment.split_whitespace()) {
                checked += 1;
                if found.contains(expected.trim_start_matches('!')) == expected.starts_with('!') {
                    failures.push(format!("line {number}: expected {expected}, found {found:?}\n    {}", line.trim()));
                }
            }
        }
    }
    assert!(checked > 0 && failures.is_empty(), "{checked} checked\n{}", failures.join("\n"));
}

fn on_large_stack(work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(1 << 30).spawn(work).unwrap().join().unwrap();
}

fn sample(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src/resolve/tests").join(path)
}

fn check_sample(path: &str) {
    check(&[&fs::read_to_string(sample(path)).unwrap()]);
}

#[test]
fn overloads_are_chosen_in_three_phases() {
    check_sample("java17/Overloads.java");
}

#[test]
fn type_arguments_are_inferred() {
    check_sample("java17/Generics.java");
}

#[test]
fn lambdas_and_references_take_their_types_from_targets() {
    check_sample("java17/Functions.java");
}

#[test]
fn names_mean_the_innermost_declaration() {
    check_sample("java17/Scopes.java");
}

#[test]
fn members_are_inherited_and_overridden() {
    check_sample("java17/Inheritance.java");
}

#[test]
fn statements_bind_labels_and_implied_calls() {
    check_sample("java17/Statements.java");
}

#[test]
fn patterns_take_records_apart() {
    check_sample("java25/Patterns.java");
}

#[test]
fn a_compact_file_imports_modules() {
    check_sample("java25/Main.java");
}
