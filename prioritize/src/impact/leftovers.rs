//! The tests that no change reaches, but that read what an affected test leaves in a static field.

use artifact::changes::{Change, ChangeId, Touch};
use artifact::suite::Suite;
use rustc_hash::FxHashSet;

use super::Impact;
use super::recording::Hit;

impl Impact<'_> {
    /// Those of the `channels` that lead from an affected test to a further one, to be added to the changes.
    pub fn leftovers(&self, channels: impl FnOnce() -> Vec<Change>) -> Vec<Change> {
        let mut is_affected: Vec<_> = self.causes.iter().map(|causes| !causes.is_empty()).collect();
        if !is_affected.contains(&true) || !is_affected.contains(&false) {
            return Vec::new();
        }
        let meeting = |touch| {
            self.recording
                .hits(touch)
                .into_iter()
                .enumerate()
                .filter(|&(_, hit)| hit != Hit::Miss)
                .map(|(test, _)| test)
        };
        let channels = channels();
        let mut found = Vec::new();
        loop {
            let before = found.len();
            for channel in &channels {
                if let Touch::Leftover { writer, reader } = &channel.affects
                    && meeting(writer).any(|test| is_affected[test])
                    && meeting(reader).filter(|&test| !std::mem::replace(&mut is_affected[test], true)).count() > 0
                {
                    found.push(channel.clone());
                }
            }
            if found.len() == before {
                return found;
            }
        }
    }

    /// Moves to the end the tests that are selected only for what others may leave them: sooner, they could pass.
    pub fn put_readers_of_leftovers_last(&self, suite: &mut Suite) {
        let is_leftover = |&(change, _): &(ChangeId, Hit)| {
            matches!(self.changes.changes.get(change.index()), Some(Change { affects: Touch::Leftover { .. }, .. }))
        };
        let tests =
            (0..self.names.len()).filter(|&test| !self.causes[test].is_empty() && self.standing(test).is_none());
        let readers = tests.filter(|&test| self.causes[test].iter().all(is_leftover));
        let readers: FxHashSet<_> = readers.map(|test| self.names[test]).collect();
        if !readers.is_empty() {
            suite.tests.sort_by_key(|test| readers.contains(test.name.as_str()));
            for test in suite.tests.iter_mut().filter(|test| readers.contains(test.name.as_str())) {
                test.reason += "; moved behind the tests that may leave it something";
            }
            suite.tests.iter_mut().zip(1..).for_each(|(test, priority)| test.priority = priority);
        }
    }
}
