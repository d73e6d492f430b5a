//! Static state, which one test can leave behind for another: where it is read, and where it is written.
//!
//! A write is known by its form, since aliases are not followed.

use artifact::outline::{StatementId, StaticUses};

use super::declarations::Outliner;
use super::{Context, File};
use crate::bindings::{Binding, Element, FieldKey};
use crate::syntax::ast::*;

/// How the names of methods start that change the object on which they are called.
const MUTATORS: &str = "add append clear compute decrement disable enable getAnd increment insert merge offer poll \
                        pop push put register remove replace reset retain set unregister update";

impl File<'_> {
    /// The static field through which `expr` is reached, as `ROWS` in `ROWS[0].next`.
    fn static_root(self, mut expr: ExprId) -> Option<FieldKey> {
        loop {
            expr = match (&self.bindings.exprs[expr], &self.unit.exprs[expr].kind) {
                (Binding::Field { key, is_static: true }, _) => return Some(*key),
                (_, ExprKind::Select { target, .. } | ExprKind::Index { array: target, .. }) => *target,
                _ => return None,
            };
        }
    }

    /// The static field that an expression statement changes, and whether it replaces all of its state.
    fn static_write(self, stmt: &Stmt) -> Option<(FieldKey, bool)> {
        use UnaryOp::*;
        let StmtKind::Expr(expr) = stmt.kind else { return None };
        let (target, replaces) = match &self.unit.exprs[expr].kind {
            ExprKind::Assign { target, op, .. } => (*target, op.is_none()),
            ExprKind::Unary(PreIncrement | PreDecrement | PostIncrement | PostDecrement, target) => (*target, false),
            ExprKind::Call(call) => (call.receiver?, call.name == "clear" || call.name == "set"),
            _ => return None,
        };
        let field = self.static_root(target)?;
        let changes = match &self.unit.exprs[expr].kind {
            ExprKind::Call(call) => MUTATORS.split(' ').any(|start| call.name.starts_with(start)),
            _ => true,
        };
        let is_whole = matches!(self.bindings.exprs[target], Binding::Field { is_static: true, .. });
        changes.then_some((field, replaces && is_whole))
    }
}

impl Context<'_> {
    /// Finds the static fields that can change, and the `void` methods that write them.
    pub(super) fn find_statics(&mut self) {
        for &file in &self.files {
            let can_change = |field: &&Field| {
                let ty = file.bindings.types[field.ty];
                let is_value = matches!(ty.element, Element::Primitive(_))
                    || matches!(ty.element, Element::Class(name) if name == "java.lang.String");
                field.kind == FieldKind::Plain
                    && field.modifiers.has(Modifiers::STATIC)
                    && !(field.modifiers.has(Modifiers::FINAL) && is_value && ty.dimensions == 0)
            };
            self.statics.extend(file.unit.fields.iter().filter(can_change).map(|field| file.key_of(field)));
            for stmt in &file.unit.stmts {
                let Some((field, _)) = file.static_write(stmt) else { continue };
                // One that returns a value is mostly a getter that fills a cache, which a recording follows.
                let setters = file.unit.methods.iter_enumerated().filter(|(_, method)| {
                    (method.kind == MethodKind::Method && method.result.is_none())
                        && (method.lines.first..=method.lines.last).contains(&stmt.lines.first)
                });
                for (id, _) in setters {
                    self.setters.entry(file.bindings.methods[id].key).or_default().push(field);
                }
            }
        }
    }
}

impl Outliner<'_> {
    /// Notes the static fields that the header of `holder` reads, which has just been printed.
    pub fn note_static_reads(&mut self, holder: StatementId) {
        for field in std::mem::take(&mut self.printer.static_fields) {
            self.note_static(field, holder, |uses| &mut uses.reads);
        }
    }

    pub fn note_static_writes(&mut self, id: StatementId, stmt: &Stmt) {
        let (context, file) = (self.printer.context, self.printer.file);
        if let Some((field, is_reset)) = file.static_write(stmt) {
            self.note_static(field, id, |uses| &mut uses.writes);
            if is_reset {
                self.note_static(field, id, |uses| &mut uses.resets);
            }
        }
        if let StmtKind::Expr(expr) = stmt.kind
            && let Binding::Call(call) = &file.bindings.exprs[expr]
        {
            for &field in call.callees.iter().filter_map(|callee| context.setters.get(&callee.key)).flatten() {
                self.note_static(field, id, |uses| &mut uses.writes);
            }
        }
    }

    fn note_static(&mut self, field: FieldKey, id: StatementId, list: fn(&mut StaticUses) -> &mut Vec<StatementId>) {
        if self.printer.context.statics.contains(&field) {
            let named = || StaticUses { field: format!("{}.{}", field.class, field.name), ..StaticUses::default() };
            let list = list(self.statics.entry(field).or_insert_with(named));
            list.extend((list.last() != Some(&id)).then_some(id));
        }
    }
}
