//! The executable, and what it says when it cannot do its work.

use std::fs;
use std::ops::ControlFlow;
use std::path::Path;
use std::process::{Command, Stdio};
use std::thread;
use std::time::Duration;

use slicerank_harness::Tool;

use crate::project::{POM, Pom, Project};
use crate::running::hazards;

fn check_refusal(command: &mut Command, expected: &str) {
    let output = command.output().unwrap();
    let errors = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(2), "{errors}");
    assert!(errors.contains(expected), "{errors}");
    assert!(command.get_current_dir().is_none_or(|folder| !folder.join("coverage.bin").exists()));
}

#[test]
fn says_what_is_missing() {
    let project = Project::new(&["counter"], POM);
    check_refusal(project.record_command().env("PATH", "").env_remove("JAVA_HOME"), "no JDK was found");
    check_refusal(project.record_command().env("JAVA_HOME", &project.folder), "where there is no JDK");
    project.write("jdk/bin/java", "");
    check_refusal(
        project.record_command().env("PATH", "").env("JAVA_HOME", project.folder.join("jdk")),
        "Maven was not found",
    );
    check_refusal(project.record_command().args(["--", "no-such-build-tool"]), "cannot start no-such-build-tool");
    check_refusal(project.record_command().args(["--", "java", "-version"]), "no test ran");
    fs::remove_file(project.folder.join("pom.xml")).unwrap();
    check_refusal(&mut project.record_command(), "has no pom.xml");
}

#[test]
fn shows_why_the_build_failed() {
    let project = Project::new(&["counter"], POM);
    project.edit("src/main/java/count/Counter.java", "value + 1;", "value + ;");
    check_refusal(&mut project.record_command(), "Counter.java:[7,");
}

/// A project whose only test is this one.
fn armed(test: &str) -> Project {
    let project = hazards();
    project.write("pom.xml", &Pom { configuration: &format!("<test>HazardTest#{test}</test>"), ..POM }.text());
    project.write("target/armed", "");
    project
}

#[test]
fn a_suite_that_was_cut_short_is_no_recording() {
    check_refusal(&mut armed("exits").record_command(), "count.HazardTest#exits ended the JVM");
}

#[test]
fn a_set_up_that_hangs_is_ended_and_named() {
    let project = Project::new(&["counter"], POM);
    project.write(
        "src/test/java/count/StuckTest.java",
        "package count; import org.junit.jupiter.api.*;
         class StuckTest {
             @BeforeAll static void waits() throws Exception { Thread.sleep(Long.MAX_VALUE); }
             @Test void neverStarts() {}
         }",
    );
    let limit = Some(Duration::from_secs(1));
    let recording = project.harness.record(&Tool::Maven(Vec::new()), limit, &mut |_| ControlFlow::Continue(()));
    let message = recording.err().expect("nothing is recorded").to_string();
    assert!(message.contains("the set-up or tear-down of count.StuckTest ran for more than 1 s"), "{message}");
}

#[test]
#[cfg(target_os = "linux")]
fn no_jvm_outlives_a_harness_that_is_killed() {
    let wait_for = |condition: &dyn Fn() -> bool| {
        assert!((0..3000).any(|_| condition() || {
            thread::sleep(Duration::from_millis(100));
            false
        }));
    };
    let project = armed("hangs");
    let mut harness = project.record_command().stderr(Stdio::null()).spawn().unwrap();
    let pid = project.folder.join("target/pid");
    wait_for(&|| pid.exists());
    // A process that is dead, but that nobody has waited for, still has a folder.
    let executable = Path::new("/proc").join(fs::read_to_string(pid).unwrap()).join("exe");
    assert!(executable.exists());
    harness.kill().unwrap();
    harness.wait().unwrap();
    wait_for(&|| !executable.exists());
}

#[test]
fn lays_out_a_real_release() {
    let scratch = tempfile::tempdir().unwrap();
    let folder = scratch.path().join("cli");
    let fetch = |release: &str| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_slicerank-harness"));
        command.args(["fetch", release, "--exclude", "UtilTest", "-o"]).arg(&folder);
        command
    };
    check_refusal(&mut fetch("commons-cli:1.11.0"), "GROUP:ARTIFACT:VERSION");
    assert!(fetch("commons-cli:commons-cli:1.11.0").status().unwrap().success());
    for (file, exists) in [
        ("pom.xml", true),
        ("src/main/java/org/apache/commons/cli/Option.java", true),
        ("src/test/java/org/apache/commons/cli/OptionTest.java", true),
        ("src/test/java/org/apache/commons/cli/UtilTest.java", false),
        ("src/test/resources/org/apache/commons/cli/existing-readable.file", true),
        ("src/main/resources/META-INF/MANIFEST.MF", false),
    ] {
        assert_eq!(folder.join(file).exists(), exists, "{file}");
    }
    assert_eq!(fs::read_dir(scratch.path()).unwrap().count(), 1);
    check_refusal(&mut fetch("commons-cli:commons-cli:1.11.0"), "already exists");
}
