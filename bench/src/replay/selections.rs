//! What slicerank selects for each change, held against the truth.

use std::fs;
use std::path::Path;

use anyhow::Result;
use artifact::Digest;
use artifact::faults::{Fault, Faults};
use serde::{Deserialize, Serialize};

use super::truth::{self, Truth};
use crate::changes::{Kind, Subject};
use crate::{files, slicerank};

pub const FILE: &str = "changes.csv";

#[derive(Serialize, Deserialize)]
pub struct Row {
    pub change: String,
    pub kind: Kind,
    pub tests: usize,
    pub selected: usize,
    pub class_level: usize,
    pub failing: usize,
    pub undecided: usize,
    pub missed: usize,
    pub class_level_missed: usize,
    /// Apart by spaces.
    pub missed_tests: String,
    /// The file after the change, relative to the table.
    pub edited: String,
}

/// All selections start from one record, and each sees one change.
pub fn compare(subject: &Subject) -> Result<()> {
    let Truth { tests, sample, .. } = files::load(&subject.folder.join(truth::FILE))?;
    let project = subject.folder.join("recorded");
    record(subject, &project)?;
    eprintln!("{}: selecting for {} changes", subject.name(), sample.taken.len());
    // A run that was stopped may have left its change behind.
    sample.taken.iter().try_for_each(|taken| taken.undo(&subject.release, &project))?;
    let mut table = csv::Writer::from_writer(Vec::new());
    for taken in &sample.taken {
        taken.apply(&subject.folder, &project)?;
        let selected = slicerank::select(&project, "impact")?;
        let class_level = slicerank::select(&project, "class-level")?;
        taken.undo(&subject.release, &project)?;
        let missed = Vec::from_iter(taken.result.missed_by(&selected));
        table.serialize(Row {
            change: taken.change.name.clone(),
            kind: taken.change.kind,
            tests,
            selected: selected.len(),
            class_level: class_level.len(),
            failing: taken.result.failing.len(),
            undecided: taken.result.undecided.len(),
            missed: missed.len(),
            class_level_missed: taken.result.missed_by(&class_level).len(),
            missed_tests: missed.join(" "),
            edited: taken.edited.display().to_string(),
        })?;
    }
    let faults = sample.taken.into_iter().filter(|taken| !taken.result.failing.is_empty());
    let faults = faults.map(|taken| Fault { name: taken.change.name, found_by: taken.result.failing }).collect();
    Faults { faults }.save(&subject.folder.join("faults.csv"))?;
    let table = table.into_inner()?;
    Ok(artifact::atomic::write(&subject.folder.join(FILE), |file| file.write_all(&table))?)
}

/// A record is kept for as long as the executable stays the same.
fn record(subject: &Subject, project: &Path) -> Result<()> {
    let executable = Digest::of(&fs::read(slicerank::executable()?)?);
    let stamp = project.with_extension("json");
    if files::load(&stamp).is_ok_and(|recorder: Digest| recorder == executable) {
        return Ok(());
    }
    eprintln!("{}: slicerank record", subject.name());
    files::save(&stamp, &Digest::default())?;
    files::copy(&subject.release, project)?;
    slicerank::run(project, &["record"])?;
    files::save(&stamp, &executable)
}
