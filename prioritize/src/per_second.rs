//! The order by changes reached for each second of test time.

use artifact::changes::ChangeId;
use index_vec::IndexVec;

use crate::Candidate;
use crate::greedy::{self, Pick};
use crate::strategy::{Place, picked};

/// What starting any test costs. It also keeps the noise in very short times from deciding.
const OVERHEAD_SECONDS: f64 = 0.001;

/// Orders the candidates that `is_included` picks.
pub(crate) fn changed_per_second(candidates: &[&Candidate], is_included: impl Fn(&Candidate) -> bool) -> Vec<Place> {
    let included: Vec<usize> = (0..candidates.len()).filter(|&index| is_included(candidates[index])).collect();
    let covers: Vec<&[ChangeId]> = included.iter().map(|&index| &candidates[index].changes[..]).collect();
    let count = covers.iter().copied().flatten().max().map_or(0, |last| last.index() + 1);
    let costs: Vec<_> =
        included.iter().map(|&index| candidates[index].seconds.unwrap_or(0.0) + OVERHEAD_SECONDS).collect();
    let picks = greedy::additional(&covers, &IndexVec::<ChangeId, u32>::from(vec![1; count]), &costs);
    picked(picks.into_iter().map(|pick| Pick { test: included[pick.test], ..pick }).collect(), |_| None)
}
