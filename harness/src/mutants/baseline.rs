//! What the whole suite does on one version without a mutant, and what follows from that for its mutants.
//!
//! Invariant: which tests run on a mutant is decided here, by neither the recorded coverage nor the selection.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::compiler::Differences;
use super::tester::{Effort, Request, Run, Verdict};

/// A test may take this many times its usual effort, and the allowance besides.
const SLOWDOWN: u64 = 10;
const ALLOWANCE: Effort = Effort { steps: 100_000, millis: 5_000 };

#[derive(Default, Serialize, Deserialize)]
pub struct Baseline {
    /// In the build's order, without those that hang or end the JVM.
    pub tests: Vec<String>,
    pub run: Run,
    /// The tests that pass on the project as it was given, but not on this version.
    pub broken: BTreeSet<String>,
}

impl Baseline {
    /// The passing tests that entered code which differs.
    pub fn reaching(&self, differences: &Differences) -> Vec<&str> {
        let is_of_class = |method: &str| {
            method.split_once('.').is_some_and(|(class, member)| {
                !member.starts_with("<clinit>") && differences.classes.iter().any(|changed| changed == class)
            })
        };
        let differs = |method: &String| differences.methods.contains(method) || is_of_class(method);
        let positions: BTreeSet<_> = if differences.has_interface || self.run.shared.iter().any(differs) {
            (0..self.tests.len()).collect()
        } else {
            let entered = self.run.entered.iter().filter(|(method, _)| differs(method));
            entered.flat_map(|(_, tests)| tests).copied().collect()
        };
        let tests = positions.into_iter().filter_map(|at| self.tests.get(at)).map(String::as_str);
        tests.filter(|test| self.passes(test)).collect()
    }

    pub fn passes(&self, test: &str) -> bool {
        self.run.verdict(test) == Verdict::Passed
    }

    /// With limits, beyond which a test counts as endless.
    pub fn request<'a>(&self, tests: impl IntoIterator<Item = &'a str>) -> Request<'a> {
        // When fewer tests run, any of them may be the one that initializes the classes.
        let limits = |usual: Effort| Effort {
            steps: ALLOWANCE.steps + SLOWDOWN * usual.steps + self.run.initializer_steps,
            millis: ALLOWANCE.millis + SLOWDOWN * usual.millis,
        };
        let usual = |test| self.run.tests.get(test).map(|(_, effort)| *effort).unwrap_or_default();
        let tests = tests.into_iter().map(|test| (test, limits(usual(test)))).collect();
        Request { tests, around: limits(self.run.around), traces: false }
    }
}
