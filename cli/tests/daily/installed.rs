//! The two ways to install, each tried on a project far from the checkout.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::checkout::*;

const STAGES: [&str; 8] = ["extract", "slicer", "coupling", "cluster", "prioritize", "evaluate", "harness", "mutate"];

fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap().to_owned()
}

fn finish(command: &mut Command) -> Done {
    Done::of(command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap())
}

fn try_out(bin: &Path) {
    let shop = Checkout::unrecorded();
    let enter = |line: &str| {
        let (program, arguments) = line.split_once(' ').unwrap();
        finish(shop.command(bin.join(program).to_str().unwrap()).args(arguments.split(' ')))
    };
    enter("slicerank record").exits(0);
    enter("slicerank-harness record . -o target/coverage.bin").exits(0);
    enter("slicerank-extract src/main/java src/test/java -o target/old").exits(0);

    shop.edit(PRICE, "each * count", "each + count");
    assert_eq!(enter("slicerank select").exits(0).sorted_lines(), TOTALS);
    enter("slicerank run").exits(1).says("FAILED shop.PriceTest#total");

    shop.write("target/faults.csv", format!("fault,test\nplus,{}\n", TOTALS[0]));
    for line in [
        "extract src/main/java src/test/java -o target/new",
        "slicer target/new --old target/old -o target/asg.bin",
        "coupling target/asg.bin -o target/acc.bin",
        "cluster target/acc.bin -o target/wacc.csv",
        "prioritize --wacc target/wacc.csv --coverage target/coverage.bin --asg target/asg.bin -o target/suite.csv",
        "evaluate --faults target/faults.csv target/suite.csv -o target/metrics.csv",
        "mutate src/main/java --dictionary target/new/dictionary.bin -o target/mutants.bin",
    ] {
        enter(&format!("slicerank-{line}")).exits(0);
    }
    assert!(shop.text("target/suite.csv").contains(TOTALS[0]));
    enter("slicerank inspect target/mutants.bin").exits(0).says("AOR");
}

#[test]
#[ignore = "builds the last commit for release"]
fn installed_from_a_git_url() {
    let root = tempfile::tempdir().unwrap();
    let mut cargo = Command::new("cargo");
    cargo.args(["install", "--locked", "--git", &format!("file://{}", repository().display()), "slicerank"]);
    cargo.args(STAGES.map(|stage| format!("slicerank-{stage}"))).arg("--root").arg(root.path());
    // One folder for all packages, which is gone before the executables run.
    let build = tempfile::tempdir().unwrap();
    finish(cargo.arg("--target-dir").arg(build.path())).exits(0);
    drop(build);
    try_out(&root.path().join("bin"));
}

#[test]
#[ignore = "slow"]
fn unpacked_from_the_archive() {
    let (out, bin) = (tempfile::tempdir().unwrap(), Path::new(env!("CARGO_BIN_EXE_slicerank")).parent().unwrap());
    let mut make = Command::new("make");
    make.current_dir(repository()).env_remove("MAKEFLAGS").args(["--silent", "dist"]);
    make.arg(format!("OUT={}", out.path().display())).arg(format!("BIN={}", bin.display()));
    let archive = finish(&mut make).exits(0).out;
    let unpacked = tempfile::tempdir().unwrap();
    finish(Command::new("tar").args(["-xzf", archive.trim(), "-C"]).arg(unpacked.path())).exits(0);
    let folder = fs::read_dir(unpacked.path()).unwrap().next().unwrap().unwrap().path();
    assert!(fs::read_to_string(folder.join("completions/slicerank")).unwrap().contains("--fail-fast"));
    try_out(&folder.join("bin"));
}
