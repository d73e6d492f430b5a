//! Calls of methods and constructors, and those that the compiler adds (JLS 15.9, 15.12, 8.8.7.1).

use smallvec::SmallVec;

use super::Resolver;
use super::arguments::Argument;
use super::names::ScopeId;
use super::open::Receiver;
use super::overloads::{Applicable, Candidates, Invocation, Selection};
use super::symbols::ClassRef;
use super::types::Ty;
use super::variables::Meaning;
use crate::bindings::{Binding, CallBinding, Callee};
use crate::syntax::ast::{Call, Delegate, ExprId, ExprKind, Modifiers, Name, New, Type, TypeArguments, TypeId, Unit};

impl Resolver<'_> {
    pub fn call(&mut self, scope: ScopeId, expr: ExprId, call: &Call) -> Argument {
        let (receiver, candidates) = match call.receiver {
            Some(written) => {
                let receiver = self.receiver(scope, written);
                (receiver, self.candidates(scope, receiver.site(), call.name, matches!(receiver, Receiver::Value(_))))
            }
            None => self.candidates_in_scope(scope, call.name),
        };
        let type_arguments = self.bind_types(scope, &call.type_arguments);
        let mark = self.mark();
        let arguments = self.arguments(scope, &call.arguments);
        let invocation = Invocation { type_arguments: &type_arguments, ..Invocation::new(receiver.site(), &arguments) };
        let selection = self.select(invocation, &candidates);
        let mut binding = self.call_binding(&selection, matches!(receiver, Receiver::Super(_)));
        if selection.may_be_unseen {
            self.add_unseen_methods(scope, Some(expr), &mut binding, receiver, call.name, Some(arguments.len()));
        }
        self.file.bindings.exprs[expr] = Binding::Call(Box::new(binding));
        let result = self.apply(mark, invocation, &selection);
        self.call_result(mark, expr, result)
    }

    fn arguments(&mut self, scope: ScopeId, exprs: &[ExprId]) -> SmallVec<[Argument; 4]> {
        exprs.iter().map(|&expr| self.argument(scope, expr)).collect()
    }

    pub fn receiver(&mut self, scope: ScopeId, expr: ExprId) -> Receiver {
        match self.qualifier(scope, expr) {
            Meaning::Value(ty) if matches!(self.file.unit.exprs[expr].kind, ExprKind::Super(_)) => Receiver::Super(ty),
            Meaning::Value(ty) => Receiver::Value(self.site_of(ty)),
            Meaning::Type(ty) => Receiver::Type(ty),
            Meaning::Package(_) => Receiver::Value(self.leave_name_open(expr)),
        }
    }

    /// The innermost class with a method of that name wins, then imports by name, then those on demand.
    fn candidates_in_scope(&mut self, scope: ScopeId, name: Name) -> (Receiver, Candidates) {
        let mut may_lack_some = false;
        let mut next = self.scope(scope).class;
        while let Some(class) = next {
            let site = self.class(class).this;
            let candidates = self.candidates(scope, site, name, false);
            if !candidates.methods.is_empty() && may_lack_some {
                return (Receiver::Unwritten(site), Candidates { may_lack_some, ..candidates });
            } else if !candidates.methods.is_empty() {
                return (Receiver::Value(site), candidates);
            }
            may_lack_some |= candidates.may_lack_some;
            next = self.enclosing_class(class);
        }
        let unit = self.scope(scope).unit;
        let by_name = self.static_imports(unit, name);
        let is_imported = !by_name.is_empty();
        let mut imported = self.static_methods(scope, &by_name, name);
        if imported.methods.is_empty() {
            let on_demand = self.static_imports_on_demand(unit);
            imported =
                Candidates { may_lack_some: imported.may_lack_some, ..self.static_methods(scope, &on_demand, name) };
            imported.may_lack_some |= on_demand.iter().any(|&class| self.is_incomplete(class));
        }
        imported.may_lack_some |= may_lack_some;
        let is_static = !may_lack_some && (is_imported || imported.may_lack_some || !imported.methods.is_empty());
        (if is_static { Receiver::Type(Ty::UNKNOWN) } else { Receiver::Unwritten(Ty::UNKNOWN) }, imported)
    }

    fn static_methods(&mut self, scope: ScopeId, owners: &[ClassRef], name: Name) -> Candidates {
        let mut all = Candidates::default();
        for &owner in owners {
            let candidates = self.candidates(scope, self.class(owner).raw, name, false);
            all.may_lack_some |= candidates.may_lack_some;
            for method in candidates.methods {
                let is_new = self.method(method).has(Modifiers::STATIC) && !all.methods.contains(&method);
                all.methods.extend(is_new.then_some(method));
            }
        }
        all
    }

    pub fn creation(&mut self, scope: ScopeId, expr: ExprId, new: &New) -> Argument {
        let site = match new.outer {
            Some(outer) => {
                let outer = self.value(scope, outer);
                let outer = self.site_of(outer);
                self.bind_inner_type(scope, outer, new.ty)
            }
            None => self.bind_type(scope, new.ty),
        };
        let type_arguments = self.bind_types(scope, &new.type_arguments);
        let mark = self.mark();
        let arguments = self.arguments(scope, &new.arguments);
        let is_diamond = has_diamond(self.file.unit, new.ty) && !self.types.arguments(site).is_empty();
        let call = Invocation { site, arguments: &arguments, type_arguments: &type_arguments, is_diamond };
        let is_interface = self.types.class_of(site).is_some_and(|class| self.class(class).is_interface);
        let selection =
            self.bind_constructor(scope, expr, if is_interface { Ty::OBJECT } else { site }, call, new.body.is_some());
        let made = match self.apply(mark, call, &selection) {
            _ if !is_diamond => site,
            _ if is_interface => self.with_fresh_arguments(site),
            Ty::UNKNOWN => self.with_unknown_arguments(site),
            inferred => inferred,
        };
        match new.body {
            Some(body) if is_diamond => {
                self.pending.classes.push((scope, expr, body, made));
                Argument::Poly(made)
            }
            Some(body) => {
                let ty = self.bind_anonymous_class(scope, body, made);
                self.call_result(mark, expr, ty)
            }
            None => self.call_result(mark, expr, made),
        }
    }

    fn with_fresh_arguments(&mut self, generic: Ty) -> Ty {
        let variables = super::types::Tys::from_slice(self.types.arguments(generic));
        let values: super::types::Tys = variables.iter().map(|_| self.fresh_variable()).collect();
        for (&variable, &value) in variables.iter().zip(&values) {
            let bound = self.upper_bound(variable);
            let bound = self.types.substitute(bound, &variables, &values);
            self.is_subtype(value, bound);
        }
        self.types.substitute(generic, &variables, &values)
    }

    pub fn with_unknown_arguments(&mut self, generic: Ty) -> Ty {
        let unknown = vec![Ty::UNKNOWN; self.types.arguments(generic).len()];
        self.types.class_of(generic).map_or(generic, |class| self.parameterized(class, &unknown))
    }

    pub fn delegation(&mut self, scope: ScopeId, expr: ExprId, delegate: &Delegate) -> Argument {
        delegate.outer.map(|outer| self.value(scope, outer));
        let site = match self.scope(scope).class {
            Some(class) if delegate.to_super => self.superclass_type(class),
            Some(class) => self.class(class).this,
            None => Ty::UNKNOWN,
        };
        let type_arguments = self.bind_types(scope, &delegate.type_arguments);
        let mark = self.mark();
        let arguments = self.arguments(scope, &delegate.arguments);
        let call = Invocation { type_arguments: &type_arguments, ..Invocation::new(site, &arguments) };
        let selection = self.bind_constructor(scope, expr, site, call, true);
        self.apply(mark, call, &selection);
        self.call_result(mark, expr, Ty::VOID)
    }

    pub fn superclass_type(&mut self, class: ClassRef) -> Ty {
        let Some(&parent) = self.supertypes(class).first() else { return Ty::OBJECT };
        self.as_super(self.class(class).this, parent).unwrap_or(Ty::UNKNOWN)
    }

    fn bind_constructor(
        &mut self,
        scope: ScopeId,
        expr: ExprId,
        of: Ty,
        call: Invocation,
        is_for_subclass: bool,
    ) -> Selection {
        let class = self.types.class_of(of);
        let candidates = class.map(|class| self.constructors(scope, class, is_for_subclass)).unwrap_or_default();
        let selection = self.select(call, &candidates);
        let mut binding = self.call_binding(&selection, false);
        if let Some(class) = class.filter(|_| selection.applicable.is_empty()) {
            self.add_all_constructors(&mut binding, class);
        }
        self.file.bindings.exprs[expr] = Binding::Call(Box::new(binding));
        selection
    }

    pub fn call_binding(&mut self, selection: &Selection, is_through_super: bool) -> CallBinding {
        let callees =
            selection.applicable.iter().map(|&applicable| self.callee(applicable, is_through_super)).collect();
        CallBinding { callees, is_open: selection.closed().is_none(), implements: Vec::new() }
    }

    pub fn callee(&mut self, Applicable { method, packs_varargs }: Applicable, is_through_super: bool) -> Callee {
        let (key, signature) = (self.method_key(method), self.signature(method));
        let mut throws = Vec::new();
        for index in 0..signature.throws.len() {
            let thrown = self.types.slice(signature.throws)[index];
            self.note_exception(thrown);
            throws.extend(self.types.class_of(thrown).map(|class| self.class(class).name));
        }
        let symbol = self.method(method);
        Callee {
            key,
            is_static: symbol.has(Modifiers::STATIC),
            is_dispatched: !(is_through_super
                || symbol.is_constructor
                || symbol.has(Modifiers::STATIC | Modifiers::PRIVATE)),
            returns_value: signature.result != Ty::VOID,
            packs_varargs,
            throws,
        }
    }

    /// A call without arguments that the compiler makes on the value of `expr`. Returns its result.
    pub fn implicit_call(&mut self, scope: ScopeId, expr: ExprId, on: Ty, name: Name) -> Ty {
        let site = self.site_of(on);
        let (mark, candidates) = (self.mark(), self.candidates(scope, site, name, true));
        let selection = self.select(Invocation::new(site, &[]), &candidates);
        let mut binding = self.call_binding(&selection, false);
        if selection.may_be_unseen {
            self.add_unseen_methods(scope, None, &mut binding, Receiver::Value(site), name, Some(0));
        }
        self.file.bindings.implicit_calls.extend(binding.callees.into_iter().map(|callee| (expr, callee)));
        let result = self.apply(mark, Invocation::new(site, &[]), &selection);
        self.solved(result)
    }
}

fn has_diamond(unit: &Unit, ty: TypeId) -> bool {
    match unit.types[ty] {
        Type::Annotated { ty, .. } => has_diamond(unit, ty),
        Type::Named { arguments: TypeArguments::Diamond, .. } => true,
        _ => false,
    }
}
