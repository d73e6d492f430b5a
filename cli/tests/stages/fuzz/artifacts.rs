//! Binary artifacts with a damaged payload and a checksum that fits it, through the stages that read them.

use std::fs;
use std::path::Path;
use std::process::Command;

use artifact::acc::Acc;
use artifact::asg::Asg;
use artifact::coverage::Coverage;
use artifact::covered::NodeCoverage;
use artifact::dictionary::Dictionary;
use artifact::graph::Eoosdg;
use artifact::mutants::Mutants;
use artifact::record::Record;
use artifact::{Artifact, Digest};
use prioritize::Impact;

use super::{Target, accepted, damage, in_repository};
use crate::formats::sample;

/// `stages` gets what is accepted.
fn fuzz<T: Artifact>(file: &str, stages: impl Fn(T, &Path)) {
    let seal = |sample: &[u8], random: &mut _| {
        let payload = damage::bytes(&sample[52..], random);
        let header = [&sample[..28], &(payload.len() as u64).to_le_bytes()].concat();
        [&header[..], &Digest::of_parts([&header, &payload]).0, &payload].concat()
    };
    Target { file, samples: vec![fs::read(sample::<T>()).unwrap()], cases: 200 }.fuzz(seal, |path| {
        let Some(value) = accepted(path, T::load(path)) else { return false };
        stages(value, path);
        let shown = Command::new(env!("CARGO_BIN_EXE_slicerank")).arg("inspect").arg(path).output().unwrap();
        assert!(matches!(shown.status.code(), Some(0 | 2)), "{}", String::from_utf8_lossy(&shown.stderr));
        true
    });
}

fn stored<T: Artifact>() -> T {
    T::load(&sample::<T>()).unwrap()
}

fn select(asg: &Asg, coverage: &Coverage) {
    let impact = Impact::new(&asg.changes, coverage);
    impact.candidates(&NodeCoverage::of_recording(coverage, asg));
    prioritize::carry_over(coverage, &asg.changes, &impact.suite());
}

/// Slices the folder of `path` against the samples, both ways, once it has the other sample too.
fn slice<Other: Artifact>(path: &Path, other: &str) {
    fs::copy(sample::<Other>(), path.with_file_name(other)).unwrap();
    if let Ok(damaged) = slicer::Extraction::load(path.parent().unwrap()) {
        let sound = slicer::Extraction { dictionary: stored(), graph: stored::<Eoosdg>().graph };
        slicer::between(&sound, &damaged);
        slicer::between(&damaged, &sound);
    }
}

#[test]
#[ignore = "fuzzing"]
fn dictionaries() {
    fuzz("dictionary/dictionary.bin", |dictionary: Dictionary, path| {
        slice::<Eoosdg>(path, "eoosdg.bin");
        _ = mutate::mutate(&[in_repository("data/shapes/new/src/main/java")], &dictionary, &Default::default());
    });
}

#[test]
#[ignore = "fuzzing"]
fn graphs() {
    fuzz("eoosdg/eoosdg.bin", |_: Eoosdg, path| slice::<Dictionary>(path, "dictionary.bin"));
}

#[test]
#[ignore = "fuzzing"]
fn slices() {
    let (coverage, dictionary) = (stored(), stored());
    fuzz("asg/asg.bin", |asg: Asg, _| {
        assert!(coupling::measure(&asg).is_consistent());
        select(&asg, &coverage);
        let mut options = mutate::Options::default();
        options.scope = mutate::Scope::Change(&asg);
        _ = mutate::mutate(&[in_repository("data/shapes/new/src/main/java")], &dictionary, &options);
    });
}

#[test]
#[ignore = "fuzzing"]
fn coupling_values() {
    fuzz("acc/acc.bin", |acc: Acc, path| {
        let weights = cluster::Method::Thresholds.weigh(&acc.rolled_up.raw);
        artifact::wacc::save(&path.with_file_name("wacc.csv"), &acc, &weights).unwrap();
    });
}

#[test]
#[ignore = "fuzzing"]
fn recordings() {
    let asg = stored();
    fuzz("coverage/coverage.bin", |coverage: Coverage, _| {
        select(&asg, &coverage);
        prioritize::merge(&[&coverage, &stored()]);
    });
}

#[test]
#[ignore = "fuzzing"]
fn records() {
    let edited: Dictionary = stored();
    fuzz("record/record.bin", |record: Record, _| {
        artifact::binary::decode::<harness::Setup>(&record.setup);
        Impact::new(&slicer::changes(&record.dictionary, &edited), &record.coverage).suite();
    });
}

#[test]
#[ignore = "fuzzing"]
fn mutants() {
    let source = fs::read(in_repository("data/shapes/new/src/main/java/shapes/Triangle.java")).unwrap();
    fuzz("mutants/mutants.bin", |all: Mutants, _| all.mutants.iter().for_each(|mutant| _ = mutant.apply(&source)));
}
