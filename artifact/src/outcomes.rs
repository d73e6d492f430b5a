//! `outcomes.csv`: what became of each mutant.

use std::collections::BTreeSet;
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::Result;
use crate::mutants::Mutant;
use crate::table::{self, Cell};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Outcome {
    /// A test fails.
    Killed,
    /// No test fails, but one does not end.
    TimedOut,
    Survived,
    /// No test enters the code that differs.
    NotCovered,
    /// It compiles to the same instructions as the original.
    SameCode,
    DoesNotCompile,
    /// A test neither ended nor could be stopped, so the later ones did not run.
    Hung,
    /// The JVM ended, or ran out of memory.
    Crashed,
    /// The suite does not get to its end even without the mutant.
    NotRun,
}

/// One run of tests on one mutant.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Trial {
    pub outcome: Outcome,
    pub tests: usize,
    /// The tests that fail or time out, and that pass without the mutant.
    pub found_by: BTreeSet<String>,
    /// For people: the compiler's error, or the test that hung or crashed.
    pub note: String,
}

pub struct Row<'a> {
    pub mutant: &'a Mutant,
    /// Of the tests that enter the mutated code.
    pub trial: Trial,
    /// Of the whole suite in a new JVM, if the mutant is in that sample.
    pub audit: Option<Trial>,
}

impl Outcome {
    pub fn name(self) -> &'static str {
        match self {
            Self::Killed => "killed",
            Self::TimedOut => "timed-out",
            Self::Survived => "survived",
            Self::NotCovered => "not-covered",
            Self::SameCode => "same-code",
            Self::DoesNotCompile => "does-not-compile",
            Self::Hung => "hung",
            Self::Crashed => "crashed",
            Self::NotRun => "not-run",
        }
    }

    /// Whether it is a fault, and each test is known to find it or not.
    pub fn is_in_matrix(self) -> bool {
        matches!(self, Self::Killed | Self::TimedOut | Self::Survived | Self::NotCovered)
    }
}

impl Row<'_> {
    pub fn truth(&self) -> &Trial {
        self.finished_audit().unwrap_or(&self.trial)
    }

    /// One that broke down says nothing about the tests.
    fn finished_audit(&self) -> Option<&Trial> {
        self.audit.as_ref().filter(|audit| audit.outcome.is_in_matrix())
    }

    /// How many tests found the mutant only in the audit, and how many only outside it.
    pub fn disagreement(&self) -> Option<(usize, usize)> {
        let (whole, part) = (&self.finished_audit()?.found_by, &self.trial.found_by);
        Some((whole.difference(part).count(), part.difference(whole).count()))
    }
}

pub fn save(path: &Path, rows: &[Row]) -> Result<()> {
    let header = [
        "mutant",
        "operator",
        "file",
        "line",
        "outcome",
        "tests",
        "found_by",
        "only_in_audit",
        "not_in_audit",
        "description",
        "note",
    ];
    let whole = |count: Option<usize>| Cell::Whole(count.map(|count| count as u64));
    let cells = rows.iter().map(|row| {
        [
            Cell::Text(&row.mutant.id),
            Cell::Text(&row.mutant.operator),
            Cell::Text(&row.mutant.file),
            Cell::Whole(Some(row.mutant.line.into())),
            Cell::Text(row.truth().outcome.name()),
            whole(Some(row.truth().tests)),
            whole(Some(row.truth().found_by.len())),
            whole(row.disagreement().map(|counts| counts.0)),
            whole(row.disagreement().map(|counts| counts.1)),
            Cell::Text(&row.mutant.description),
            Cell::Text(&row.truth().note),
        ]
    });
    table::save(path, header, cells)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_audit_decides_unless_it_broke_down() {
        let trial = |outcome, tests: &[&str]| Trial {
            outcome,
            tests: 3,
            found_by: tests.iter().map(|&test| test.into()).collect(),
            note: String::new(),
        };
        let mutant = Mutant {
            id: "m".into(),
            operator: "ROR".into(),
            file: "A.java".into(),
            source: crate::Digest::default(),
            line: 1,
            description: String::new(),
            reaches_other_files: false,
            edits: Vec::new(),
        };
        let check = |audit| {
            let row = Row { mutant: &mutant, trial: trial(Outcome::Killed, &["a"]), audit: Some(audit) };
            (row.truth().found_by.len(), row.disagreement())
        };
        assert_eq!(check(trial(Outcome::Killed, &["b", "c"])), (2, Some((2, 1))));
        assert_eq!(check(trial(Outcome::Hung, &[])), (1, None));
    }
}
