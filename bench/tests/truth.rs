//! The replay's truth, on a project in which each change breaks a test in another way.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::{Value, json};

/// A class, its member now, and its member in the earlier release.
const CLASSES: [[&str; 3]; 8] = [
    ["Case", "static int f(int x) { return x; }", "static int f(int x) { return x == 2 ? 0 : x; }"],
    ["Constant", "static final int N = 1;", "static final int N = 2;"],
    ["Dynamic", "static int f() { return 1; }", "static int f() { return 2; }"],
    ["Exit", "static void f() {}", "static void f() { System.exit(0); }"],
    ["Loop", "static void f() {}", "static void f() { while (true) {} }"],
    ["Same", "static int f(final int x) { return x; }", "static int f(int y) { return (y); }"],
    ["Setup", "static void f() {}", "static void f() { throw new Error(); }"],
    ["Used", "static void f() {}", "static void g() {}"],
];

const TESTS: &str = "package p;
import static org.junit.jupiter.api.Assertions.*;
import java.util.stream.Stream;
import org.junit.jupiter.api.*;
class AllTest {
    @RepeatedTest(3) void cases(RepetitionInfo at) { assertTrue(Case.f(at.getCurrentRepetition()) > 0); }
    @Test void inlines() { assertEquals(1, Constant.N); }
    @TestFactory Stream<DynamicTest> makes() {
        return Stream.of(DynamicTest.dynamicTest(\"one\", () -> assertEquals(1, Dynamic.f())));
    }
    @Test void exits() { Exit.f(); }
    @Test void loops() { Loop.f(); }
    @Test void uses() { Used.f(); }
    @Test void broken() { fail(); }
}";

const TESTS_WITH_SETUP: &str = "package p;
import org.junit.jupiter.api.*;
class SetupTest { @BeforeAll static void all() { Setup.f(); } @Test void one() {} @Test void two() {} }";

fn write(file: &Path, text: &str) {
    fs::create_dir_all(file.parent().unwrap()).unwrap();
    fs::write(file, text).unwrap();
}

#[test]
#[ignore = "runs Maven, and waits for an endless loop"]
fn every_way_to_fail_is_found() {
    let scratch = tempfile::tempdir().unwrap();
    let folder = scratch.path();
    for [class, now, earlier] in CLASSES {
        for (release, member) in [("2", now), ("1", earlier)] {
            let file = folder.join(format!("{release}/src/main/java/p/{class}.java"));
            write(&file, &format!("package p; class {class} {{ {member} }}"));
        }
    }
    write(&folder.join("2/pom.xml"), include_str!("../../data/shapes/old/pom.xml"));
    write(&folder.join("2/src/test/java/p/AllTest.java"), TESTS);
    write(&folder.join("2/src/test/java/p/SetupTest.java"), TESTS_WITH_SETUP);

    let arguments = "replay truth --release 2 --earlier 1 --folder work --changes 30".split(' ');
    assert!(
        Command::new(env!("CARGO_BIN_EXE_slicerank-bench"))
            .current_dir(folder)
            .args(arguments)
            .status()
            .unwrap()
            .success()
    );

    let truth: Value = serde_json::from_slice(&fs::read(folder.join("work/truth.json")).unwrap()).unwrap();
    let taken = truth["sample"]["taken"].as_array().unwrap();
    let failing = taken.iter().map(|one| (one["change"]["name"].as_str().unwrap(), one["result"]["failing"].clone()));
    let expected = json!({
        "1:p/Case.java:Case.f(int)": ["p.AllTest#cases"],
        "1:p/Constant.java": ["p.AllTest#inlines"],
        "1:p/Dynamic.java:Dynamic.f()": ["p.AllTest#makes"],
        "1:p/Exit.java:Exit.f()": ["p.AllTest#exits"],
        "1:p/Loop.java:Loop.f()": ["p.AllTest#loops"],
        "1:p/Setup.java:Setup.f()": ["p.SetupTest#one", "p.SetupTest#two"],
    });
    assert_eq!(Value::from_iter(failing), expected);
    assert!(taken.iter().all(|one| one["result"]["undecided"] == json!([])));
    assert_eq!(truth["failing_unchanged"], json!(["p.AllTest#broken"]));
}
