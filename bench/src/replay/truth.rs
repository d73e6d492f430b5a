//! Which tests each change really breaks.
//!
//! Invariant: slicerank takes no part.

use std::collections::BTreeSet;

use anyhow::{Result, anyhow, ensure};
use serde::{Deserialize, Serialize};

use super::suite::{Suite, Times};

use crate::changes::compiler::Compiler;
use crate::changes::{Sample, Subject};
use crate::verdicts::{Damage, Verdicts};
use crate::{files, surefire};

pub const FILE: &str = "truth.json";

#[derive(Serialize, Deserialize)]
pub struct Truth {
    pub tests: usize,
    /// These count neither as faults nor as misses.
    pub failing_unchanged: BTreeSet<String>,
    pub sample: Sample<Damage>,
}

pub fn establish(subject: &Subject) -> Result<()> {
    let log = subject.build("test")?;
    let mut compiler = Compiler::start(subject, &log)?;
    let mut suite = Suite::new(subject, &log, &mut compiler)?;
    let (unchanged, times): (Verdicts, Times) = files::kept(&subject.folder.join("unchanged.json"), || {
        compiler.build_all()?.map_err(|errors| anyhow!("javac fails where Maven does not: {errors}"))?;
        let run = suite.run(&Times::new())?;
        let differences = run.verdicts.differences(&surefire::verdicts(&subject.built())?);
        ensure!(!run.verdicts.0.is_empty(), "{} has no tests", subject.name());
        ensure!(
            differences.is_empty(),
            "these tests of {} end otherwise than in mvn test (if they are flaky, exclude them): {differences:#?}",
            subject.name()
        );
        Ok((run.verdicts, run.times))
    })?;
    let sample = subject.sample(&mut compiler, |compiler| {
        compiler.finish_build()?;
        Ok(suite.run(&times)?.verdicts.damage(&unchanged))
    })?;
    let truth = Truth { tests: unchanged.0.len(), failing_unchanged: unchanged.failing(), sample };
    files::save(&subject.folder.join(FILE), &truth)
}
