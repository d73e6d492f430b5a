//! `jacoco/report.xml` is as JaCoCo 0.8.12 wrote it for `TriangleTest#sidesMustMeet` of `data/shapes/old`.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;

use slicerank_artifact::covered::{NodeCoverage, Nodes};
use slicerank_artifact::table::{Sheet, Value};

use crate::{assert_refused, read};

const REPORT: &str = include_str!("jacoco/report.xml");
/// The test runs both constructors until `Triangle`'s throws.
const LINES: &str = "shapes/Shape.java:6 shapes/Shape.java:7 shapes/Shape.java:8 shapes/Triangle.java:10 \
                     shapes/Triangle.java:11 shapes/Triangle.java:9";

/// As `test: file:line file:line`.
fn covered(files: &[(&str, &[u8])]) -> Result<Vec<String>, String> {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }
    let sheet =
        Sheet::load(folder.path()).map_err(|error| error.to_string().replace(folder.path().to_str().unwrap(), "in"))?;
    let mut tests = BTreeMap::<_, BTreeSet<_>>::new();
    for row in &sheet.rows {
        let [Value::Text(test), Value::Text(file), Value::Whole(line)] = &row[..] else { panic!("{row:?}") };
        assert!(tests.entry(test).or_default().insert(format!("{file}:{line}")));
    }
    let tests = tests.into_iter().map(|(test, lines)| format!("{test}: {}", Vec::from_iter(lines).join(" ")));
    Ok(tests.collect())
}

#[test]
fn a_test_is_named_by_its_file_or_its_folder_and_covers_the_lines_that_ran_even_in_part() {
    let report = REPORT.as_bytes();
    let files = [
        ("p.B#two/site/jacoco.xml", report),
        ("p.B#two/site/index.html", b"<html>"),
        ("module/p.A#one.XML", report),
        ("._p.A#one.xml", b"\0"),
    ];
    assert_eq!(covered(&files).unwrap(), [format!("p.A#one: {LINES}"), format!("p.B#two: {LINES}")]);
}

#[test]
fn groups_the_unnamed_package_and_other_encodings() {
    let report = "\u{feff}<report><group name='m'><package name=''><sourcefile name='Größe.java'>\r\n\
                  <line nr='3' ci='1'/><line nr='4' ci='0'/></sourcefile></package></group></report>";
    let bytes: Vec<_> = report.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(covered(&[("t.xml", &bytes)]).unwrap(), ["t: Größe.java:3"]);
}

#[test]
fn what_is_not_one_whole_report_for_each_test_is_refused() {
    let report = REPORT.as_bytes();
    let of = |xml: &str| covered(&[("t.xml", xml.as_bytes())]);
    assert_refused(covered(&[("t.exec", b"")]), "in holds no XML file");
    assert_refused(covered(&[("jacoco.xml", report)]), "in/jacoco.xml is named after no test");
    assert_refused(covered(&[("a/t.xml", report), ("b/t.xml", report)]), "in/a/t.xml and in/b/t.xml are both");
    assert_refused(of(""), "in/t.xml:1: the file has no <report>");
    assert_refused(of("\n<testsuite/>"), "in/t.xml:2: the outermost element is <testsuite>");
    assert_refused(of(REPORT.strip_suffix("</report>").unwrap()), "in/t.xml:1: the report is cut off");
    assert_refused(of(&REPORT.repeat(2)), "in/t.xml:1: a second report");
    assert_refused(of(&REPORT.replace("<line ", "<none ")), "in/t.xml:1: the report has no lines");
    assert_refused(of(&REPORT.replace("ci=\"3\"", "ci=\"x\"")), "in/t.xml:1: ci=\"x\" is not a whole number");
    assert_refused(read(REPORT, |path| NodeCoverage::load(path, Nodes::Named, |_| false)), "input is one XML file");
}
