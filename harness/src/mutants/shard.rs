//! One of several equal parts of the work.

use std::ops::Range;
use std::str::FromStr;

#[derive(Clone, Copy, Debug)]
pub struct Shard {
    number: usize,
    count: usize,
}

impl Shard {
    /// Neighbours stay together, so that few versions are built by more than one shard.
    pub(super) fn of(self, total: usize) -> Range<usize> {
        let bound = |number: usize| (total as u128 * number as u128 / self.count as u128) as usize;
        bound(self.number - 1)..bound(self.number)
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let numbers =
            text.split_once('/').and_then(|(number, count)| Some((number.parse().ok()?, count.parse().ok()?)));
        let shard = numbers.map(|(number, count)| Self { number, count });
        shard.filter(|shard| (1..=shard.count).contains(&shard.number)).ok_or("write it as K/N, with K from 1 to N")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shards_cover_everything_once() {
        let parts = |total| Vec::from_iter(["1/3", "2/3", "3/3"].map(|text| text.parse::<Shard>().unwrap().of(total)));
        assert_eq!(parts(10), [0..3, 3..6, 6..10]);
        assert_eq!(parts(1), [0..0, 0..0, 0..1]);
        assert!(["0/3", "4/3", "1/0", "2", "a/b"].iter().all(|text| text.parse::<Shard>().is_err()));
    }
}
