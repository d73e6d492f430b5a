//! Annotations: which one is meant, even without a class path, and what its declaration adds to each use.

use artifact::outline::Fingerprint;
use rustc_hash::FxHashMap;

use super::fingerprint::Printer;
use super::{Context, File};
use crate::bindings::Element;
use crate::syntax::ast::*;

impl File<'_> {
    /// A class's binary name or, if it was not found, the likeliest qualified name that the imports give it.
    pub fn class_name(self, ty: TypeId) -> Name {
        match (self.bindings.types[ty].element, &self.unit.types[ty]) {
            (Element::Class(name), _) => name,
            (_, &Type::Annotated { ty, .. }) => self.class_name(ty),
            (_, &Type::Named { qualifier: Some(outer), name, .. }) => {
                format!("{}.{name}", self.class_name(outer)).into()
            }
            (_, &Type::Named { name, .. }) => self.imported(name).unwrap_or(name),
            _ => Name::default(),
        }
    }

    fn imported(self, name: Name) -> Option<Name> {
        let dotted = |import: &Import| import.path.iter().map(Name::as_str).collect::<Vec<_>>().join(".");
        let imports = |kind| self.unit.imports.iter().filter(move |import| import.kind == kind);
        if let Some(import) = imports(ImportKind::Single).find(|import| import.path.last() == Some(&name)) {
            return Some(dotted(import).into());
        }
        let package = imports(ImportKind::OnDemand).map(dotted).find(|package| is_of_test_framework(package))?;
        name.starts_with(char::is_uppercase).then(|| format!("{package}.{name}").into())
    }

    pub fn annotation_name(self, annotation: ExprId) -> Name {
        match self.unit.exprs[annotation].kind {
            ExprKind::Annotation { ty, .. } => self.class_name(ty),
            _ => Name::default(),
        }
    }

    /// Whether an annotation speaks to the compiler alone, and changes nothing that it writes.
    pub fn is_compiler_hint(self, annotation: ExprId) -> bool {
        let name = self.annotation_name(annotation);
        matches!(name.trim_start_matches("java.lang."), "Override" | "SuppressWarnings")
    }
}

pub fn is_of_test_framework(name: &str) -> bool {
    ["org.junit", "junit.", "org.testng"].iter().any(|prefix| name.starts_with(prefix))
}

impl Printer<'_> {
    pub fn annotation(&mut self, ty: TypeId, values: &[(Name, ExprId)]) {
        self.tagged_types(b'@', &[ty]);
        self.each(values, |printer, (name, value)| {
            printer.text(name);
            printer.expr(*value);
        });
        let name = self.file.class_name(ty);
        self.each(self.context.annotations.get(&name).copied(), Self::number);
        self.annotations.push(name);
    }
}

impl Context<'_> {
    /// A default value, a retention or a meta-annotation changes the meaning of every use.
    pub(super) fn fingerprint_annotations(&self) -> FxHashMap<Name, Fingerprint> {
        let mut declarations = FxHashMap::<Name, (Fingerprint, Vec<Name>)>::default();
        for &file in &self.files {
            for class in file.unit.classes.iter().filter(|class| class.kind == ClassKind::Annotation) {
                let mut printer = Printer::new(self, file);
                let fingerprint = printer.fingerprint(|printer| {
                    printer.modifiers(&class.modifiers);
                    printer.each(&class.methods, |printer, &method| printer.method_header(&file.unit.methods[method]));
                });
                let (sum, mentioned) = declarations.entry(class.binary_name).or_default();
                *sum = sum.wrapping_add(fingerprint);
                mentioned.extend(printer.annotations);
            }
        }
        let with_mentioned = |start: Name| {
            let (mut seen, mut pending, mut sum) = (Vec::new(), vec![start], 0u64);
            while let Some(name) = pending.pop() {
                let Some((fingerprint, mentioned)) = declarations.get(&name).filter(|_| !seen.contains(&name)) else {
                    continue;
                };
                seen.push(name);
                pending.extend(mentioned);
                sum = sum.wrapping_add(*fingerprint);
            }
            sum
        };
        declarations.keys().map(|&name| (name, with_mentioned(name))).collect()
    }

    /// The names of these annotations and of the annotations on them, as far as the sources declare those.
    pub(super) fn with_meta_annotations(&self, file: File, modifiers: &Modifiers) -> Vec<Name> {
        let mut names: Vec<_> = modifiers.annotations.iter().map(|&id| file.annotation_name(id)).collect();
        let mut next = 0;
        while let Some(name) = names.get(next) {
            next += 1;
            let Some(&(file, class)) = self.classes.get(name) else { continue };
            for &annotation in &file.unit.classes[class].modifiers.annotations {
                let meta = file.annotation_name(annotation);
                if !names.contains(&meta) {
                    names.push(meta);
                }
            }
        }
        names
    }
}
