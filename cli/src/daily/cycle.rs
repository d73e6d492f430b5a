//! One turn of the daily loop: from a record, through a build and a selection, to the next record.

use std::collections::HashSet;
use std::thread;
use std::time::Duration;

use artifact::changes::{Change, Touch};
use artifact::coverage::Coverage;
use artifact::record::{Inputs, Record};
use artifact::suite::RankedTest;
use artifact::{Error, Result};
use harness::{Absence, Readiness, Tool};

use super::observer::{Conduct, Observer};
use super::record::whole_suite;
use super::selection::{Choice, Selection};
use super::share::Share;
use super::{narrow, update};
use crate::output::results::{Audit, Results, Stop, TestResult};
use crate::output::{listed, tests};
use crate::project::{Baseline, Lock, Project, Role, Roles, Snapshot, Watch, changes_outside_sources};

pub struct Cycle<'a> {
    pub project: &'a Project,
    pub lock: &'a Lock,
    pub baseline: &'a Baseline,
    pub choice: Choice,
    pub conduct: Conduct,
}

/// What became of the selection.
#[derive(Default)]
struct Ran {
    coverage: Coverage,
    /// Selected names that the build does not run.
    gone: Vec<String>,
    /// Selected tests have not run, which the build may yet reach in a way that we do not know.
    is_in_doubt: bool,
    results: Results,
}

impl Cycle<'_> {
    /// A `command`, if there is one, both builds and runs.
    pub fn run(&self, command: &[String]) -> Result<Results> {
        let Baseline { record, setup, layout } = self.baseline;
        let Project { store, harness } = self.project;
        let mut snapshot = Snapshot::take(self.project, layout)?;
        let watch = Watch::start(&snapshot);
        let mut now = snapshot.inputs_after(self.baseline)?;
        let outside = changes_outside_sources(self.project, self.baseline, &now)?;
        let is_wide = outside.iter().any(|change| change.affects == Touch::ALWAYS);
        let builds_apart = matches!(setup.tool(), Tool::Maven(_)) && command.is_empty() && !is_wide;
        let roles = Roles::new(&store.root, layout, &record.inputs);
        let build = || builds_apart.then(|| harness.build(setup, &|path| roles.of(path) == Role::Data)).transpose();
        let (mut selection, readiness) = self.select_during(build, &now, &outside)?;
        if matches!(readiness, Some(Readiness::Compiled | Readiness::Built)) {
            self.follow_generators(&mut now, &outside, &mut selection)?;
        }
        selection.announce(self.choice);

        let mut ran = match readiness {
            // New tests and another class path show only in the build itself.
            _ if !selection.reasons_for_everything().is_empty() => return self.share_of_everything(&selection),
            Some(Readiness::UpToDate | Readiness::Compiled | Readiness::Built) => self.in_order(&selection)?,
            Some(Readiness::NeedsRecording(reason)) => {
                eprintln!("The selected tests cannot run alone: {reason}.");
                return self.everything(&selection);
            }
            None if selection.plan(selection.names()).is_empty() && now.sources == record.inputs.sources => {
                Ran::default()
            }
            None if !command.is_empty() => {
                let ran = self.through(command)?;
                self.follow_generators(&mut now, &outside, &mut selection)?;
                ran
            }
            None => {
                let chosen = within_budget(&selection.suite.tests, self.conduct.budget);
                let is_cut = chosen.len() < selection.suite.tests.len();
                let Some(command) = self.narrowed(&selection, chosen)? else {
                    eprintln!("The recorded command runs every test. To run fewer, give one that does after `--`.");
                    return self.everything(&selection);
                };
                let mut ran = self.through(&command)?;
                self.follow_generators(&mut now, &outside, &mut selection)?;
                ran.results = with_selection(ran.results, &selection, &[]);
                ran.results.stopped_by = ran.results.stopped_by.or(is_cut.then_some(Stop::Budget));
                // A failure may have stopped the build.
                ran.is_in_doubt =
                    !ran.results.left_out.is_empty() && !ran.results.tests.iter().any(TestResult::has_failed);
                ran
            }
        };
        if ran.is_in_doubt && ran.results.stopped_by.is_none() {
            eprintln!("Some selected tests did not run, and only the whole suite shows whether the build has them.");
            return self.everything(&selection);
        }

        let disturbance = watch.finish(&snapshot, layout, &now);
        let is_trusted = disturbance.of_the_build.is_none() && !ran.is_in_doubt;
        ran.gone.retain(|_| is_trusted);
        update::discount(&mut ran.coverage, disturbance);
        let results = with_selection(ran.results, &selection, &ran.gone);
        let last_run = update::names(&ran.coverage, &ran.gone);
        let Selection { dictionary, changes, outdated, shards, mut unsearched, searches, .. } = selection;
        if searches && is_trusted && results.stopped_by.is_none() && results.left_out.is_empty() {
            unsearched.clear();
        }
        let carried = prioritize::carry_over(&record.coverage, &changes, &outdated);
        let mut coverage = update::overlay(carried, ran.coverage, &ran.gone);
        update::add_unreached(&mut coverage, &dictionary, false);
        store.save(
            &Record { setup: record.setup.clone(), inputs: now, dictionary, coverage, last_run, shards, unsearched },
            self.lock,
        )?;
        Ok(results)
    }

    /// The truth comes from the project's own build, and so owes nothing to the selection or to our runner.
    pub fn audit(&self) -> Result<Results> {
        let now = Snapshot::take(self.project, &self.baseline.layout)?.inputs_after(self.baseline)?;
        let selection = self.select(&now, &changes_outside_sources(self.project, self.baseline, &now)?)?;
        selection.announce(self.choice);
        let mut results = self.everything(&selection)?;
        let selected = match selection.reasons_for_everything().is_empty() {
            true => selection.names(),
            false => results.tests.iter().map(|result| result.test.clone()).collect(),
        };
        results.audit = results.stopped_by.is_none().then(|| Audit::new(&results.tests, &selected));
        Ok(results)
    }

    fn select(&self, now: &Inputs, outside: &[Change]) -> Result<Selection> {
        self.choice.select(self.project, self.baseline, now, outside)
    }

    /// Selects while the build runs, unless the build has yet to download the libraries that selection reads.
    fn select_during<T>(
        &self,
        build: impl FnOnce() -> Result<T>,
        now: &Inputs,
        outside: &[Change],
    ) -> Result<(Selection, T)> {
        if !self.baseline.layout.has_its_libraries() {
            let built = build()?;
            return Ok((self.select(now, outside)?, built));
        }
        thread::scope(|scope| {
            let selection = scope.spawn(|| self.select(now, outside));
            let built = build()?;
            Ok((selection.join().expect("selection does not panic")?, built))
        })
    }

    /// Selects again if the build has generated other sources than the recorded ones.
    fn follow_generators(&self, now: &mut Inputs, outside: &[Change], selection: &mut Selection) -> Result<()> {
        let generated = self.baseline.layout.generated(&self.project.store.root)?;
        if generated != now.generated {
            now.generated = generated;
            *selection = self.select(now, outside)?;
        }
        Ok(())
    }

    fn in_order(&self, selection: &Selection) -> Result<Ran> {
        let Project { harness, .. } = self.project;
        let chosen = within_budget(&selection.suite.tests, self.conduct.budget);
        let is_cut = chosen.len() < selection.suite.tests.len();
        let planned = selection.plan(chosen);
        let mut ran = Ran::default();
        if !planned.is_empty() {
            let mut observer = Observer::new(self.conduct, Some(planned.len()));
            let run =
                harness.run(&self.baseline.setup, &planned, self.conduct.timeout, &mut |event| observer.hear(event));
            (ran.results.tests, ran.results.stopped_by) = observer.finish();
            let harness::Run { coverage, mut absent, .. } = run?;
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

    fn narrowed(&self, selection: &Selection, chosen: Vec<String>) -> Result<Option<Vec<String>>> {
        let Tool::Command(recorded) = self.baseline.setup.tool() else { return Ok(None) };
        let plan = selection.plan(chosen);
        let (selected, others) = selection.with_others(&plan);
        narrow::command(recorded, &selected, &others, &self.project.store)
    }

    /// The recorded setup stays, since a part of the suite shows only a part of it.
    fn through(&self, command: &[String]) -> Result<Ran> {
        let mut observer = Observer::new(self.conduct, None);
        let coverage =
            self.project
                .harness
                .record_part(&self.baseline.setup, command, self.conduct.timeout, &mut |event| observer.hear(event));
        let (tests, stopped_by) = observer.finish();
        let results = Results { tests, stopped_by, ..Results::default() };
        Ok(Ran { coverage: coverage?.unwrap_or_default(), results, ..Ran::default() })
    }

    fn share_of_everything(&self, selection: &Selection) -> Result<Results> {
        let setup = &self.baseline.setup;
        match self.choice.shard {
            Some(_) if matches!(setup.tool(), Tool::Maven(_)) && setup.obstacle().is_none() => {
                self.through_the_build(selection, &Share::new(self.baseline, selection))
            }
            _ => self.everything(selection),
        }
    }

    fn everything(&self, selection: &Selection) -> Result<Results> {
        self.through_the_build(selection, &Share::default())
    }

    fn through_the_build(&self, selection: &Selection, share: &Share) -> Result<Results> {
        let Baseline { setup, layout, .. } = self.baseline;
        let results = whole_suite(self.project, self.lock, setup.tool(), layout, share, self.conduct)?;
        // What a whole suite has not run is gone.
        let gone = if results.stopped_by.is_none() { selection.names() } else { Vec::new() };
        Ok(with_selection(results, selection, &gone))
    }
}

fn with_selection(results: Results, selection: &Selection, gone: &[String]) -> Results {
    let done: HashSet<_> = results.tests.iter().map(|result| &result.test).chain(gone).collect();
    let left_out = selection.names().into_iter().filter(|test| !done.contains(test)).collect();
    Results { selected: Some(selection.names()), left_out, ..results }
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
