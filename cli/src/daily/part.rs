//! The ways to run a part of the suite: with our own runner, or through a command.

use std::collections::HashSet;
use std::time::Duration;

use artifact::coverage::Coverage;
use artifact::suite::RankedTest;
use artifact::{Error, Result};
use harness::{Absence, Tool};

use super::cycle::Cycle;
use super::narrow;
use super::observer::Observer;
use super::selection::Selection;
use crate::output::results::{Results, Stop, TestResult};
use crate::output::{listed, tests};
use crate::project::{Baseline, Project};

/// What became of the selection.
#[derive(Default)]
pub struct Ran {
    pub coverage: Coverage,
    /// Selected names that the build does not run.
    pub gone: Vec<String>,
    /// Selected tests have not run, which the build may yet reach in a way that we do not know.
    pub is_in_doubt: bool,
    pub results: Results,
}

impl Cycle<'_> {
    pub(super) fn in_order(&self, selection: &Selection) -> Result<Ran> {
        let Project { harness, .. } = self.project;
        let chosen = within_budget(&selection.suite.tests, self.conduct.budget);
        let is_cut = chosen.len() < selection.suite.tests.len();
        let planned = selection.plan(chosen);
        let mut ran = Ran::default();
        if !planned.is_empty() {
            let mut observer = Observer::new(self.conduct, Some(planned.len()));
            let run =
                harness.run(&self.baseline.setup, &planned, &selection.hosts, self.conduct.timeout, &mut |event| {
                    observer.hear(event)
                });
            (ran.results.tests, ran.results.stopped_by) = observer.finish();
            let harness::Run { coverage, mut absent } = run?;
            absent.retain(|(name, _)| name.contains('#'));
            self.check_absences(&absent, selection)?;
            // A suite can run a class that the build's own rules leave out.
            let mut classes = selection.dictionary.files.iter().flat_map(|file| &file.outline.classes);
            ran.is_in_doubt = !absent.is_empty() && classes.any(|class| class.is_suite);
            if !absent.is_empty() && !ran.is_in_doubt {
                let reasons: Vec<_> = absent.iter().map(|(test, reason)| format!("{test}: {reason}")).collect();
                eprintln!("Passed over {} that the build would not run:{}", tests(reasons.len()), listed(&reasons));
            }
            (ran.coverage, ran.gone) = (coverage, absent.into_iter().map(|(test, _)| test).collect());
        }
        if ran.results.tests.iter().any(TestResult::has_failed) {
            eprintln!("What the tests printed is in {}.", self.project.short(harness.test_output()));
        }
        ran.results.stopped_by = ran.results.stopped_by.or(is_cut.then_some(Stop::Budget));
        Ok(ran)
    }

    /// A test that the build does not run leaves the record. One whose class was only cleaned away must not.
    fn check_absences(&self, absent: &[(String, Absence)], selection: &Selection) -> Result<()> {
        let Baseline { record, layout, .. } = self.baseline;
        let gone: HashSet<_> =
            absent.iter().filter(|(_, reason)| *reason == Absence::Gone).map(|(test, _)| test).collect();
        if gone.is_empty() {
            return Ok(());
        }
        let files = selection.dictionary.files.iter().filter(|file| layout.is_among_tests(&file.path));
        let mut lost = files.flat_map(|file| file.outline.tests()).filter(|test| gone.contains(test));
        match lost.find(|test| record.coverage.tests.iter().any(|run| run.name == *test && run.seconds > 0.0)) {
            None => Ok(()),
            Some(test) => Err(Error::new(
                format_args!("the class of {test} is missing after the build"),
                "run again if another build has removed it, or else run `slicerank record`",
            )),
        }
    }

    /// Through the recorded command, with a filter added. `None` if we know of none that it takes.
    pub(super) fn narrowed(&self, selection: &Selection) -> Result<Option<Ran>> {
        let Tool::Command(recorded) = self.baseline.setup.tool() else { return Ok(None) };
        let chosen = within_budget(&selection.suite.tests, self.conduct.budget);
        let is_cut = chosen.len() < selection.suite.tests.len();
        let plan = selection.plan(chosen);
        let (selected, others) = selection.with_others(&plan);
        let Some(command) = narrow::command(recorded, &selected, &others, &self.project.store)? else {
            return Ok(None);
        };
        let mut ran = self.through(&command)?;
        ran.results.stopped_by = ran.results.stopped_by.or(is_cut.then_some(Stop::Budget));
        Ok(Some(ran))
    }

    /// The recorded setup stays, since a part of the suite shows only a part of it.
    pub(super) fn through(&self, command: &[String]) -> Result<Ran> {
        let mut observer = Observer::new(self.conduct, None);
        let coverage =
            self.project
                .harness
                .record_part(&self.baseline.setup, command, self.conduct.timeout, &mut |event| observer.hear(event));
        let (tests, stopped_by) = observer.finish();
        let results = Results { tests, stopped_by, ..Results::default() };
        Ok(Ran { coverage: coverage?.unwrap_or_default(), results, ..Ran::default() })
    }
}

/// Passes over each test whose recorded time no longer fits, so that one slow test does not keep out many quick ones.
fn within_budget(tests: &[RankedTest], budget: Option<Duration>) -> Vec<String> {
    let mut left = budget.map_or(f64::INFINITY, |budget| budget.as_secs_f64());
    let fits = |test: &&RankedTest| {
        let seconds = test.seconds.unwrap_or(0.0);
        let fits = seconds <= left;
        left -= if fits { seconds } else { 0.0 };
        fits
    };
    tests.iter().filter(fits).map(|test| test.name.clone()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_budget_passes_over_a_slow_test_and_takes_the_quick_ones_after_it() {
        let test = |(name, seconds): (&str, _)| RankedTest { name: name.into(), seconds, ..RankedTest::default() };
        let tests =
            [("a", Some(2.0)), ("slow", Some(9.0)), ("b", Some(2.0)), ("c", Some(2.0)), ("new", None)].map(test);
        assert_eq!(within_budget(&tests, Some(Duration::from_secs(5))), ["a", "b", "new"]);
    }
}
