//! Runs chosen tests in a chosen order, in JVMs like the build's.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::ControlFlow;
use std::time::Duration;

use artifact::coverage::Coverage;
use artifact::{Error, Result};

use crate::jvm::TestJvm;
use crate::ledger::class_of;
use crate::places::Places;
use crate::process::{self, Process};
use crate::session::{self, Exit, Session};
use crate::{Absence, Event, Harness, Listener, Setup, credit, jars};

pub struct Run {
    /// Of the tests that started, whatever became of them. A class that asks for an order runs whole, so it can hold
    /// tests that were not listed.
    pub coverage: Coverage,
    /// The listed names that the build would not run.
    pub absent: Vec<(String, Absence)>,
}

impl Harness {
    /// Runs the tests, after [`Harness::build`]. A name without `#` stands for all tests of that class, and so
    /// does `Class#initializationError`, under which a class is reported whose tests could not even be found.
    /// `hosts` pairs a class of nested tests with each class that inherits them, which no recording need have seen.
    ///
    /// Modules run one after another, in the order of their first tests. After a test that exits the JVM, or takes
    /// longer than `limit`, the others go on in a new one.
    pub fn run(
        &self,
        setup: &Setup,
        tests: &[String],
        hosts: &[(String, String)],
        limit: Option<Duration>,
        listener: Listener,
    ) -> Result<Run> {
        let places = self.places()?;
        let jvms: Vec<_> = setup.jvms.iter().map(|jvm| jvm.with_hosts(hosts, &places)).collect();
        let mut shares: Vec<(&TestJvm, Vec<&String>)> = (jvms.iter())
            .map(|jvm| (jvm, tests.iter().filter(|test| jvm.may_run(class_of(test), &places)).collect::<Vec<_>>()))
            .filter(|(_, share)| !share.is_empty())
            .collect();
        shares.sort_by_cached_key(|(_, share)| tests.iter().position(|test| test == share[0]));
        let mut assigned: BTreeMap<_, usize> = BTreeMap::new();
        shares.iter().flat_map(|(_, share)| share).for_each(|test| *assigned.entry(test).or_default() += 1);

        process::clear(&self.test_output())?;
        let mut runner = Runner { harness: self, places: &places, session: Session::new(self)?, limit, launches: 0 };
        let mut unfinished = &shares[..];
        while let Some(((jvm, share), later)) = unfinished.split_first() {
            if runner.run_all(jvm, share, listener)?.is_break() {
                break;
            }
            unfinished = later;
        }
        let mut session = runner.session;
        // A test that two JVMs run has not passed before both have run it.
        let is_shared = |test: &&&String| assigned[test] > 1;
        let awaited: BTreeSet<_> = unfinished.iter().flat_map(|(_, share)| share).filter(is_shared).collect();
        for test in &awaited {
            session.ledger.find(test).into_iter().for_each(|entry| entry.awaited = true);
        }

        let mut absent = Vec::new();
        for test in tests.iter().filter(|test| !awaited.contains(test)) {
            let reason = if assigned.contains_key(&test) {
                session.ledger.absences.get(test).copied()
            } else {
                Some(Absence::Gone)
            };
            if let Some(reason) = reason.filter(|_| session.ledger.find(test).is_none()) {
                let _ = listener(Event::Absent { test, reason });
                absent.push((test.clone(), reason));
            }
        }
        let coverage = credit::coverage(&session, setup, &self.built_files(), &places);
        Ok(Run { coverage, absent })
    }
}

struct Runner<'a> {
    harness: &'a Harness,
    places: &'a Places,
    session: Session,
    limit: Option<Duration>,
    launches: usize,
}

impl Runner<'_> {
    /// Starts as many JVMs as it takes. Each deals with at least one name.
    fn run_all(&mut self, jvm: &TestJvm, tests: &[&String], listener: Listener) -> Result<ControlFlow<()>> {
        let mut done = BTreeSet::new();
        loop {
            let name = format!("{:05}", self.launches);
            self.launches += 1;
            let process = self.launch(&name, jvm, tests, &done)?;
            let message = match self.session.follow(process, self.limit, listener)? {
                Exit::Stopped => return Ok(ControlFlow::Break(())),
                Exit::Ended(status) => format!("the JVM ended while this test was running, with {status}"),
                Exit::Hung(limit) => format!("this test was ended after {} s", limit.as_secs_f64()),
            };
            let settings = self.session.file(&format!("{name}.jvm"));
            let fork = self.session.forks.iter_mut().find(|(log, _)| session::settings_of(log) == settings);
            let Some((_, fork)) =
                fork.filter(|(_, fork)| fork.ended.is_some() || fork.is_busy() || !fork.done.is_empty())
            else {
                let explanation = process::explanation(&self.harness.test_output());
                return Err(Error::new(format_args!("the tests' JVM did not start:{explanation}"), "record again"));
            };
            done.extend(fork.done.iter().cloned());
            if fork.ended == Some(true) {
                return Ok(ControlFlow::Continue(()));
            }

            // Outside any test, the class's set-up or tear-down is to blame, and so all of the batch.
            let running: BTreeSet<_> = fork.running.iter().filter(|test| !done.contains(*test)).cloned().collect();
            let culprits = if running.is_empty() { fork.batch.iter().cloned().collect() } else { running };
            for test in fork.unsettled.difference(&culprits).filter(|test| !done.contains(*test)) {
                self.session.ledger.retract(test);
            }
            for test in culprits {
                let name = if test.contains('#') { test.clone() } else { format!("{test}#initializationError") };
                if self.session.ledger.abandon(&name, &message, listener).is_break() {
                    return Ok(ControlFlow::Break(()));
                }
                done.insert(test);
            }
            if tests.iter().all(|test| done.contains(*test)) {
                return Ok(ControlFlow::Continue(()));
            }
        }
    }

    fn launch(&self, name: &str, jvm: &TestJvm, tests: &[&String], done: &BTreeSet<String>) -> Result<Process> {
        let plan = self.session.file(&format!("{name}.plan"));
        jvm.plan().add("tests", tests).add("done", done).write(&plan)?;
        let agent = self.session.agent_option(&self.harness.project, name)?;
        let mut command = jvm.command(&agent, &jars::RUNNER.install(&self.harness.work)?, self.places)?;
        Process::start(command.arg("slicerank.runner.Runner").arg(plan), &self.harness.test_output())
    }
}
