use slicerank_artifact::faults::{Fault, Faults};
use slicerank_artifact::metrics::{self, Metrics};
use slicerank_artifact::suite::{RankedTest, Suite, TestWeight};

use crate::{read, written};

const AWKWARD: [&str; 11] = ["=1+1", "+a", "-a", "@a", "'=a", "'a", " a", "a,b;c", "\"a\"", "a\"b", "größe→形"];

#[test]
fn text_that_a_spreadsheet_would_run_is_guarded() {
    let fault = Fault { name: "=SUM(A1)".into(), found_by: ["@T".into(), "T-1".into()].into() };
    let bytes = written(|path| Faults { faults: vec![fault] }.save(path));
    assert_eq!(String::from_utf8(bytes).unwrap(), "fault,test\n'=SUM(A1),'@T\n'=SUM(A1),T-1\n");
}

#[test]
fn a_suite_keeps_any_text() {
    let weight = TestWeight { critical: 3, moderate: 4, weak: 5 };
    let test = |name: &str| RankedTest {
        priority: 1,
        name: name.into(),
        weight,
        seconds: Some(1.25),
        reason: format!("{name}\r\nmore"),
    };
    let suite = Suite { tests: AWKWARD.map(test).into() };
    assert_eq!(read(written(|path| suite.save(path)), Suite::load), Ok(suite));
    assert_eq!(read(written(|path| Suite::default().save(path)), Suite::load), Ok(Suite::default()));
}

#[test]
fn faults_keep_those_that_no_test_finds() {
    let found = Fault { name: "found".into(), found_by: AWKWARD.map(String::from).into() };
    let faults = Faults { faults: vec![Fault { name: "hidden".into(), found_by: [].into() }, found] };
    assert_eq!(read(written(|path| faults.save(path)), |path| Faults::load(path, |_| false)), Ok(faults));
}

#[test]
fn a_metric_that_is_undefined_is_an_empty_cell() {
    let suites = [Metrics { suite: "paper".into(), tests: 6, faults: 8, apfd: Some(0.625), ..Metrics::default() }];
    assert!(written(|path| metrics::save(path, &suites)).ends_with(b"\npaper,6,8,0,0.625000,,,0,,\n"));
}
