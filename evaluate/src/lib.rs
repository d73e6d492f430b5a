//! Scores test orders against known faults.
//!
//! Invariant: a fault that the suite misses is never dropped. It counts as a fault, and earns nothing.

use std::collections::HashMap;

use artifact::covered::NodeCoverage;
use artifact::faults::Faults;
use artifact::metrics::Metrics;
use artifact::suite::Suite;

pub struct Evaluation {
    pub metrics: Metrics,
    /// The share of the faults found once each test has run. Empty if there is no fault to find.
    pub found: Vec<f64>,
    /// The faults that only tests outside the suite find.
    pub missed: Vec<String>,
}

pub fn evaluate(name: &str, suite: &Suite, faults: &Faults, coverage: Option<&NodeCoverage>) -> Evaluation {
    let positions: HashMap<&str, usize> = suite.tests.iter().map(|test| test.name.as_str()).zip(0..).collect();
    let findable = || faults.faults.iter().filter(|fault| !fault.found_by.is_empty());
    let (mut detection, mut missed) = (Detection::new(suite.tests.len()), Vec::new());
    for fault in findable() {
        let first = fault.found_by.iter().filter_map(|test| positions.get(test.as_str())).min().copied();
        detection.add(first, 1);
        missed.extend(first.is_none().then(|| fault.name.clone()));
    }
    let steps = vec![1.0; suite.tests.len()];
    let seconds: Option<Vec<f64>> = suite.tests.iter().map(|test| test.seconds).collect();
    let first_failure = detection.first_found_by.iter().position(|&faults| faults > 0);
    let metrics = Metrics {
        suite: name.to_owned(),
        tests: suite.tests.len() as u64,
        faults: detection.total,
        missed: missed.len() as u64,
        apfd: detection.area(&steps),
        apfdc: seconds.and_then(|seconds| detection.area(&seconds)),
        apnc: coverage.and_then(|coverage| node_detection(coverage, &positions).area(&steps)),
        unfound: faults.faults.len() as u64 - detection.total,
        first_failure_position: first_failure.map(|position| position as u64 + 1),
        first_failure_seconds: first_failure
            .and_then(|last| suite.tests[..=last].iter().map(|test| test.seconds).sum()),
    };
    Evaluation { metrics, found: detection.curve(), missed }
}

/// Nodes in place of faults. As with faults, those that no recorded test covers do not count.
fn node_detection(coverage: &NodeCoverage, positions: &HashMap<&str, usize>) -> Detection {
    let outside = positions.len();
    let mut first_cover: Vec<Option<usize>> = vec![None; coverage.groups.len()];
    for test in &coverage.tests {
        let position = positions.get(test.name.as_str()).copied().unwrap_or(outside);
        for group in &test.groups {
            let first = first_cover[group.index()].get_or_insert(position);
            *first = position.min(*first);
        }
    }
    let mut detection = Detection::new(positions.len());
    for (first, nodes) in first_cover.into_iter().zip(&coverage.groups) {
        if let Some(first) = first {
            detection.add(Some(first).filter(|&first| first != outside), nodes.len() as u64);
        }
    }
    detection
}

struct Detection {
    /// For each test, how many things it is the first to find.
    first_found_by: Vec<u64>,
    /// With those that are missed.
    total: u64,
}

impl Detection {
    fn new(tests: usize) -> Self {
        Self { first_found_by: vec![0; tests], total: 0 }
    }

    fn add(&mut self, first_test: Option<usize>, things: u64) {
        self.total += things;
        if let Some(test) = first_test {
            self.first_found_by[test] += things;
        }
    }

    fn curve(&self) -> Vec<f64> {
        let shares = self.first_found_by.iter().scan(0, |found, &new| {
            *found += new;
            (self.total > 0).then(|| *found as f64 / self.total as f64)
        });
        shares.collect()
    }

    /// The area under the curve, where each test is as wide as its cost: APFD with equal costs, APFDc with times.
    fn area(&self, costs: &[f64]) -> Option<f64> {
        let curve = self.curve();
        let before = std::iter::once(&0.0).chain(&curve);
        let area: f64 =
            before.zip(&curve).zip(costs).map(|((before, after), cost)| before.midpoint(*after) * cost).sum();
        let width: f64 = costs.iter().sum();
        match (self.total, costs) {
            (0, _) => None,
            (_, []) => Some(0.0),
            _ => (width > 0.0).then(|| area / width),
        }
    }
}
