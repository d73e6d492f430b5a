//! Orders mutants so that every prefix is a sample in which the operators have equal shares, as far as they last.

use artifact::Digest;
use artifact::mutants::Mutant;
use rustc_hash::FxHashMap;

/// A mutant's lot comes from the seed and its id, so an edit elsewhere in the program hardly changes the sample.
pub fn in_drawing_order(mut mutants: Vec<Mutant>, seed: u64) -> Vec<Mutant> {
    let lot = |text: &str, round: u64| Digest::of_parts([&seed.to_le_bytes(), &round.to_le_bytes(), text.as_bytes()]);
    mutants.sort_by_cached_key(|mutant| lot(&mutant.id, 0));
    mutants.dedup_by(|one, other| one.id == other.id);
    let mut rounds = FxHashMap::<String, u64>::default();
    let with_turn = |mutant: Mutant| {
        let round = rounds.entry(mutant.operator.clone()).or_default();
        *round += 1;
        ((*round, lot(&mutant.operator, *round)), mutant)
    };
    let mut turns: Vec<_> = mutants.into_iter().map(with_turn).collect();
    turns.sort_by_key(|&(turn, _)| turn);
    turns.into_iter().map(|(_, mutant)| mutant).collect()
}
