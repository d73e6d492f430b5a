//! What became of each test in one run of a whole suite, and what that says about a change.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

/// A test with several cases gets the greatest of theirs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Verdict {
    Skipped,
    Passed,
    Failed,
    /// It ran past its time limit, or ended the JVM.
    NeverEnded,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Verdicts(pub BTreeMap<String, Verdict>);

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Damage {
    pub failing: BTreeSet<String>,
    /// Tests that got no verdict. They may have failed, so to skip one counts as a miss.
    pub undecided: BTreeSet<String>,
}

impl Verdicts {
    pub fn add(&mut self, test: &str, verdict: Verdict) {
        let known = self.0.entry(test.to_owned()).or_insert(verdict);
        *known = verdict.max(*known);
    }

    pub fn failing(&self) -> BTreeSet<String> {
        self.0.iter().filter(|(_, verdict)| **verdict >= Verdict::Failed).map(|(test, _)| test.clone()).collect()
    }

    pub fn count_run(&self) -> usize {
        self.0.values().filter(|verdict| **verdict != Verdict::Skipped).count()
    }

    pub fn differences(&self, other: &Self) -> BTreeSet<String> {
        self.0.keys().chain(other.0.keys()).filter(|test| self.0.get(*test) != other.0.get(*test)).cloned().collect()
    }

    /// What fails without any change is not the change's doing.
    pub fn damage(&self, unchanged: &Self) -> Damage {
        let absent = unchanged.0.keys().filter(|test| !self.0.contains_key(*test)).cloned().collect();
        Damage { failing: &self.failing() - &unchanged.failing(), undecided: &absent - &unchanged.failing() }
    }
}

impl Damage {
    pub fn missed_by(&self, selected: &BTreeSet<String>) -> BTreeSet<String> {
        &(&self.failing | &self.undecided) - selected
    }
}

#[cfg(test)]
mod tests {
    use super::Verdict::*;
    use super::*;

    fn verdicts(cases: &[(&str, Verdict)]) -> Verdicts {
        let mut verdicts = Verdicts::default();
        cases.iter().for_each(|&(test, verdict)| verdicts.add(test, verdict));
        verdicts
    }

    fn names(names: &str) -> BTreeSet<String> {
        names.split_whitespace().map(String::from).collect()
    }

    #[test]
    fn one_failing_case_fails_its_test_whatever_follows() {
        assert_eq!(verdicts(&[("a", Passed), ("a", Failed), ("a", Passed), ("a", Skipped)]).failing(), names("a"));
    }

    #[test]
    fn a_skipped_test_that_fails_hangs_or_gets_no_verdict_is_a_miss() {
        let before = verdicts(&[("fails", Passed), ("hangs", Passed), ("lost", Passed), ("woken", Skipped)]);
        let after = verdicts(&[("fails", Failed), ("hangs", NeverEnded), ("woken", Failed), ("new", Failed)]);
        let damage = after.damage(&before);
        assert_eq!(damage, Damage { failing: names("fails hangs woken new"), undecided: names("lost") });
        assert_eq!(damage.missed_by(&names("fails other")), names("hangs lost woken new"));
    }

    #[test]
    fn a_test_that_failed_before_is_no_damage() {
        let run = verdicts(&[("broken", Failed), ("fine", Passed)]);
        assert_eq!(run.damage(&run).missed_by(&names("")), names(""));
    }

    #[test]
    fn runs_differ_by_outcomes_and_by_tests_on_either_side() {
        let one = verdicts(&[("same", Passed), ("flips", Passed), ("left", Passed)]);
        let other = verdicts(&[("same", Passed), ("flips", Skipped), ("right", Passed)]);
        assert_eq!(one.differences(&other), names("flips left right"));
    }
}
