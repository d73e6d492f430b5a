use std::process::{Command, Stdio};

use artifact::Artifact;
use artifact::dictionary::Dictionary;
use artifact::graph::Eoosdg;
use quick_xml::events::Event;
use serde_json::{Value, json};

use crate::{assert_refused, executable, formats, printed, run, sample};

fn inspect(arguments: &str) -> String {
    printed(run(sample::folder().path(), &format!("slicerank inspect {arguments}")))
}

fn inspect_json(arguments: &str) -> Value {
    serde_json::from_str(&inspect(&format!("{arguments} --format json"))).unwrap()
}

#[test]
fn a_slice_as_json_keeps_the_ids_of_its_program() {
    let node = |id, kind, name, line, parent| json!({"id": id, "kind": kind, "name": name, "file": "p/A.java", "line": line, "end_line": line, "parent": parent, "implicit": false});
    let expected = json!({
        "nodes": [node(30, "method", "f", 3, 20), node(40, "statement", sample::AWKWARD_NAME, 4, 30)],
        "edges": [{"from": 30, "to": 40, "kind": "control"}],
        "criterion": [40],
    });
    assert_eq!(inspect_json("asg.bin --method p.A#f"), expected);
}

#[test]
fn a_graph_narrows_to_a_file_a_method_or_an_edge_kind() {
    let ids = |options: &str| -> Value {
        inspect_json(&format!("asg.bin {options}"))["nodes"]
            .as_array()
            .unwrap()
            .iter()
            .map(|node| node["id"].clone())
            .collect()
    };
    assert_eq!(ids("--file A.java"), json!([20, 30, 40, 50]));
    assert_eq!(ids("--file src/main/java/p/A.java --method g"), json!([50]));
    assert_eq!(ids(r"--file .\A.java --method A.g(int)"), json!([50]));
    assert_eq!(ids("--edge membership"), json!([10, 20, 30, 50]));
    assert_eq!(ids("--edge membership --method g"), json!([20, 50]));
}

#[test]
fn a_constructor_goes_by_both_its_names_in_a_graph_and_in_a_dictionary() {
    for file in [formats::sample::<Eoosdg>(), formats::sample::<Dictionary>()] {
        let inspect = |method| {
            let line = format!("slicerank inspect {} --method {method}", file.file_name().unwrap().display());
            printed(run(file.parent().unwrap(), &line))
        };
        assert!(inspect("Triangle#<init>").contains("Triangle.java"));
        assert_eq!(inspect("Triangle#<init>"), inspect("Triangle#Triangle"));
    }
}

#[test]
fn a_cache_is_checked_and_named() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("A.java"), "class A {}").unwrap();
    printed(run(folder.path(), "slicerank-extract A.java --no-jdk -o out"));
    let inspect = || run(folder.path(), "slicerank inspect out/.cache/sources.bin");
    assert!(printed(inspect()).contains("It only saves time"));
    let cache = std::fs::File::options().write(true).open(folder.path().join("out/.cache/sources.bin")).unwrap();
    cache.set_len(60).unwrap();
    assert_refused(inspect(), &["sources.bin is cut off", "delete it"]);
    assert_refused(run(folder.path(), "slicerank inspect out"), &["out is a folder"]);
}

#[test]
fn pit_s_report_is_shown_as_the_faults_that_are_read_from_it() {
    let folder = tempfile::tempdir().unwrap();
    let report = "<mutations><mutation status='KILLED'><mutatedClass>p.A</mutatedClass><mutatedMethod>f</mutatedMethod>\
                  <lineNumber>4</lineNumber><mutator>x.Math</mutator><killingTests>p.T.m(p.T)</killingTests>\
                  </mutation></mutations>";
    std::fs::write(folder.path().join("mutations.xml"), report).unwrap();
    let table = printed(run(folder.path(), "slicerank inspect mutations.xml"));
    assert_eq!(table, "fault         test\np.A.f:4 Math  p.T#m\n");
}

#[test]
fn columns_line_up_under_wide_characters_and_a_tiny_number_is_not_zero() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("suite.csv"), "test,seconds\n数数数,0.00002\nab,0.5\n").unwrap();
    let table = printed(run(folder.path(), "slicerank inspect suite.csv"));
    assert_eq!(table, "test    seconds\n数数数   2.0e-5\nab       0.5000\n");
}

#[test]
fn what_cannot_be_shown_is_refused() {
    let folder = sample::folder();
    let inspect = |arguments| run(folder.path(), &format!("slicerank inspect {arguments}"));
    assert_refused(inspect("asg.bin --file .java"), &["nothing matches --file .java"]);
    assert_refused(inspect("suite.csv --edge data"), &["--edge does not apply"]);
    assert_refused(inspect("acc.bin --format dot"), &["acc.bin is not a graph"]);
    assert_refused(inspect("lost.bin"), &["lost.bin does not exist"]);
}

#[test]
fn names_stay_text_in_dot_graphml_and_csv() {
    let dot = inspect("asg.bin --format dot");
    assert!(dot.contains(r#"40 [label="statement =\"<a>\" &amp; \\N\\u{c}\np/A.java:4""#), "{dot}");
    assert!(dot.contains(r#"30 -> 40 [label="control"];"#), "{dot}");

    let graphml = inspect("asg.bin --format graphml");
    assert!(graphml.contains(r">=&quot;&lt;a&gt;&quot; &amp; \N\u{c}</data>"), "{graphml}");
    let mut reader = quick_xml::Reader::from_str(&graphml);
    let events = std::iter::from_fn(|| Some(reader.read_event().unwrap()).filter(|event| *event != Event::Eof));
    assert_eq!(events.filter(|event| matches!(event, Event::Start(tag) if tag.name().as_ref() == "node")).count(), 5);

    assert_eq!(inspect_json("wacc.csv")["rows"][3]["name"], sample::AWKWARD_NAME.trim());
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_draws_a_name_as_it_is() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("asg.dot"), inspect("asg.bin --format dot")).unwrap();
    let drawing = printed(Command::new("dot").arg("-Tsvg").arg(folder.path().join("asg.dot")).output().unwrap());
    assert!(drawing.contains(r">statement =&quot;&lt;a&gt;&quot; &amp; \N\u{c}</text>"), "{drawing}");
    assert_eq!(drawing.matches(r#"class="edge""#).count(), 4);
}

#[test]
fn each_artifact_has_a_table() {
    let expected = "\
priority  test       critical  moderate  weak  total  seconds  reason
       1  p.ATest#f         0         2     0      2   0.5000  runs the change at p/A.java:4; covers 1 affected node
";
    assert_eq!(inspect("suite.csv"), expected);
    for (file, part) in [
        ("asg.bin", "affected methods:\nid  name   place\n30  p.A.f  p/A.java:3\n50  p.A.g  p/A.java:6\n"),
        ("acc.bin", "\n50  method     p/A.java     6   0.5000  0.5000  g\n"),
        ("coverage.bin", "\np.ATest#f  passed    0.5000      1\n"),
        ("faults.csv", "\nfault  p.ATest#f\n"),
        ("metrics.csv", "\nsuite      1       1       0  0.5000  0.5000  0.5000"),
    ] {
        let table = inspect(file);
        assert!(table.contains(part), "{table}");
    }
}

#[test]
fn a_table_of_results_that_no_stage_reads_is_shown_too() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("summary.csv"), "subject,gain,changes\ncli,-0.25,30\ncsv,,4\n").unwrap();
    let expected = "subject     gain  changes\ncli      -0.2500       30\ncsv                     4\n";
    assert_eq!(printed(run(folder.path(), "slicerank inspect summary.csv")), expected);
}

#[test]
fn a_reader_that_stops_early_is_no_error() {
    let folder = tempfile::tempdir().unwrap();
    let mut large = sample::slice();
    large.graph.names[0] = "p".repeat(300_000);
    large.save(&folder.path().join("asg.bin")).unwrap();
    for format in ["table", "json", "dot", "graphml"] {
        let mut inspect = Command::new(executable("slicerank"));
        inspect.args(["inspect", "asg.bin", "--format", format]).current_dir(folder.path());
        let mut child = inspect.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        drop(child.stdout.take());
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]), "{format}");
    }
}
