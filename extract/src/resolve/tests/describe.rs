//! Bindings as words, by line. Classes have their binary names without the package.
//!
//! `A.f(int)` a call, with `...` if it packs varargs, and `=A.f(int)` if no override can run instead. `?f` an open call,
//! with `?A.f(int)` for each candidate. `+A.f()` a call that the compiler adds. `A.x` a field, `?x` and `?A.x` an open
//! one. `x:String` a variable, and `x<String` a use of one. `->A.f()` what a function implements, `^A.f()` what a method
//! overrides. Of a class: `<:A`, `<:?`, `has:A.f()`, `I.f()~A.f()`. `A<B<C` the superclasses of an exception, on line 1.

use std::collections::{BTreeMap, BTreeSet};

use crate::bindings::{Binding, Bindings, CallBinding, Element, Erased, FieldKey, MethodKey};
use crate::syntax::ast::{ExprKind, Name, Unit};

pub fn facts(unit: &Unit, bindings: &Bindings) -> BTreeMap<u32, BTreeSet<String>> {
    let mut facts = BTreeMap::<u32, BTreeSet<String>>::new();
    let mut add = |line: u32, words: Vec<String>| facts.entry(line).or_default().extend(words);
    for (id, expr) in unit.exprs.iter_enumerated() {
        add(expr.lines.first, binding(unit, &expr.kind, &bindings.exprs[id], bindings.expr_types[id]));
    }
    for (expr, callee) in &bindings.implicit_calls {
        add(unit.exprs[*expr].lines.first, methods("+", &[callee.key]));
    }
    for (id, local) in unit.locals.iter_enumerated() {
        add(local.line, vec![format!("{}:{}", local.name, erased(bindings.local_types[id]))]);
    }
    for (syntax, facts) in unit.methods.iter().zip(&bindings.methods) {
        add(syntax.name_line, methods("^", &facts.overrides));
    }
    for (syntax, facts) in unit.classes.iter().zip(&bindings.classes) {
        let mut words: Vec<_> = facts.ancestors.iter().map(|name| format!("<:{}", simple(name))).collect();
        words.extend(facts.has_unknown_ancestor.then(|| "<:?".into()));
        words.extend(methods("has:", &facts.inherited_methods));
        words.extend(facts.inherited_fields.iter().map(|key| format!("has:{}", field(key))));
        words.extend(
            facts.inherited_implementations.iter().map(|(from, to)| format!("{}~{}", method(from), method(to))),
        );
        add(syntax.name_line, words);
    }
    for (class, ancestors) in &bindings.exception_ancestors {
        add(1, vec![[class].into_iter().chain(ancestors).map(|name| simple(name)).collect::<Vec<_>>().join("<")]);
    }
    facts
}

fn binding(unit: &Unit, kind: &ExprKind, binding: &Binding, ty: Erased) -> Vec<String> {
    let name = match kind {
        ExprKind::Call(call) => call.name,
        ExprKind::Name(name) | ExprKind::Select { name, .. } | ExprKind::MethodReference { name, .. } => *name,
        _ => Name::from("<init>"),
    };
    match binding {
        Binding::None => Vec::new(),
        Binding::Class(class) => vec![simple(class).into()],
        Binding::Local(local) => vec![format!("{}<{}", unit.locals[*local].name, erased(ty))],
        Binding::Field { key, .. } => vec![field(key)],
        Binding::OpenField(keys) => {
            keys.iter().map(field).chain([name.into()]).map(|word| format!("?{word}")).collect()
        }
        Binding::Lambda(keys) => methods("->", keys),
        Binding::Call(bound) => call(name, bound),
    }
}

fn call(name: Name, binding: &CallBinding) -> Vec<String> {
    let mut words = methods("->", &binding.implements);
    words.extend(binding.is_open.then(|| format!("?{name}")));
    for callee in &binding.callees {
        let word = format!("{}{}", if binding.is_open { "?" } else { "" }, method(&callee.key));
        words.extend(callee.packs_varargs.then(|| format!("{word}...")));
        words.extend((!callee.is_dispatched).then(|| format!("={word}")));
        words.push(word);
    }
    words
}

fn methods(prefix: &str, keys: &[MethodKey]) -> Vec<String> {
    keys.iter().map(|key| format!("{prefix}{}", method(key))).collect()
}

fn method(key: &MethodKey) -> String {
    format!(
        "{}.{}({})",
        simple(&key.class),
        key.name,
        key.parameters.split(',').map(simple).collect::<Vec<_>>().join(",")
    )
}

fn field(key: &FieldKey) -> String {
    format!("{}.{}", simple(&key.class), key.name)
}

fn erased(ty: Erased) -> String {
    let element = match ty.element {
        Element::Class(name) => simple(&name).into(),
        Element::Primitive(primitive) => format!("{primitive:?}").to_lowercase(),
        Element::Null | Element::Unknown => "?".into(),
    };
    element + &"[]".repeat(ty.dimensions.into())
}

fn simple(name: &str) -> &str {
    name.rsplit('.').next().unwrap_or(name)
}
