//! How each test went, from the rows of the JVMs' logs.
//!
//! Invariant: a test has passed only if every start of it has finished, and its JVM has then settled it.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::ControlFlow;

use artifact::coverage::Outcome;

use crate::rows::Rows;
use crate::{Absence, Event, Failure, Listener};

/// What one JVM has logged.
#[derive(Default)]
pub struct Fork {
    /// The rows that describe the JVM, its classes and its probes, and which of those were reached.
    pub rows: Rows,
    /// The tests that started here, with the classes that were open around them.
    pub tests: BTreeMap<String, BTreeSet<String>>,
    /// Started and not finished, as many times as that is so.
    pub running: Vec<String>,
    pub unsettled: BTreeSet<String>,
    /// The test classes that have started and not ended.
    pub classes: Vec<String>,
    /// What the runner is working on.
    pub batch: Vec<String>,
    /// The names that the runner is done with.
    pub done: Vec<String>,
    /// Whether the runner had nothing left to do, once it has ended in good order.
    pub ended: Option<bool>,
}

impl Fork {
    pub fn is_busy(&self) -> bool {
        !self.unsettled.is_empty() || !self.batch.is_empty()
    }

    /// As [`Fork::is_busy`], but also in the set-up before a class's first test.
    pub fn is_under_way(&self) -> bool {
        self.is_busy() || !self.classes.is_empty()
    }
}

#[derive(Default)]
pub struct Ledger {
    /// In the order in which they first started.
    pub tests: Vec<Entry>,
    /// Why a JVM did not run a name. Another JVM still may.
    pub absences: HashMap<String, Absence>,
    positions: HashMap<String, usize>,
}

pub struct Entry {
    pub name: String,
    pub seconds: f64,
    /// Of all that has finished.
    so_far: Outcome,
    /// How many JVMs have started the test and have not settled it.
    unsettled: usize,
    /// Whether it has yet to start in some JVM, although it has run before.
    pub awaited: bool,
    reported: bool,
}

impl Entry {
    pub fn outcome(&self) -> Outcome {
        if self.unsettled == 0 && !self.awaited || self.so_far == Outcome::Failed {
            self.so_far
        } else {
            Outcome::Unfinished
        }
    }
}

impl Ledger {
    pub fn find(&mut self, test: &str) -> Option<&mut Entry> {
        self.positions.get(test).map(|&position| &mut self.tests[position])
    }

    fn entry(&mut self, test: &str) -> &mut Entry {
        let position = *self.positions.entry(test.to_owned()).or_insert_with(|| {
            self.tests.push(Entry {
                name: test.to_owned(),
                seconds: 0.0,
                so_far: Outcome::Skipped,
                unsettled: 0,
                awaited: false,
                reported: false,
            });
            self.tests.len() - 1
        });
        &mut self.tests[position]
    }

    pub fn note(&mut self, fork: &mut Fork, row: Vec<String>, listener: Listener) -> ControlFlow<()> {
        match (row[0].as_str(), &row[1..]) {
            ("start", [test, classes @ ..]) => self.start(fork, test, classes, listener)?,
            ("finish", [test, outcome, nanos, message, stack_trace]) => {
                if let Some(at) = fork.running.iter().position(|running| running == test) {
                    fork.running.remove(at);
                }
                let failure = Failure { message: message.clone(), stack_trace: stack_trace.clone() };
                self.finish(test, outcome, nanos.parse::<f64>().unwrap_or_default() / 1e9, &failure, listener)?;
            }
            ("enter", [class]) => fork.classes.push(class.clone()),
            ("leave", [class]) => {
                if let Some(at) = fork.classes.iter().rposition(|open| open == class) {
                    fork.classes.remove(at);
                }
            }
            ("settle", tests) => self.settle(fork, tests, listener)?,
            ("batch", tests) => fork.batch = tests.to_vec(),
            ("dismiss", [name, reason]) => {
                fork.batch.clear();
                fork.done.push(name.clone());
                let reasons =
                    [("gone", Absence::Gone), ("excluded", Absence::Excluded), ("notATest", Absence::NotATest)];
                self.absences
                    .extend(reasons.iter().find(|(word, _)| word == reason).map(|&(_, why)| (name.clone(), why)));
            }
            ("end", [complete]) => fork.ended = Some(complete == "true"),
            _ => fork.rows.push(row),
        }
        ControlFlow::Continue(())
    }

    fn start(&mut self, fork: &mut Fork, test: &str, classes: &[String], listener: Listener) -> ControlFlow<()> {
        let class = class_of(test);
        if !fork.tests.get(test).is_some_and(|known| classes.iter().all(|around| known.contains(around))) {
            fork.rows.add("reached", [class, classes.last().map_or(class, String::as_str)]);
            fork.tests.entry(test.to_owned()).or_default().extend(classes.iter().cloned());
        }
        fork.running.push(test.to_owned());
        let is_new = !self.positions.contains_key(test);
        let entry = self.entry(test);
        entry.awaited = false;
        entry.unsettled += usize::from(fork.unsettled.insert(test.to_owned()));
        if is_new { listener(Event::Started { test }) } else { ControlFlow::Continue(()) }
    }

    fn finish(
        &mut self,
        test: &str,
        outcome: &str,
        seconds: f64,
        failure: &Failure,
        listener: Listener,
    ) -> ControlFlow<()> {
        let entry = self.entry(test);
        entry.seconds += seconds;
        match (outcome, entry.so_far) {
            (_, Outcome::Failed) => {}
            ("failed", _) => {
                entry.so_far = Outcome::Failed;
                return listener(Event::Finished {
                    test,
                    outcome: Outcome::Failed,
                    seconds: entry.seconds,
                    failure: Some(failure),
                });
            }
            ("passed", Outcome::Skipped) => entry.so_far = Outcome::Passed,
            _ => {}
        }
        ControlFlow::Continue(())
    }

    /// A break does not cut this short: all these tests are over.
    fn settle(&mut self, fork: &mut Fork, tests: &[String], listener: Listener) -> ControlFlow<()> {
        let is_runner = !std::mem::take(&mut fork.batch).is_empty();
        // A framework may run more than the runner asked for.
        let mut tests = tests.to_vec();
        if is_runner {
            tests.extend(fork.unsettled.iter().filter(|test| !tests.contains(test)).cloned().collect::<Vec<_>>());
        }
        tests.sort_by_key(|test| self.positions.get(test).copied());
        let mut flow = ControlFlow::Continue(());
        for test in &tests {
            fork.done.push(test.clone());
            if !fork.tests.contains_key(test) {
                self.absences.insert(test.clone(), Absence::NotATest);
            } else if !fork.running.contains(test) && fork.unsettled.remove(test) {
                let entry = self.entry(test);
                entry.unsettled -= 1;
                let outcome = entry.outcome();
                let is_news = matches!(outcome, Outcome::Passed | Outcome::Skipped)
                    && !std::mem::replace(&mut entry.reported, true);
                if is_news
                    && listener(Event::Finished { test, outcome, seconds: entry.seconds, failure: None }).is_break()
                {
                    flow = ControlFlow::Break(());
                }
            }
        }
        flow
    }

    /// Ends a test whose JVM went down because of it.
    pub fn abandon(&mut self, test: &str, message: &str, listener: Listener) -> ControlFlow<()> {
        let entry = self.entry(test);
        if entry.so_far == Outcome::Failed {
            return ControlFlow::Continue(());
        }
        entry.so_far = Outcome::Unfinished;
        let failure = Failure { message: message.to_owned(), stack_trace: String::new() };
        listener(Event::Finished {
            test,
            outcome: Outcome::Unfinished,
            seconds: entry.seconds,
            failure: Some(&failure),
        })
    }

    /// Takes back the start of a test whose JVM went down because of another, and which will run again.
    pub fn retract(&mut self, test: &str) {
        let entry = self.entry(test);
        entry.unsettled -= 1;
        entry.seconds = 0.0;
        entry.awaited = true;
    }
}

pub fn class_of(test: &str) -> &str {
    test.split('#').next().unwrap_or(test)
}
