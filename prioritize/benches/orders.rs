//! Times each order of 10,000 made-up tests: `cargo bench -p slicerank-prioritize --bench orders`.

use std::collections::BTreeSet;
use std::time::Instant;

use artifact::Digest;
use artifact::covered::{CoveringTest, GroupId, NodeCoverage};
use artifact::wacc::Weight;
use clap::ValueEnum;
use slicerank_prioritize::{Strategy, WeightedSlice, select_covering};

const TESTS: u32 = 10_000;
const METHODS: u32 = 5_000;
const LINES_IN_METHOD: u32 = 10;
const NODES_ON_LINE: usize = 4;

/// From 0 to 1, and the same in every run.
fn chance(test: u32, draw: u32) -> f64 {
    let [a, b, c, d, ..] = Digest::of_parts([test.to_le_bytes(), draw.to_le_bytes()]).0;
    f64::from(u32::from_le_bytes([a, b, c, d])) / 2f64.powi(32)
}

/// Each call runs a method up to some line. `method` turns chance into a share of the way through the methods.
fn coverage(calls: u32, method: fn(f64) -> f64) -> NodeCoverage {
    let tests = (0..TESTS).map(|test| {
        let lines = (0..calls).flat_map(|call| {
            let first = (method(chance(test, 2 * call)) * f64::from(METHODS)) as u32 * LINES_IN_METHOD;
            first..=first + (chance(test, 2 * call + 1) * f64::from(LINES_IN_METHOD)) as u32
        });
        let groups = lines.collect::<BTreeSet<_>>().into_iter().map(GroupId::from_raw).collect();
        CoveringTest {
            name: format!("p.Test#t{test}"),
            seconds: Some(chance(test, u32::MAX)),
            is_complete: true,
            groups,
        }
    });
    let nodes = |line: u32| (0..NODES_ON_LINE).map(|node| (line as usize * NODES_ON_LINE + node).into()).collect();
    NodeCoverage { groups: (0..METHODS * LINES_IN_METHOD).map(nodes).collect(), tests: tests.collect() }
}

fn main() {
    let skewed = |chance: f64| (f64::from(METHODS).powf(chance) - 1.0) / f64::from(METHODS);
    for (shape, coverage) in
        [("a few methods are popular", coverage(200, skewed)), ("all are alike", coverage(100, |even| even))]
    {
        let lines: usize = coverage.tests.iter().map(|test| test.groups.len()).sum();
        println!("{TESTS} tests of {} lines on average, where {shape}:", lines / TESTS as usize);
        let nodes = coverage.groups.len() * NODES_ON_LINE;
        let weights =
            [Weight::Weak, Weight::Moderate, Weight::Critical].map(Some).into_iter().cycle().take(nodes).collect();
        for strategy in Strategy::value_variants() {
            let start = Instant::now();
            let slice = WeightedSlice::new(&coverage, &weights, None);
            let suite = strategy.order(&select_covering(&coverage, &slice, None), &slice, 0);
            println!("  {:.3} s  {strategy:?}", start.elapsed().as_secs_f64());
            assert_eq!(suite.tests.len(), TESTS as usize);
        }
    }
}
