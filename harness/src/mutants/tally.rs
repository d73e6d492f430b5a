//! What became of all mutants of a run, for people.

use std::collections::BTreeMap;
use std::fmt;

use artifact::outcomes::{Outcome, Row};

#[derive(Default)]
pub struct Tally {
    outcomes: BTreeMap<Outcome, usize>,
    changes: usize,
    real_faults: usize,
    audited: usize,
    broken_audits: usize,
    /// Audited mutants whose tests differ, and those of them that are found in only one of the two runs.
    other_tests: usize,
    other_outcome: usize,
    /// Pairs of an audited mutant and a test that finds it.
    findings: usize,
    only_in_audit: usize,
    not_in_audit: usize,
}

impl Tally {
    pub fn add_change(&mut self, breaks_tests: bool) {
        self.changes += 1;
        self.real_faults += usize::from(breaks_tests);
    }

    pub fn add(&mut self, row: &Row) {
        *self.outcomes.entry(row.truth().outcome).or_default() += 1;
        self.broken_audits += usize::from(row.audit.is_some() && row.disagreement().is_none());
        let Some((only_in_audit, not_in_audit)) = row.disagreement() else { return };
        self.audited += 1;
        self.other_tests += usize::from(only_in_audit + not_in_audit > 0);
        self.other_outcome += usize::from(row.truth().found_by.is_empty() != row.trial.found_by.is_empty());
        self.findings += row.truth().found_by.len();
        self.only_in_audit += only_in_audit;
        self.not_in_audit += not_in_audit;
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.changes > 0 {
            writeln!(f, "changes: {}, of which {} break a test", self.changes, self.real_faults)?;
        }
        writeln!(f, "mutants: {}", self.outcomes.values().sum::<usize>())?;
        self.outcomes.iter().try_for_each(|(outcome, count)| writeln!(f, "  {}: {count}", outcome.name()))?;
        writeln!(f, "audited with the whole suite in a new JVM: {}", self.audited)?;
        if self.audited > 0 {
            writeln!(f, "  found by other tests: {}", self.other_tests)?;
            writeln!(f, "  found in only one of the two runs: {}", self.other_outcome)?;
            let Self { findings, only_in_audit, not_in_audit, .. } = self;
            writeln!(
                f,
                "  failing tests: {findings} (only in the audit: {only_in_audit}; not in the audit: {not_in_audit})"
            )?;
        }
        if self.broken_audits > 0 {
            writeln!(f, "further audits that hung or crashed: {}", self.broken_audits)?;
        }
        Ok(())
    }
}
