use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use artifact::asg::Asg;
use artifact::changes::{Change, ChangeSet, Touch};
use artifact::{Artifact, Digest};

use crate::sample::{self, CLUSTER, COUPLING, EVALUATE, PRIORITIZE};
use crate::{assert_refused, run};

fn contents(folder: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.map(|path| (path.clone(), fs::read(path).unwrap())).collect()
}

#[test]
fn each_input_that_is_missing_empty_cut_off_or_of_another_kind_is_refused_and_nothing_is_written() {
    let folder = sample::folder();
    let folder = folder.path();
    let before = contents(folder);
    for (stage, input, remedy) in [
        (COUPLING, "asg.bin", "run slicerank-slicer"),
        (CLUSTER, "acc.bin", "run slicerank-coupling"),
        (PRIORITIZE, "wacc.csv", "run slicerank-cluster"),
        (PRIORITIZE, "asg.bin", "run slicerank-slicer"),
        (PRIORITIZE, "coverage.bin", "run slicerank-harness"),
        (EVALUATE, "suite.csv", "run slicerank-prioritize"),
        (EVALUATE, "faults.csv", "fault,test"),
    ] {
        let path = folder.join(input);
        let good = &before[&path];
        let cut = if input.ends_with(".csv") {
            good.iter().position(|&byte| byte == b'\n').unwrap() + 4
        } else {
            good.len() - 1
        };
        let other_binary = folder.join(if input == "acc.bin" { "asg.bin" } else { "acc.bin" });
        for (bytes, parts) in [
            (&[][..], ["is empty", remedy]),
            (&good[..cut], ["cut off", "("]),
            (&before[&other_binary], ["is needed here", remedy]),
            (&before[&folder.join("metrics.csv")], [" is ", remedy]),
        ] {
            fs::write(&path, bytes).unwrap();
            assert_refused(run(folder, stage), &[input, parts[0], parts[1]]);
        }
        fs::remove_file(&path).unwrap();
        assert_refused(run(folder, stage), &[input, "does not exist", remedy]);
        fs::write(&path, good).unwrap();
        assert_eq!(contents(folder), before);
    }
}

#[test]
fn weights_of_another_run_are_refused() {
    let folder = sample::folder();
    for (other, cause) in [
        (Asg { origin: Digest::of(b"edited"), ..sample::slice() }, "different sources"),
        (Asg { eoosdg_ids: vec![10, 20, 30, 40, 60].into(), ..sample::slice() }, "node 50 is not in the slice"),
    ] {
        other.save(&folder.path().join("asg.bin")).unwrap();
        let parts = ["wacc.csv does not belong to asg.bin", cause, "run slicerank-coupling"];
        assert_refused(run(folder.path(), PRIORITIZE), &parts);
    }
}

#[test]
fn weights_that_are_cut_off_in_or_after_a_row_are_refused() {
    let folder = sample::folder();
    let path = folder.path().join("wacc.csv");
    let text = fs::read_to_string(&path).unwrap();
    for length in [text.len() - 3, text.trim_end().rfind('\n').unwrap() + 1] {
        fs::write(&path, &text[..length]).unwrap();
        assert_refused(run(folder.path(), PRIORITIZE), &["wacc.csv", "cut off", "slicerank-cluster"]);
    }
}

#[test]
fn coverage_of_another_version_is_refused() {
    let folder = sample::folder();
    sample::coverage(b"new").save(&folder.path().join("coverage.bin")).unwrap();
    for stage in [PRIORITIZE, EVALUATE] {
        let parts = ["coverage.bin does not belong to asg.bin", "p/A.java", "record coverage on the old version"];
        assert_refused(run(folder.path(), stage), &parts);
    }
}

#[test]
fn recorded_lines_need_the_slice() {
    let line = PRIORITIZE.replace(" --asg asg.bin", "");
    assert_refused(run(sample::folder().path(), &line), &["coverage.bin", "add --asg"]);
}

/// A limit on the size of files has the system kill the stage in the middle of its write.
#[cfg(target_os = "linux")]
#[test]
fn a_stage_that_is_killed_while_writing_leaves_every_file_as_it_was() {
    let folder = sample::folder();
    let mut large = sample::slice();
    large.graph.names[0] = "p".repeat(100_000);
    large.save(&folder.path().join("asg.bin")).unwrap();
    let before = contents(folder.path());
    let status = std::process::Command::new("sh")
        .args(["-c", "ulimit -c 0; ulimit -f 8; exec \"$0\" asg.bin -o acc.bin"])
        .arg(crate::executable("slicerank-coupling"))
        .current_dir(folder.path())
        .status()
        .unwrap();
    assert!(!status.success());
    assert_eq!(contents(folder.path()), before);
}

#[test]
fn an_empty_slice_is_called_no_change_only_if_nothing_changed() {
    let folder = sample::folder();
    let removal = Change { description: "the class A was removed".into(), affects: Touch::NEVER };
    for (changes, expected) in [(vec![], "No change"), (vec![removal], "none of the 1 tests reaches the change")] {
        let empty = Asg { changes: ChangeSet { changes, ..sample::slice().changes }, ..Asg::default() };
        empty.save(&folder.path().join("asg.bin")).unwrap();
        let [.., output] = [COUPLING, CLUSTER, PRIORITIZE].map(|stage| run(folder.path(), stage));
        let said = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.success() && said.contains(expected), "{said}");
    }
}
