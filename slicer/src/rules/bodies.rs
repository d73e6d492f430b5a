//! A changed statement affects the runs that came to it.

use artifact::changes::{Change, Touch};
use artifact::outline::{ClassKind, Method, Outline, Presence, StatementId, StatementKind};

use super::{Rules, change};
use crate::diff::{MethodDiff, Pair, Place, Step};
use crate::version::{Declared, Version};

/// `Postage.cost`, `the constructor of Postage`.
pub fn method_name(declared: Declared, method: &Method) -> String {
    let class = declared.short_name();
    match method.name.as_str() {
        Method::CONSTRUCTOR => format!("a constructor of {class}"),
        Method::STATIC_INITIALIZER => format!("the static initializers of {class}"),
        Method::INSTANCE_INITIALIZER => format!("the field initializers of {class}"),
        name => format!("{class}.{name}"),
    }
}

impl Version<'_> {
    pub fn came_to(&self, declared: Declared, method: &Method, place: Place) -> Touch {
        match place {
            Place::Before(statement) => self.reached(declared.id, statement),
            Place::EndOf(block) => self.finished(declared.id, block),
            Place::Entry => self.entered(declared, method),
        }
    }
}

impl Rules<'_, '_> {
    pub(super) fn body_changes(&self, diff: &MethodDiff, old: Declared, new: Declared) -> Vec<Change> {
        let method = diff.pair.latest();
        // A method that comes or goes is one change, but a class's first or last initializer is like any other.
        if !matches!(diff.pair, Pair::Both(..)) && !method.is_initializer() {
            return Vec::new();
        }
        // The JDK keeps the result of `values()`, where no recording sees who takes it.
        let lists_constants = old.class.kind == ClassKind::Enum && method.name == Method::STATIC_INITIALIZER;
        let is_inert = |outline: &Outline, id: StatementId| outline.statements[id].presence == Presence::Inert;
        let describe = |step| {
            let (place, is_inert, (declared, statement), verb) = match step {
                Step::Kept { old: before, new: after, .. } => {
                    let is_inert = is_inert(old.outline(), before) && is_inert(new.outline(), after);
                    (Place::Before(before), is_inert, (new, after), "was edited, or now means something else,")
                }
                Step::Deleted { old: before, .. } => {
                    (Place::Before(before), is_inert(old.outline(), before), (old, before), "was deleted")
                }
                Step::Inserted { new: after, at } => (at, is_inert(new.outline(), after), (new, after), "was inserted"),
            };
            let affects = match is_inert {
                true => Touch::NEVER,
                false if lists_constants => self.old.used(old),
                false => self.old.came_to(old, diff.pair.before().unwrap_or(method), place),
            };
            let statement = declared.outline().statements[statement];
            let noun = if statement.kind == StatementKind::Block { "branch" } else { "statement" };
            let what = format_args!("a {noun} {verb} in {}", method_name(new, method));
            (statement.lines.first, change(declared, statement.lines.first, what, affects))
        };
        let mut changes: Vec<_> = diff.steps.iter().copied().filter(|step| step.is_change()).map(describe).collect();
        changes.sort_by_key(|&(line, _)| line);
        changes.into_iter().map(|(_, change)| change).collect()
    }
}
