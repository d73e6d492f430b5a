//! A resolved file to its [`Outline`]: declarations and statements with fingerprints that two versions can compare.
//!
//! Invariant: a fingerprint hashes text, never a line, an index or the address of a name.

mod annotations;
mod constants;
mod declarations;
mod expressions;
mod fingerprint;
mod statements;
mod static_writes;
mod statics;
mod test_methods;

use artifact::outline::{Fingerprint, Outline};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::anchors::Anchors;
use crate::bindings::{Bindings, FieldKey};
use crate::syntax::ast::{ClassId, Modifiers, Name, Unit};
use constants::Constant;
pub use declarations::name_of;
use static_writes::Setters;

/// What one file's outline needs to know of all the others.
#[derive(Default)]
pub struct Context<'a> {
    files: Vec<File<'a>>,
    /// By binary name. Of duplicates, the first.
    classes: FxHashMap<Name, (File<'a>, ClassId)>,
    constants: FxHashMap<FieldKey, Constant>,
    volatile_fields: FxHashSet<FieldKey>,
    /// For each annotation of the sources, its declaration with those of all annotations that it mentions.
    annotations: FxHashMap<Name, Fingerprint>,
    /// The static fields that can change, or that hold an object which can.
    statics: FxHashSet<FieldKey>,
    setters: Setters,
}

#[derive(Clone, Copy)]
struct File<'a> {
    unit: &'a Unit,
    bindings: &'a Bindings,
}

impl<'a> Context<'a> {
    pub fn new(units: &[&'a Unit], bindings: &[&'a Bindings]) -> Self {
        let files: Vec<_> = units.iter().zip(bindings).map(|(unit, bindings)| File { unit, bindings }).collect();
        let mut context = Self::default();
        for &file in &files {
            for (id, class) in file.unit.classes.iter_enumerated() {
                context.classes.entry(class.binary_name).or_insert((file, id));
            }
            let volatile = file.unit.fields.iter().filter(|field| field.modifiers.has(Modifiers::VOLATILE));
            context.volatile_fields.extend(volatile.map(|field| file.key_of(field)));
        }
        context.files = files;
        context.find_constants();
        context.statics = context.find_statics();
        context.setters = context.find_setters();
        context.annotations = context.fingerprint_annotations();
        context
    }

    /// Without `anchors`, no entry has a node.
    pub fn outline(&self, unit_index: usize, anchors: Option<&Anchors>) -> Outline {
        declarations::Outliner::new(self, self.files[unit_index], anchors).outline()
    }
}

impl File<'_> {
    fn key_of(self, field: &crate::syntax::ast::Field) -> FieldKey {
        FieldKey { class: self.unit.classes[field.class].binary_name, name: field.name }
    }
}
