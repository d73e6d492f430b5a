//! Safe selection: a test runs if its recorded run touched something that a change alters.

mod carry;
mod causes;
mod leftovers;
mod merge;
mod recording;

use std::collections::BTreeSet;

use artifact::asg::OldLines;
use artifact::changes::{Change, ChangeId, ChangeSet, Touch};
use artifact::coverage::{Coverage, Outcome};
use artifact::covered::{GroupId, NodeCoverage};
use artifact::suite::Suite;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::candidate::{Prior, RunFile};
use crate::{Candidate, Strategy, WeightedSlice};
pub use carry::carry_over;
pub use causes::Cause;
pub use merge::{forget, merge};
use recording::{Hit, Recording, class_of};

/// A change set held against a recording of its old version.
pub struct Impact<'a> {
    changes: &'a ChangeSet,
    coverage: &'a Coverage,
    recording: Recording<'a>,
    /// The recorded tests, and then those that have never run.
    names: Vec<&'a str>,
    /// The change set's changes, and then those that concern source files as files.
    descriptions: Vec<String>,
    /// For each test, the changes that affect it: first those that it meets directly and that affect the fewest.
    causes: Vec<Vec<(ChangeId, Hit)>>,
}

impl<'a> Impact<'a> {
    /// Changes outside the Java sources go into `changes.changes` beforehand: see [`Change`].
    pub fn new(changes: &'a ChangeSet, coverage: &'a Coverage) -> Self {
        let mut names: Vec<_> = coverage.tests.iter().map(|test| test.name.as_str()).collect();
        let mut unrecorded: BTreeSet<_> = changes.added_tests.iter().map(String::as_str).collect();
        changes.changes.iter().for_each(|change| add_named_tests(&change.affects, &mut unrecorded));
        names.iter().for_each(|name| _ = unrecorded.remove(name));
        names.extend(unrecorded);

        let recording = Recording::new(coverage, changes, &names);
        let of_files = source_file_changes(changes, coverage);
        let all = || changes.changes.iter().chain(&of_files);
        let mut causes = vec![Vec::new(); names.len()];
        let mut affected_counts = Vec::new();
        for (index, change) in all().enumerate() {
            let hits =
                recording.hits(&change.affects).into_iter().zip(&mut causes).filter(|(hit, _)| *hit != Hit::Miss);
            affected_counts.push(hits.map(|(hit, causes)| causes.push((ChangeId::new(index), hit))).count());
        }
        for causes in &mut causes {
            causes.sort_by_key(|&(change, hit)| (hit != Hit::Direct, affected_counts[change.index()]));
        }
        let descriptions = all().map(|change| change.description.clone()).collect();
        Self { changes, coverage, recording, names, descriptions, causes }
    }

    /// The selected tests, in the order of [`Strategy::Impact`]. They have no weights, which take the graph.
    pub fn suite(&self) -> Suite {
        let nodes = NodeCoverage::default();
        Strategy::Impact.order(&self.candidates(&nodes), &WeightedSlice::new(&nodes, &Default::default(), None), 0)
    }

    /// The selected tests in the order of the recording, each with what it covers of `nodes`.
    pub fn candidates<'c>(&'c self, nodes: &'c NodeCoverage) -> Vec<Candidate<'c>> {
        self.candidates_where(nodes, |test| !self.causes[test].is_empty())
    }

    /// The rule of Gligoric et al. (2015), for comparison: all tests of each test class that uses a changed class.
    pub fn candidates_by_class<'c>(&'c self, nodes: &'c NodeCoverage) -> Vec<Candidate<'c>> {
        let outermost = |test: usize| class_of(self.names[test]).split('$').next();
        let of_files = self.changes.changes.iter().map(|change| &change.affects).filter(|affects| is_of_files(affects));
        let hits =
            self.recording.hits(&Touch::Any(self.changes.changed_classes.iter().chain(of_files).cloned().collect()));
        let classes: FxHashSet<_> = (0..hits.len()).filter(|&test| hits[test] != Hit::Miss).map(outermost).collect();
        self.candidates_where(nodes, |test| classes.contains(&outermost(test)))
    }

    fn candidates_where<'c>(&'c self, nodes: &'c NodeCoverage, is_hit: impl Fn(usize) -> bool) -> Vec<Candidate<'c>> {
        let groups: FxHashMap<&str, &[GroupId]> =
            nodes.tests.iter().map(|test| (test.name.as_str(), &test.groups[..])).collect();
        let selected = (0..self.names.len()).filter(|&test| !self.is_removed(test));
        let selected = selected.filter(|&test| self.standing(test).is_some() || is_hit(test));
        let lines = self.changes.changes.iter().flat_map(|change| change.affects.lines());
        let changed: FxHashSet<_> = lines.flat_map(|lines| &self.recording.sources[lines.file]).collect();
        let subjects: Vec<_> = self.changes.changes.iter().map(class_in_file).collect();
        let candidate = |test: usize| {
            let name = self.names[test];
            let run = self.coverage.tests.get(test);
            let mut changes: Vec<_> = self.causes[test].iter().map(|&(change, _)| change).collect();
            let is_namesake = changes.iter().filter_map(|change| *subjects.get(change.index())?).any(names_after(name));
            // What earlier changes left undone counts as one more change.
            changes.extend(self.standing(test).map(|_| ChangeId::new(self.descriptions.len())));
            let files = run.iter().flat_map(|run| &run.trace.lines);
            let files =
                files.map(|(source, lines)| RunFile { source: *source, is_changed: changed.contains(source), lines });
            let prior = match run.map(|run| run.outcome) {
                None | Some(Outcome::Failed) => Prior::Suspect,
                _ if is_among(&self.changes.edited_tests, name) => Prior::Suspect,
                Some(Outcome::Skipped) => Prior::Skipped,
                _ => Prior::Plain,
            };
            Candidate {
                name,
                seconds: run.map(|run| run.seconds),
                groups: groups.get(name).copied().unwrap_or_default(),
                why: Some(self.summary(test)),
                changes,
                files: files.collect(),
                is_namesake,
                prior,
                faults: Vec::new(),
            }
        };
        selected.map(candidate).collect()
    }

    /// Every reason for which the test is selected, or else `Err` with the reason why it need not run.
    /// `None` for a test that neither the recording nor the changes know.
    pub fn explain(&self, name: &str) -> Option<Result<Vec<String>, String>> {
        let test = self.names.iter().position(|known| *known == name)?;
        if self.is_removed(test) {
            return Some(Err("it is no longer declared".into()));
        }
        let reasons: Vec<_> = self.reasons(test).collect();
        if !reasons.is_empty() {
            return Some(Ok(reasons));
        }
        let verb = match self.coverage.tests.get(test).map(|run| run.outcome) {
            Some(Outcome::Skipped) => "was disabled",
            _ => "passed",
        };
        Some(Err(match self.changes.changes.len() {
            0 => format!("it {verb} when it last ran, and nothing has changed since"),
            1 => format!("it {verb} when it last ran, and neither it nor any state that it used touched the change"),
            count => format!(
                "it {verb} when it last ran, and neither it nor any state that it used touched one of the {count} changes"
            ),
        }))
    }

    fn is_removed(&self, test: usize) -> bool {
        is_among(&self.changes.removed_tests, self.names[test])
    }

    /// Why the test must run whatever has changed.
    fn standing(&self, test: usize) -> Option<&'static str> {
        match self.coverage.tests.get(test).map(|run| run.outcome) {
            _ if is_among(&self.changes.added_tests, self.names[test]) => Some("is new"),
            Some(Outcome::Failed) => Some("failed when it last ran"),
            Some(Outcome::Unfinished) => Some("has not run to its end since it was last selected"),
            _ => None,
        }
    }

    fn reasons(&self, test: usize) -> impl Iterator<Item = String> {
        let causes = self.causes[test].iter().map(|&(change, hit)| {
            let description = &self.descriptions[change.index()];
            match hit {
                Hit::Through(scope) => {
                    format!("{description}, and it depends on {}", self.coverage.scopes[scope].description)
                }
                _ => description.clone(),
            }
        });
        self.standing(test).map(String::from).into_iter().chain(causes)
    }

    fn summary(&self, test: usize) -> String {
        let first = self.reasons(test).next().unwrap_or_else(|| "its class uses a changed class".into());
        match self.causes[test].len().saturating_sub(usize::from(self.standing(test).is_none())) {
            0 => first,
            1 => format!("{first} (and 1 more change affects it)"),
            more => format!("{first} (and {more} more changes affect it)"),
        }
    }
}

/// `Price`, for a change in `shop/Price.java`.
fn class_in_file(change: &Change) -> Option<&str> {
    change.place()?.0.rsplit('/').next()?.strip_suffix(".java")
}

/// Whether the test's class is a given one, or is named after it as Surefire's conventions have it.
fn names_after(test: &str) -> impl Fn(&str) -> bool {
    let own = class_of(test).rsplit('.').next().and_then(|name| name.split('$').next()).unwrap_or_default();
    let bare = ["Test", "Tests", "TestCase"].iter().find_map(|end| own.strip_suffix(end)).or(own.strip_prefix("Test"));
    move |class| class == own || Some(class) == bare
}

fn is_among(sorted: &[String], name: &str) -> bool {
    sorted.binary_search_by(|known| known.as_str().cmp(name)).is_ok()
}

/// Whether a change is to a file that is no Java source, or to everything.
fn is_of_files(touch: &Touch) -> bool {
    match touch {
        Touch::Any(parts) => parts.iter().all(|part| matches!(part, Touch::Opened(_) | Touch::Listed(_))),
        _ => *touch == Touch::ALWAYS,
    }
}

fn add_named_tests<'a>(touch: &'a Touch, names: &mut BTreeSet<&'a str>) {
    match touch {
        Touch::IsTest(name) => _ = names.insert(name),
        Touch::Any(parts) | Touch::All(parts) => parts.iter().for_each(|part| add_named_tests(part, names)),
        _ => {}
    }
}

/// A test may read a source as text, comments and all. And lines mean nothing if recorded on another version.
fn source_file_changes(changes: &ChangeSet, coverage: &Coverage) -> Vec<Change> {
    let old_paths = changes.renumberings.iter().map(|renumbering| &changes.old_files[renumbering.file].jvm_path);
    let paths: BTreeSet<_> = old_paths.chain(changes.new_sources.iter().map(|(path, _)| path)).collect();
    let mut found: Vec<_> = paths.into_iter().map(|path| Change::file_edited(std::slice::from_ref(path))).collect();
    let known: FxHashSet<_> = changes.old_files.iter().map(|file| (&file.jvm_path, file.digest)).collect();
    let recorded = coverage.sources.iter().filter_map(|source| Some((&source.jvm_path, source.digest?)));
    let stale: FxHashSet<_> = recorded.filter(|source| !known.contains(source)).map(|(path, _)| path).collect();
    for (file, old) in changes.old_files.iter_enumerated().filter(|(_, old)| stale.contains(&old.jvm_path)) {
        let description = format!("{}: the recording is of another version of this file", old.path);
        found.push(Change { description, affects: Touch::Ran(vec![OldLines { file, first: 0, last: u32::MAX }]) });
    }
    found
}
