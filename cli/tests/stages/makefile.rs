//! The real Makefile, with the real stages and Maven, on a copy of our example.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::time::SystemTime;

use artifact::suite::Suite;
use tempfile::TempDir;

use crate::{assert_refused, executables, printed};

const OLD: &str = "Ann's $hapes, old";
const NEW: &str = "new (größer)";
const TRIANGLE: &str = "src/main/java/shapes/Triangle.java";

/// In the order of the stages.
const ARTIFACTS: [&str; 7] =
    ["coverage.bin", "old/eoosdg.bin", "new/eoosdg.bin", "asg.bin", "acc.bin", "wacc.csv", "suite.csv"];

/// A checkout of the Makefile, with two versions of a user's project beside it.
struct Checkout(TempDir);

impl Checkout {
    fn new() -> Self {
        let (checkout, root) = (Self(tempfile::tempdir().unwrap()), Path::new(env!("CARGO_MANIFEST_DIR")).join(".."));
        let copies = [
            ("Makefile", "Makefile"),
            ("make", "make"),
            ("data", "data"),
            ("data/shapes/old", OLD),
            ("data/shapes/new", NEW),
        ];
        for (from, to) in copies {
            printed(Command::new("cp").arg("-R").arg(root.join(from)).arg(checkout.path(to)).output().unwrap());
        }
        std::os::unix::fs::symlink(executables(), checkout.path("bin")).unwrap();
        checkout
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn make(&self, arguments: &[&str]) -> Output {
        let mut make = Command::new("make");
        make.args(["-j4", "BIN=bin"])
            .args(arguments)
            .env_remove("MAKEFLAGS")
            .env_remove("MAKELEVEL")
            .env("LC_ALL", "C.UTF-8");
        make.current_dir(self.path("")).output().unwrap()
    }

    /// Which artifacts a make of the user's project writes.
    #[track_caller]
    fn remade(&self, settings: &[&str]) -> Vec<&'static str> {
        let (old, new) = (format!("OLD={OLD}"), format!("NEW={NEW}"));
        let arguments = [&[old.as_str(), &new], settings].concat();
        let (out, before) = (self.path("out/project"), dates(self.0.path()));
        printed(self.make(&arguments));
        let after = dates(self.0.path());
        let written: Vec<&PathBuf> = after.keys().filter(|path| before.get(*path) != after.get(*path)).collect();
        assert!(written.iter().all(|path| path.starts_with(&out)), "{written:?}");

        let again = printed(self.make(&arguments));
        assert!(again.contains("Nothing to be done") || again.contains("is up to date"), "{again}");
        assert_eq!(dates(self.0.path()), after);
        ARTIFACTS.into_iter().filter(|artifact| written.contains(&&out.join(artifact))).collect()
    }

    fn suite(&self, subject: &str) -> Vec<String> {
        let suite = Suite::load(&self.path("out").join(subject).join("suite.csv")).unwrap();
        suite.tests.into_iter().map(|test| test.name).collect()
    }
}

fn dates(folder: &Path) -> BTreeMap<PathBuf, SystemTime> {
    let mut found = BTreeMap::new();
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        match entry.metadata().unwrap() {
            metadata if metadata.is_dir() => found.extend(dates(&entry.path())),
            metadata => found.extend([(entry.path(), metadata.modified().unwrap())]),
        }
    }
    found
}

#[test]
fn plain_make_prints_the_order_of_the_example_and_no_failing_test_is_missed() {
    let checkout = Checkout::new();
    let order = printed(checkout.make(&[]));
    let line = order.lines().find(|line| line.contains("shapes.TriangleTest#equilateralArea")).expect(&order);
    assert!(line.contains("runs the change at shapes/Triangle.java:21"), "{order}");
    let suite = checkout.suite("shapes");
    assert!(suite.contains(&"shapes.MosaicTest#sumsMixedTiles".to_owned()), "{order}");
    assert!(suite.iter().all(|test| test.starts_with("shapes.")), "{order}");

    printed(checkout.make(&["out/shapes/metrics.csv", "COMPARE=paper anc"]));
    let metrics = fs::read_to_string(checkout.path("out/shapes/metrics.csv")).unwrap();
    let cells = metrics.lines().map(|row| Vec::from_iter(row.split(',')));
    let outcomes: Vec<_> = cells.map(|row| [row[0], row[2], row[3]]).collect();
    assert_eq!(outcomes, [["suite", "faults", "missed"], ["paper", "1", "0"], ["anc", "1", "0"]]);

    printed(checkout.make(&["report"]));
    let report = fs::read_to_string(checkout.path("out/shapes/report.html")).unwrap();
    for part in ["double half = perimeter() / 2;", "double half = (a + b + c) / 2;", "shapes.MosaicTest#sumsSquares"] {
        assert!(report.contains(part), "the report lacks {part}");
    }
    let explained = |test: &str| {
        let told = printed(crate::run(checkout.0.path(), &format!("slicerank explain --from out/shapes {test}")));
        let places = told.lines().skip_while(|line| !line.starts_with("From")).map(|line| line.split(": ").next());
        Vec::from_iter(places.flatten().filter_map(|place| place.strip_prefix("  shapes/"))).join(" ")
    };
    let to_the_sum = "Triangle.java:21 Triangle.java:22 Mosaic.java:18";
    assert_eq!(explained("sumsMixedTiles"), format!("{to_the_sum} Mosaic.java:20 MosaicTest.java:23"));
    // It has no triangle, so the paper selects it for the slice alone.
    assert_eq!(explained("sumsSquares"), to_the_sum);

    let dictionary = printed(crate::run(
        &checkout.path("out/shapes"),
        "slicerank inspect old/dictionary.bin --method Triangle#area",
    ));
    let statements = dictionary.split_once("statements:\n").expect(&dictionary).1.lines().skip(1);
    let kinds_and_lines: Vec<_> =
        statements.map(|line| line.split_whitespace().skip(1).step_by(2).take(2).collect::<Vec<_>>()).collect();
    assert_eq!(kinds_and_lines, [["declaration", "21"], ["jump", "22"]]);
}

#[test]
fn each_change_reruns_just_the_stages_after_it_and_the_projects_are_never_written_to() {
    let checkout = Checkout::new();
    let from = |first: &str| ARTIFACTS.into_iter().skip_while(|&artifact| artifact != first).collect::<Vec<_>>();
    assert_eq!(checkout.remade(&["out/project/acc.bin"]), ARTIFACTS[1..5]);
    assert_eq!(checkout.remade(&[]), ["coverage.bin", "wacc.csv", "suite.csv"]);
    assert_eq!(checkout.remade(&["STRATEGY=anc"]), from("suite.csv"));
    assert_eq!(checkout.remade(&["METHOD=thresholds"]), from("wacc.csv"));
    assert_eq!(checkout.remade(&["AT=units/Length.java:15"]), from("asg.bin"));
    assert!(checkout.suite("project").contains(&"units.LengthTest#metresToInches".to_owned()));

    let added = checkout.path(NEW).join("src/test/java/shapes/target/AddedTest.java");
    let added_test = "shapes.target.AddedTest#runs".to_owned();
    fs::create_dir(added.parent().unwrap()).unwrap();
    fs::write(&added, "package shapes.target; class AddedTest { @org.junit.jupiter.api.Test void runs() {} }").unwrap();
    assert_eq!(checkout.remade(&[]), from("new/eoosdg.bin"));
    assert!(checkout.suite("project").contains(&added_test));
    fs::remove_file(&added).unwrap();
    assert_eq!(checkout.remade(&[]), from("new/eoosdg.bin"));
    assert!(!checkout.suite("project").contains(&added_test));

    fs::copy(checkout.path(NEW).join(TRIANGLE), checkout.path(OLD).join(TRIANGLE)).unwrap();
    assert_eq!(checkout.remade(&[]), [&ARTIFACTS[..2], &ARTIFACTS[3..]].concat());
    assert_eq!(checkout.suite("project"), [""; 0]);

    let warns = || {
        let output = checkout.make(&[&format!("OLD={OLD}"), &format!("NEW={NEW}")]);
        String::from_utf8(output.stderr).unwrap().contains("other files differ")
    };
    fs::write(checkout.path(NEW).join("words.txt"), "").unwrap();
    assert!(warns());
    fs::remove_file(checkout.path(NEW).join("words.txt")).unwrap();
    assert!(!warns());
}

#[test]
fn a_project_that_is_not_there_or_has_no_second_version_is_refused() {
    let checkout = Checkout::new();
    assert_refused(checkout.make(&["OLD=data", "NEW=data/shapes/new"]), &["OLD=data has no pom.xml"]);
    assert_refused(checkout.make(&["OLD=data/shapes/old"]), &["two versions are needed"]);
    assert!(!checkout.path("out").exists());
}
