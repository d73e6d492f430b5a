use std::fs;
use std::process::Command;

use artifact::asg::Asg;
use artifact::covered::{CoveringTest, NodeCoverage};
use artifact::graph::{Node, NodeKind};
use artifact::suite::{RankedTest, Suite};
use artifact::wacc::Weight;
use slicerank_prioritize::{Strategy, WeightedSlice, select_covering};

/// The suite, and what the executable said.
fn prioritize(wacc: &str, coverage: &str, options: &[&str]) -> (Vec<RankedTest>, String) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("wacc.csv"), wacc).unwrap();
    fs::write(folder.path().join("coverage.csv"), coverage).unwrap();
    let output = Command::new(env!("CARGO_BIN_EXE_slicerank-prioritize"))
        .args(["--wacc", "wacc.csv", "--coverage", "coverage.csv", "-o", "suite.csv"])
        .args(options)
        .current_dir(folder.path())
        .output()
        .unwrap();
    assert!(output.status.success(), "{output:?}");
    (Suite::load(&folder.path().join("suite.csv")).unwrap().tests, String::from_utf8(output.stderr).unwrap())
}

/// Tests are written `name:nodes`, with a letter for a node: `A` to `E` are critical, `m` to `p` moderate, `v` to `z`
/// weak, and others outside the slice. A test takes as many seconds as it has nodes. Gives `1:name 2:name`.
fn order(tests: &str, options: &[&str]) -> String {
    let weights = [("ABCDE", 3), ("mnop", 2), ("vwxyz", 1)];
    let wacc = weights.iter().flat_map(|(nodes, weight)| nodes.chars().map(move |node| format!("{node},{weight}\n")));
    let coverage = tests.split(' ').flat_map(|test| {
        let (name, nodes) = test.split_once(':').unwrap();
        nodes.chars().map(move |node| format!("{name},{node},{}\n", nodes.len()))
    });
    let wacc = "node,weight\n".to_owned() + &wacc.collect::<String>();
    let (suite, _) = prioritize(&wacc, &("test,node,seconds\n".to_owned() + &coverage.collect::<String>()), options);
    suite.iter().map(|test| format!("{}:{}", test.priority, test.name)).collect::<Vec<_>>().join(" ")
}

#[test]
fn the_papers_table_3_gives_its_table_4() {
    let wacc = include_str!("../../../data/paper/table3-wacc.csv");
    let (suite, _) =
        prioritize(wacc, include_str!("../../../data/paper/table3-coverage.csv"), &["--strategy", "paper"]);
    let row = |RankedTest { priority, name, weight, .. }: &RankedTest| {
        format!("{priority} {name} {}/{}/{}", weight.critical, weight.moderate, weight.weak)
    };
    let rows: Vec<String> = suite.iter().map(row).collect();
    assert_eq!(rows, ["1 T7 18/18/5", "2 T8 15/20/6", "3 T9 24/14/2", "4 T10 24/6/1", "5 T6 15/2/0"]);
    assert_eq!(suite[0].reason, "covers 20 affected nodes, 6 critical");
}

#[test]
fn equal_totals_go_by_critical_then_moderate_weight_and_then_share_a_priority() {
    let tests = "weak:vwxy mixed:mvw moderate:mn twin:Bw critical:Av heavy:vwxyz unaffected:q";
    assert_eq!(order(tests, &["--strategy", "paper"]), "1:heavy 2:critical 2:twin 3:moderate 4:mixed 5:weak");
}

#[test]
fn each_baseline_has_its_own_order_of_the_same_tests() {
    let tests = "d:w c:mn b:ABCDE a:ABCDEv unaffected:q";
    assert_eq!(order(tests, &["--strategy", "declared"]), "1:d 2:c 3:b 4:a");
    assert_eq!(order(tests, &["--strategy", "total"]), "1:a 2:b 3:c 4:d");
    assert_eq!(order(tests, &["--strategy", "additional"]), "1:a 2:c 3:d 4:b");
    assert_eq!(order("a:ABCDE b:ABCDv c:mnop d:wx", &["--strategy", "anc"]), "1:a 2:c 3:b 4:d");
    assert_eq!(order("a:Aqr c:A b:B d:AB", &["--strategy", "quickest"]), "1:b 1:c 2:d 3:a");
}

#[test]
fn the_random_order_depends_on_the_seed_alone() {
    let shuffled = |tests, seed| order(tests, &["--strategy", "random", "--seed", seed]);
    let (forward, backward) = ("a:A b:A c:A d:A e:A f:A g:A", "g:A f:A e:A d:A c:A b:A a:A");
    assert_eq!(shuffled(forward, "1"), shuffled(backward, "1"));
    assert_ne!(shuffled(forward, "1"), shuffled(forward, "2"));
}

#[test]
fn no_change_gives_an_empty_suite_and_says_so() {
    let (suite, said) = prioritize("node,weight\n", "test,node\na,1\n", &["--strategy", "paper"]);
    assert_eq!((suite, said.as_str()), (vec![], "No change, so the suite is empty.\n"));
}

#[test]
fn removed_tests_are_left_out_and_added_or_unfinished_ones_are_put_in_with_the_reason() {
    let mut asg = Asg { criterion: vec![0.into()], ..Asg::default() };
    let file = Some(asg.graph.files.push("p/A.java".into()));
    asg.graph.nodes.push(Node {
        kind: NodeKind::Statement,
        name: 0.into(),
        file,
        line: 7,
        end_line: 7,
        parent: None,
        implicit: false,
    });
    asg.changes.added_tests = vec!["added".into()];
    asg.changes.removed_tests = vec!["removed".into()];
    let test = |name: &str, is_complete, groups| CoveringTest { name: name.into(), seconds: None, is_complete, groups };
    let tests =
        vec![test("removed", true, vec![0.into()]), test("kept", true, vec![0.into()]), test("hung", false, vec![])];
    let coverage = NodeCoverage { groups: vec![vec![0.into()]].into(), tests };

    let slice = WeightedSlice::new(&coverage, &vec![Some(Weight::Weak)].into(), Some(&asg));
    let suite = Strategy::Paper.order(&select_covering(&coverage, &slice, Some(&asg)), &slice, 0);
    let reasons: Vec<String> = suite.tests.iter().map(|test| format!("{} {}", test.name, test.reason)).collect();
    let expected = [
        "kept runs the change at p/A.java:7; covers 1 affected node",
        "added is new, so no coverage knows it",
        "hung never ended when it was recorded, so its coverage is incomplete",
    ];
    assert_eq!(reasons, expected);
}

#[test]
fn the_ceilings_take_the_most_known_faults_for_each_second_or_for_each_test() {
    let faults = tempfile::NamedTempFile::new().unwrap();
    fs::write(&faults, "fault,test\nf,slow\ng,slow\nf,quick\ng,middling\n").unwrap();
    let (tests, faults) = ("idle:A middling:AB quick:B slow:ABCDE", faults.path().to_str().unwrap());
    let ceiling = |strategy| order(tests, &["--strategy", strategy, "--faults", faults]);
    assert_eq!(ceiling("ceiling"), "1:quick 2:middling 3:slow 4:idle");
    assert_eq!(ceiling("ceiling-by-position"), "1:slow 2:middling 3:quick 4:idle");
}
