//! The default order: next comes the test that is likeliest to fail for each second, given that those before it passed.
//!
//! A fault sits at one of the changes, and may show only under some condition. We do not know the condition, but tests
//! that meet it tend to run the same lines nearby. So a *situation* is a change together with a line of its file:
//! `cost = 2 * weight` was edited, and the run also took `if (isAbroad)`. Each change has the same chance to hold a
//! fault, shared among its situations, and a situation's chance fades with each test that passes through it.
//! docs/evaluation.md has the evidence.

use std::collections::BTreeMap;

use artifact::changes::ChangeId;
use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Candidate;
use crate::candidate::{Prior, Reach};
use crate::greedy::{self, Turn};
use crate::per_second::{cost, duration};
use crate::strategy::Place;

index_vec::define_index_type! { struct SituationId = u32; }

/// What a change is worth, in a unit that is fine enough to share among its situations.
const CHANGE: u32 = 1 << 20;
/// A test that only used what changed code had built, as a class's initializer, gets this much of a change.
const INDIRECT: u32 = CHANGE / 50;
/// After so many passes a situation fades no further, which bounds the work.
const PASSES: u32 = 64;

/// The parts of the model. The study takes them out one at a time.
#[derive(Clone, Copy)]
pub(crate) struct Model<'a> {
    pub has_situations: bool,
    pub has_times: bool,
    /// By how much other evidence multiplies a test's chance.
    pub odds: &'a dyn Fn(&Candidate) -> f64,
}

impl Model<'_> {
    pub const DEFAULT: Self = Self { has_situations: true, has_times: true, odds: &|_| 1.0 };

    pub fn order(self, candidates: &[&Candidate]) -> Vec<Place> {
        let mut situations = Situations { worth: IndexVec::new(), of_tests: vec![Vec::new(); candidates.len()] };
        let mut reachers = BTreeMap::<ChangeId, Vec<(usize, &Reach)>>::new();
        for (test, candidate) in candidates.iter().enumerate().filter(|(_, test)| test.prior != Prior::Skipped) {
            candidate.reaches.iter().for_each(|reach| reachers.entry(reach.change).or_default().push((test, reach)));
        }
        for reachers in reachers.values() {
            let has_direct = reachers.iter().any(|(_, reach)| reach.is_direct);
            let nearest = || reachers.iter().copied().filter(|(_, reach)| reach.is_direct == has_direct);
            let mut sets = vec![nearest().map(|(test, _)| test).collect::<Vec<_>>()];
            if self.has_situations {
                sets.extend(runners_of_each_line(nearest()));
                sets.sort_unstable();
                sets.dedup();
            }
            let worth = (CHANGE / sets.len() as u32).max(1);
            sets.into_iter().for_each(|tests| situations.add(tests, worth));
            situations.add(reachers.iter().map(|&(test, _)| test), INDIRECT);
        }

        let covers: Vec<&[SituationId]> = situations.of_tests.iter().map(Vec::as_slice).collect();
        let rate = |test: &&Candidate| (self.odds)(test) / if self.has_times { cost(test) } else { 1.0 };
        let standings: Vec<_> = candidates.iter().map(|test| (test.prior, rate(test))).collect();
        let turns = greedy::fading(&covers, &situations.worth, &standings, |passes| (1 + passes.min(PASSES)).pow(2));

        let mut reached = FxHashSet::default();
        let place = |turn: Turn| {
            let candidate = candidates[turn.test];
            let counted = candidate.reaches.iter().filter(|_| candidate.prior != Prior::Skipped);
            let firsts = counted.filter(|reach| reached.insert(reach.change)).count();
            Place { candidate: turn.test, is_tied: false, why: Some(why(candidate, firsts, turn.fewest_passes)) }
        };
        turns.into_iter().map(place).collect()
    }
}

struct Situations {
    worth: IndexVec<SituationId, u32>,
    of_tests: Vec<Vec<SituationId>>,
}

impl Situations {
    fn add(&mut self, tests: impl IntoIterator<Item = usize>, worth: u32) {
        let id = self.worth.push(worth);
        tests.into_iter().for_each(|test| self.of_tests[test].push(id));
    }
}

/// For each line of a change's file, the tests that ran it.
fn runners_of_each_line<'a>(reachers: impl Iterator<Item = (usize, &'a Reach<'a>)>) -> Vec<Vec<usize>> {
    let mut runners = FxHashMap::<u32, Vec<usize>>::default();
    for (test, reach) in reachers {
        reach.lines.iter().for_each(|&line| runners.entry(line).or_default().push(test));
    }
    runners.into_values().collect()
}

fn why(candidate: &Candidate, first_to_reach: usize, fewest_passes: Option<u32>) -> String {
    let merit = match (candidate.prior, first_to_reach, fewest_passes) {
        (Prior::Suspect, ..) => return "goes first, with the new, edited and failed tests".into(),
        (Prior::Skipped, ..) => return "goes last, as it was skipped when it last ran".into(),
        (_, 1, _) => "is the first to reach 1 change".into(),
        (_, 2.., _) => format!("is the first to reach {first_to_reach} changes"),
        (_, _, None) => "reaches no changed code".into(),
        (_, _, Some(0)) => "takes a path through a changed file that no earlier test takes".into(),
        (_, _, Some(1)) => "takes only paths that an earlier test takes".into(),
        (_, _, Some(passes)) => format!("takes only paths that {passes} or more earlier tests take"),
    };
    merit + &duration(candidate)
}
