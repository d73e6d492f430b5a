//! The change set and its affected slice graph.
//!
//! Invariant: the slicer sees outlines and graphs, never Java, and no recording.

mod asg;
mod change_set;
mod criterion;
mod diff;
mod extraction;
mod location;
mod named;
mod reach;
mod redeclared;
mod renumber;
mod rules;
mod slice;
mod version;
mod witnesses;

use artifact::asg::Asg;
use artifact::changes::{Change, ChangeSet};
use artifact::dictionary::Dictionary;

use diff::Diff;
pub use extraction::Extraction;
pub use location::Location;
pub use named::at;
pub use redeclared::first_redeclaration;
use rules::Rules;
pub use slice::{NodeSet, Slicer};
use version::Version;

/// What differs between two versions. The dictionaries need no graph.
pub fn changes(old: &Dictionary, new: &Dictionary) -> ChangeSet {
    change_set::of(&Diff::of(old, new), &Rules { old: &Version::new(old), new: &Version::new(new) })
}

/// The ways in which one test can leave something for another in a static field, each as a [`Touch::Leftover`].
///
/// [`Touch::Leftover`]: artifact::changes::Touch::Leftover
pub fn static_channels(dictionary: &Dictionary) -> Vec<Change> {
    Version::new(dictionary).channels()
}

/// The slice of the new version from all that differs from the old.
pub fn between(old: &Extraction, new: &Extraction) -> Asg {
    let diff = Diff::of(&old.dictionary, &new.dictionary);
    let rules = Rules { old: &Version::new(&old.dictionary), new: &Version::new(&new.dictionary) };
    let program = asg::Program::new(new);
    let criterion = criterion::of(&diff, old, new, &program.owners, &program.slicer);
    program.asg(&criterion, &diff, &rules, change_set::of(&diff, &rules))
}
