//! A study of two made-up subjects, whose figures are worked out by hand.

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use artifact::Artifact;
use artifact::acc::Acc;
use artifact::asg::Asg;
use artifact::coverage::{Coverage, Outcome, TestRun, Trace};
use artifact::dictionary::Dictionary;
use artifact::mutants::Mutants;

/// The tests are `a`, `b` and `c`, and a letter stands for one.
const ORDERS: [(&str, &str); 7] = [
    ("safe,paper", "cba"),
    ("safe,impact", "abc"),
    ("safe,impact/without-time", "bac"),
    ("safe,ceiling", "abc"),
    ("safe,ceiling/real-faults", "cab"),
    ("slice,anc", "abc"),
    ("slice,paper", "cba"),
];

/// Each change is its rows of `faults.csv` and of `real-faults.csv`.
fn subject(folder: &Path, seconds: [f64; 3], changes: &[(&str, &str)]) {
    let recording = |seconds: [f64; 3]| {
        let run = |(name, seconds): (&str, f64)| TestRun {
            name: name.into(),
            outcome: Outcome::Passed,
            seconds,
            trace: Trace::default(),
        };
        Coverage { tests: ["a", "b", "c"].into_iter().zip(seconds).map(run).collect(), ..Coverage::default() }
    };
    recording([99.0; 3]).save(&folder.join("coverage.bin")).unwrap();
    recording(seconds).save(&folder.join("timing.bin")).unwrap();
    Dictionary::default().save(&folder.join("old/dictionary.bin")).unwrap();
    Mutants::default().save(&folder.join("mutants.bin")).unwrap();
    let orders = ORDERS.iter().flat_map(|(name, tests)| tests.chars().map(move |test| format!("{name},{test}\n")));
    let orders: String = orders.collect();
    for (index, (mutants, real)) in changes.iter().enumerate() {
        let change = folder.join(format!("changes/{index}"));
        Asg::default().save(&change.join("asg.bin")).unwrap();
        Acc::default().save(&change.join("acc.bin")).unwrap();
        fs::write(change.join("wacc.csv"), "node,weight\n").unwrap();
        fs::write(change.join("orders.csv"), format!("selection,strategy,test\n{orders}")).unwrap();
        fs::write(change.join("faults.csv"), format!("fault,test\n{mutants}")).unwrap();
        fs::write(change.join("real-faults.csv"), format!("fault,test\n{real}")).unwrap();
    }
}

fn study(folder: &Path, arguments: &str) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_slicerank-evaluate"));
    command.args(["study", "-o", "out"]).args(arguments.split(' ')).current_dir(folder).output().unwrap()
}

#[test]
fn changes_count_alike_in_a_subject_and_subjects_alike_in_a_pool() {
    let folder = tempfile::tempdir().unwrap();
    let changes = [("f,a\ng,b\n", ""), ("h,a\nmissed,z\nsurvivor,\n", ""), ("survivor,\n", "itself,c\n")];
    subject(&folder.path().join("one"), [1.0, 2.0, 5.0], &changes);
    subject(&folder.path().join("two"), [1.0, 9.0, 10.0], &[("f,a\n", "")]);
    let output = study(folder.path(), "one two --tuned-on one");
    assert!(output.status.success(), "{output:?}");
    let text = |name| fs::read_to_string(folder.path().join("out").join(name)).unwrap();

    let summary = text("summary.csv");
    let rows: Vec<_> = summary.lines().collect();
    assert_eq!(
        rows[0],
        "subject,strategy,changes,faults,missed,first_failure_position,first_failure_seconds,apfd,apfdc"
    );
    // The two changes: positions 1.5 and 1, seconds 2 and 1, APFD 2/3 and 5/12, APFDc 13.5/16 and 7.5/16.
    assert_eq!(rows[2], "one,impact,2,4,1,1.250000,1.500000,0.541667,0.656250");
    assert_eq!(rows[9], "one/real-faults,ceiling,1,1,0,1.000000,5.000000,0.833333,0.687500");
    assert_eq!(rows.len(), 10, "{summary}");

    // The paper's order waits 7.75 s against 1.5 s in `one`, and 20 s against 1 s in `two`.
    let comparisons = text("comparisons.csv");
    for (scope, figures) in
        [("tuned-on", "2,2,0,5.166667"), ("held-out", "1,1,0,20.000000"), ("all", "3,3,0,10.165300")]
    {
        let row = format!("\n{scope},safe,impact,paper,first_failure_seconds,{figures},");
        assert!(comparisons.contains(&row), "{row} is not in {comparisons}");
    }
    assert!(comparisons.contains("\nall,safe,impact,impact/without-time,apfd,"), "{comparisons}");
    assert!(text("table5.csv").contains("\none,0,0,0,3,3,6,0,3.0,3.0,"));
    for figure in ["table5.svg", "figure3.svg", "figure5.svg", "figure6.svg", "figure7.svg", "figure8.svg"] {
        assert!(text(figure).contains("\ntwo") && !text(figure).contains("NaN"), "{figure}");
    }
}

#[test]
fn a_study_that_would_give_wrong_figures_is_refused() {
    let refuses = |spoil: fn(&Path) -> std::io::Result<()>, message: &str| {
        let folder = tempfile::tempdir().unwrap();
        subject(&folder.path().join("one"), [1.0; 3], &[("", ""), ("", "")]);
        spoil(&folder.path().join("one")).unwrap();
        let output = study(folder.path(), "one");
        let printed = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.code() == Some(2) && printed.contains(message), "{printed}");
        assert!(!folder.path().join("out").exists());
    };
    refuses(
        |one| fs::write(one.join("changes/1/orders.csv"), "selection,strategy,test\nsafe,paper,a\n"),
        "changes/0 have other strategies",
    );
    refuses(|one| fs::remove_file(one.join("changes/1/orders.csv")), "changes/1 has no orders.csv");
    refuses(|one| fs::copy(one.join("coverage.bin"), one.join("timing.bin")).map(drop), "the same recording");
}
