//! What selected a test, as data, for those who explain it.

use artifact::changes::{Change, Touch};

use super::Impact;
use super::recording::Hit;

/// A change that affects a test.
pub struct Cause<'a> {
    pub description: &'a str,
    /// `None` where a source file matters as a file, which no change set lists.
    pub change: Option<&'a Change>,
    /// The description of the shared code that met the change, if the test itself did not.
    pub through: Option<&'a str>,
}

impl<'a> Impact<'a> {
    /// The recorded tests, and then those that have never run. The methods below take an index into these.
    pub fn tests(&self) -> &[&'a str] {
        &self.names
    }

    /// The most telling first.
    pub fn causes(&self, test: usize) -> impl Iterator<Item = Cause<'_>> {
        self.causes[test].iter().map(|&(change, hit)| Cause {
            description: &self.descriptions[change.index()],
            change: self.changes.changes.get(change.index()),
            through: match hit {
                Hit::Through(scope) => Some(&self.coverage.scopes[scope].description),
                _ => None,
            },
        })
    }

    /// How many tests each change of the set affects.
    pub fn affected_counts(&self) -> Vec<usize> {
        let mut counts = vec![0; self.descriptions.len()];
        let kept = (0..self.names.len()).filter(|&test| !self.is_removed(test));
        kept.flat_map(|test| &self.causes[test]).for_each(|(change, _)| counts[change.index()] += 1);
        counts.truncate(self.changes.changes.len());
        counts
    }

    pub fn meets(&self, test: usize, touch: &Touch) -> bool {
        self.recording.hits(touch)[test] != Hit::Miss
    }
}
