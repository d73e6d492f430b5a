//! One turn of the daily loop: from a record, through a build and a selection, to the next record.

use std::collections::HashSet;
use std::thread;

use artifact::Result;
use artifact::changes::{Change, Touch};
use artifact::record::{Inputs, Record};
use harness::{Readiness, Tool};

use super::observer::Conduct;
use super::part::Ran;
use super::record::whole_suite;
use super::selection::{Choice, Selection};
use super::share::Share;
use super::update;
use crate::output::results::{Audit, Results, TestResult};
use crate::project::{Baseline, Lock, Project, Role, Roles, Snapshot, Watch, changes_outside_sources};

pub struct Cycle<'a> {
    pub project: &'a Project,
    pub lock: &'a Lock,
    pub baseline: &'a Baseline,
    pub choice: Choice,
    pub conduct: Conduct,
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
                let Some(mut ran) = self.narrowed(&selection)? else {
                    eprintln!("The recorded command runs every test. To run fewer, give one that does after `--`.");
                    return self.everything(&selection);
                };
                self.follow_generators(&mut now, &outside, &mut selection)?;
                ran.results = with_selection(ran.results, &selection, &[]);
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
