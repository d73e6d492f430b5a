//! A recording that is carried over edits of layout must still show who reaches each statement.

use artifact::coverage::{Coverage, Outcome, Source, TestRun, Trace};
use artifact::dictionary::Dictionary;
use prioritize::{Impact, carry_over};

use crate::versions::{Version, extract, marked};

/// With the lines that `f(false)` and `g()` record.
const RECORDED: &str = "class A {
    int f(boolean big) {
        int n = Math.max(101, // ran
            102); // ran
        if (big) { // ran
            n += 201;
        }
        return n + 103; // ran
    }
    void g() {
        /*104*/
    } // ran
    void h() {
        /*202*/
    }
}";

fn dictionary(source: &str) -> Dictionary {
    extract(&source.replace("\n+", "\n +"), Version::New).dictionary
}

/// The numbers of `RECORDED` at which an edit selects the test, after the file has had these layouts in turn.
fn selecting_edits(layouts: &[&str]) -> Vec<u32> {
    let trace = Trace { lines: vec![(0.into(), marked(RECORDED, "ran"))], ..Trace::default() };
    let mut coverage = Coverage {
        sources: vec![Source { jvm_path: "A.java".into(), digest: None }].into(),
        tests: vec![TestRun { name: "T#t".into(), outcome: Outcome::Passed, seconds: 1.0, trace }],
        ..Coverage::default()
    };
    let mut current = dictionary(RECORDED);
    for layout in layouts {
        let next = dictionary(layout);
        let changes = slicer::changes(&current, &next);
        let suite = Impact::new(&changes, &coverage).suite();
        assert_eq!(suite.tests, []);
        (coverage, current) = (carry_over(&coverage, &changes, &suite), next);
    }
    let selects = |number: &u32| {
        let edited =
            layouts[layouts.len() - 1].replace(&format!("/*{number}*/"), "g();").replace(&number.to_string(), "0");
        !Impact::new(&slicer::changes(&current, &dictionary(&edited)), &coverage).suite().tests.is_empty()
    };
    [101, 102, 103, 104, 201, 202].into_iter().filter(selects).collect()
}

fn word_a_line() -> String {
    RECORDED.replace("// ran", "").replace(' ', "\n")
}

#[test]
fn splitting_and_shifting_lines_loses_nothing() {
    assert_eq!(selecting_edits(&[&word_a_line(), &format!("\n\n{RECORDED}")]), [101, 102, 103, 104]);
}

#[test]
fn joining_lines_and_splitting_them_again_errs_on_the_safe_side() {
    let joined = word_a_line().replace('\n', " ");
    assert_eq!(selecting_edits(&[&joined, &word_a_line()]), [101, 102, 103, 104, 201, 202]);
}

#[test]
fn an_edit_that_the_test_does_not_reach_leaves_its_recording_valid() {
    let edited = RECORDED.replace("n += 201;", "n--;\n n++;\n n += 201;");
    assert_eq!(selecting_edits(&[&edited]), [101, 102, 103, 104]);
}
