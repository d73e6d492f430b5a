//! The greedy orders against versions that score every test from scratch at every step.

use std::cmp::Reverse;

use artifact::covered::GroupId;
use index_vec::IndexVec;
use proptest::collection::{btree_set, vec};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{Pick, additional, halving};

const ITEMS: usize = 12;

fn covers(tests: usize) -> impl Strategy<Value = Vec<Vec<GroupId>>> {
    vec(btree_set((0..ITEMS).prop_map(GroupId::new), 0..6).prop_map(Vec::from_iter), 0..tests)
}

fn slices(covers: &[Vec<GroupId>]) -> Vec<&[GroupId]> {
    covers.iter().map(Vec::as_slice).collect()
}

fn order(picks: Vec<Pick>) -> Vec<usize> {
    picks.iter().map(|pick| pick.test).collect()
}

fn naive_additional(covers: &[Vec<GroupId>], worth: &[u32], costs: &[u32]) -> Vec<usize> {
    let (mut order, mut waiting, mut left) = (Vec::new(), Vec::from_iter(0..covers.len()), worth.to_vec());
    let gain = |test: usize, left: &[u32]| covers[test].iter().map(|&item| left[item.index()]).sum::<u32>();
    while !waiting.is_empty() {
        if waiting.iter().all(|&test| gain(test, &left) == 0) {
            left = worth.to_vec();
        }
        let best = *waiting.iter().min_by_key(|&&test| Reverse(gain(test, &left) * 8 / costs[test])).unwrap();
        covers[best].iter().for_each(|&item| left[item.index()] = 0);
        waiting.retain(|&test| test != best);
        order.push(best);
    }
    order
}

fn naive_halving(covers: &[Vec<GroupId>], worth: &[u32]) -> Vec<usize> {
    let (mut order, mut waiting) = (Vec::new(), Vec::from_iter(0..covers.len()));
    let mut left: Vec<u128> = worth.iter().map(|&worth| u128::from(worth) << 110).collect();
    while let Some(&best) =
        waiting.iter().min_by_key(|&&test| Reverse(covers[test].iter().map(|&item| left[item.index()]).sum::<u128>()))
    {
        covers[best].iter().for_each(|&item| left[item.index()] /= 2);
        waiting.retain(|&test| test != best);
        order.push(best);
    }
    order
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 150, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn additional_agrees(covers in covers(40), worth in vec(0..4u32, ITEMS), costs in vec((0..4u32).prop_map(|power| 1u32 << power), 40)) {
        let seconds: Vec<f64> = costs.iter().copied().map(f64::from).collect();
        let picks = additional(&slices(&covers), &IndexVec::from_vec(worth.clone()), &seconds[..covers.len()]);
        prop_assert_eq!(order(picks), naive_additional(&covers, &worth, &costs));
    }

    #[test]
    fn halving_agrees(covers in covers(110), worth in vec(0..4u32, ITEMS)) {
        let order = halving(&slices(&covers), &IndexVec::from_vec(worth.clone()));
        prop_assert_eq!(order, naive_halving(&covers, &worth));
    }

    /// As in real suites, each test has code of its own, which is worth far more than what has often been covered.
    #[test]
    fn halving_agrees_where_much_covered_items_break_ties(mut covers in covers(100), mut worth in vec(1..2000u32, ITEMS)) {
        for items in &mut covers {
            items.push(GroupId::new(worth.len()));
            worth.push(1);
        }
        let order = halving(&slices(&covers), &IndexVec::from_vec(worth.clone()));
        prop_assert_eq!(order, naive_halving(&covers, &worth));
    }
}

#[test]
fn halving_still_alternates_after_more_halvings_than_a_float_can_hold() {
    let covers: Vec<Vec<GroupId>> = (0..2400).map(|test| vec![GroupId::new(test / 1200)]).collect();
    let alternating: Vec<usize> = (0..1200).flat_map(|test| [test, test + 1200]).collect();
    assert_eq!(halving(&slices(&covers), &IndexVec::from_vec(vec![1, 1])), alternating);
}

#[test]
fn an_item_that_has_been_halved_200_times_still_breaks_a_tie() {
    let own_and_shared = |test: usize| vec![GroupId::new(test), GroupId::new(202)];
    let mut covers: Vec<Vec<GroupId>> = (0..202).map(own_and_shared).collect();
    covers[200].pop();
    assert_eq!(halving(&slices(&covers), &IndexVec::from_vec(vec![1; 203]))[200..], [201, 200]);
}
