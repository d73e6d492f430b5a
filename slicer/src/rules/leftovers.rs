//! A test that only reads a static field depends on the tests that write it: on a changed write, and on any change
//! that a writer has met, since the value may come from there.

use std::collections::BTreeMap;

use artifact::changes::{Change, Touch};
use artifact::outline::{Method, Outline, StatementId, StatementKind, StaticUses};
use rustc_hash::FxHashSet;

use super::{Rules, change};
use crate::diff::{ClassDiff, MethodDiff, Place, Step};
use crate::version::{Declared, Version};

impl Rules<'_, '_> {
    /// One change for each field.
    pub(super) fn leftovers(&self, diff: &ClassDiff) -> Vec<Change> {
        let (old, new) = (diff.pair.before(), diff.pair.after());
        let mut writers = BTreeMap::<&str, (Declared, u32, Vec<Touch>)>::new();
        for method in diff.methods.iter().filter(|method| method.pair.latest().name != Method::STATIC_INITIALIZER) {
            for &step in
                method.steps.iter().filter(|step| step.is_change() || method.pair.differs(|method| method.conduct))
            {
                let (place, sides) = match step {
                    Step::Kept { old: before, new: after, .. } => {
                        (Place::Before(before), [old.zip(Some(before)), new.zip(Some(after))])
                    }
                    Step::Deleted { old: before, .. } => (Place::Before(before), [old.zip(Some(before)), None]),
                    Step::Inserted { new: after, at } => (at, [None, new.zip(Some(after))]),
                };
                for (declared, statement) in sides.into_iter().flatten() {
                    let line = declared.outline().statements[statement].lines.first;
                    for field in written_in(declared, statement) {
                        let (.., ways) = writers.entry(field).or_insert((declared, line, Vec::new()));
                        ways.push(self.writer(method, old, place));
                    }
                }
            }
        }
        let describe = |(field, (declared, line, ways)): (&str, (Declared, u32, Vec<Touch>))| {
            let affects =
                Touch::Leftover { writer: Box::new(Touch::Any(ways)), reader: Box::new(self.old.finder(field)?) };
            Some(change(declared, line, format_args!("another test may leave something else in {field}"), affects))
        };
        writers.into_iter().filter_map(describe).collect()
    }

    /// Met by a run that comes to the changed write.
    fn writer(&self, diff: &MethodDiff, old: Option<Declared>, place: Place) -> Touch {
        let is_for_a_framework = |method: &Method| method.traits.is_annotated || method.name.starts_with("test");
        match old.zip(diff.pair.before()) {
            // A framework may now call it. A new call from the sources is a changed write itself.
            _ if diff.pair.differs(|method| method.conduct) && diff.pair.after().is_some_and(is_for_a_framework) => {
                Touch::ALWAYS
            }
            Some((old, method)) => self.old.came_to(old, method, place),
            None => Touch::NEVER,
        }
    }
}

fn written_in(declared: Declared<'_>, statement: StatementId) -> impl Iterator<Item = &str> {
    let inside = declared.outline().subtree(statement);
    let is_written = move |uses: &&StaticUses| uses.writes.iter().any(|write| inside.contains(&write.index()));
    declared.outline().statics.iter().filter(is_written).map(|uses| uses.field.as_str())
}

/// The statements that run when a class is initialized, and so for all of its users. Those in lambdas may run later.
fn initializing(outline: &Outline) -> FxHashSet<StatementId> {
    use StatementKind::*;
    let methods = outline.classes.iter().flat_map(|class| &class.methods);
    let initializers = methods.filter(|method| method.name == Method::STATIC_INITIALIZER);
    let (mut pending, mut found) =
        (Vec::from_iter(initializers.filter_map(|method| method.body)), FxHashSet::default());
    while let Some(id) = pending.pop() {
        found.insert(id);
        if !matches!(outline.statements[id].kind, Declaration | Expression | FieldInitializer) {
            pending.extend(outline.children(id));
        }
    }
    found
}

impl Version<'_> {
    /// For each write to a static field, a change that comes about if an affected test meets its `writer`.
    pub fn channels(&self) -> Vec<Change> {
        let (mut channels, mut finders) = (Vec::new(), BTreeMap::new());
        for (id, file) in self.dictionary.files.iter_enumerated() {
            let initializing =
                if file.outline.statics.is_empty() { Default::default() } else { initializing(&file.outline) };
            for uses in &file.outline.statics {
                // The call of a setter does not name the field, and the setter's own write stands for it.
                for &write in
                    uses.writes.iter().filter(|write| uses.reads.contains(write) && !initializing.contains(write))
                {
                    let Some(finder) = finders.entry(&uses.field).or_insert_with(|| self.finder(&uses.field)) else {
                        break;
                    };
                    let writer = Box::new(self.reached(id, write));
                    // This leaves out the users of a cache whose filling is recorded, and so already counts for them.
                    let reader = Box::new(Touch::All(vec![finder.clone(), Touch::Not(writer.clone())]));
                    let place = format!("{}:{}", file.path, file.outline.statements[write].lines.first);
                    let description = format!("{place}: an affected test leaves something in {}", uses.field);
                    channels.push(Change { description, affects: Touch::Leftover { writer, reader } });
                }
            }
        }
        channels
    }

    /// Met by a run that read the field, and did not set it anew for itself. `None` if nothing reads it.
    fn finder(&self, field: &str) -> Option<Touch> {
        let (mut reads, mut resets) = (Vec::new(), Vec::new());
        for (id, file) in self.dictionary.files.iter_enumerated() {
            let outline = &file.outline;
            let Ok(found) = outline.statics.binary_search_by(|uses| uses.field.as_str().cmp(field)) else { continue };
            let uses = &outline.statics[found];
            let methods = outline.classes.iter().flat_map(|class| &class.methods);
            for body in
                methods.filter(|method| method.name != Method::STATIC_INITIALIZER).filter_map(|method| method.body)
            {
                let is_read =
                    |read: &&StatementId| outline.subtree(body).contains(&read.index()) && !uses.writes.contains(read);
                reads.extend(uses.reads.iter().filter(is_read).map(|&read| self.reached(id, read)));
                // One under a condition may only fill a field that is empty.
                let certain = outline.children(body).filter(|statement| uses.resets.contains(statement));
                resets.extend(certain.map(|reset| self.reached(id, reset)));
            }
        }
        (!reads.is_empty()).then(|| Touch::All(vec![Touch::Any(reads), Touch::Not(Box::new(Touch::Any(resets)))]))
    }
}
