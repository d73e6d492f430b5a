use std::fs;
use std::path::Path;
use std::process::Command;

/// Runs the executable in a folder with these files, and gives what it printed and the rows of its metrics.
fn evaluate(files: &[(&str, &str)], arguments: &str) -> (String, Vec<String>) {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    let output = Command::new(env!("CARGO_BIN_EXE_slicerank-evaluate"))
        .args(["--faults", "faults.csv", "-o", "metrics.csv", "--curves", "curves.csv"])
        .args(arguments.split(' '))
        .current_dir(folder.path())
        .output()
        .unwrap();
    assert!(output.status.success(), "{output:?}");
    let text = |name| fs::read_to_string(folder.path().join(name)).unwrap();
    let printed = String::from_utf8(output.stdout).unwrap() + &text("curves.csv");
    (printed, text("metrics.csv").lines().skip(1).map(String::from).collect())
}

fn paper(name: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("../data/paper").join(name)).unwrap()
}

#[test]
fn the_two_orders_of_the_papers_table_1_score_as_published() {
    let [faults, a, b] = ["table1-faults.csv", "table1-order-a.csv", "table1-order-b.csv"].map(paper);
    let (printed, rows) = evaluate(&[("faults.csv", &faults), ("a.csv", &a), ("b.csv", &b)], "a.csv b.csv");
    // By the definition of APFD, the mean position is 6 (1 - APFD) + 0.5.
    assert_eq!(rows, ["a,6,8,0,0.625000,,,0,2.750000,", "b,6,8,0,0.791667,,,0,1.750000,"]);
    assert!(printed.contains("each test: 37.5, 50, 75, 75, 87.5, 100\nb:"), "{printed}");
    assert!(printed.contains("each test: 62.5, 75, 87.5, 100, 100, 100\n"), "{printed}");
    assert!(printed.contains("\na,5,T5,0.875000\n"), "{printed}");
}

#[test]
fn slow_tests_at_the_front_lower_apfdc_and_delay_the_first_failure() {
    let files = [("faults.csv", "fault,test\nf,b\ng,c\n"), ("s.csv", "test,seconds\na,5\nb,2\nc,1\n")];
    // APFD: 1 - 5/6 + 1/6. APFDc: ((3 - 1) + (1 - 0.5)) / (2 * 8). The faults show after 7 and 8 seconds.
    assert_eq!(evaluate(&files, "s.csv").1, ["s,3,2,0,0.333333,0.156250,,0,2.500000,7.500000"]);
}

#[test]
fn a_missed_fault_earns_nothing_and_one_that_no_test_finds_is_counted_apart() {
    let files =
        [("faults.csv", "fault,test\nf,a\nmissed,z\nhidden,\n"), ("s.csv", "test\na\nb\n"), ("none.csv", "test\n")];
    let (printed, rows) = evaluate(&files, "s.csv none.csv");
    // The one fault that is found scores 0.75 by itself.
    assert_eq!(rows, ["s,2,2,1,0.375000,,,1,1.000000,", "none,0,2,2,0.000000,0.000000,,1,,"]);
    assert!(printed.contains("missed 1: missed\n"), "{printed}");
}

#[test]
fn apnc_is_apfd_with_nodes_for_faults() {
    let (nodes, order) = (paper("table1-faults.csv").replacen("fault", "node", 1), paper("table1-order-a.csv"));
    let files = [("faults.csv", "fault,test\n"), ("nodes.csv", &nodes), ("a.csv", &order)];
    assert_eq!(evaluate(&files, "a.csv --coverage nodes.csv").1, ["a,6,0,0,,,0.625000,0,,"]);
}

#[test]
fn a_class_stands_for_the_first_of_its_tests() {
    let files = [("faults.csv", "fault,test\nf,p.T\n"), ("s.csv", "test\np.Tail#a\np.T$Inner#b\np.T#c\np.U#d\n")];
    assert_eq!(evaluate(&files, "s.csv").1, ["s,4,1,0,0.625000,,,0,2.000000,"]);
}
