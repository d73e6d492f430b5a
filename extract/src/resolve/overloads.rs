//! Which methods a call may mean, by the three phases of JLS 15.12.2.

use smallvec::SmallVec;

use super::Resolver;
use super::arguments::{Argument, Context, Mark};
use super::members::Methods;
use super::names::ScopeId;
use super::symbols::{ClassRef, MethodRef};
use super::types::{Ty, Tys, has};
use crate::syntax::ast::Modifiers;

#[derive(Clone, Copy)]
pub struct Invocation<'a> {
    /// The type that is searched, or for a constructor the one that is made.
    pub site: Ty,
    pub arguments: &'a [Argument],
    pub type_arguments: &'a [Ty],
    pub is_diamond: bool,
}

impl<'a> Invocation<'a> {
    pub fn new(site: Ty, arguments: &'a [Argument]) -> Self {
        Self { site, arguments, type_arguments: &[], is_diamond: false }
    }
}

#[derive(Default)]
pub struct Candidates {
    pub methods: Methods,
    /// A missing class may declare more.
    pub may_lack_some: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Applicable {
    pub method: MethodRef,
    pub packs_varargs: bool,
}

#[derive(Default)]
pub struct Selection {
    pub applicable: SmallVec<[Applicable; 2]>,
    /// The method may be one that is not known at all.
    pub may_be_unseen: bool,
}

impl Selection {
    pub fn closed(&self) -> Option<Applicable> {
        self.applicable.first().copied().filter(|_| self.applicable.len() == 1 && !self.may_be_unseen)
    }
}

/// A method's types at one call.
pub struct Instance {
    pub parameters: Tys,
    pub result: Ty,
}

impl Resolver<'_> {
    /// `is_qualified` where the receiver is a value other than `super`, which narrows access to protected methods.
    pub fn candidates(&mut self, scope: ScopeId, site: Ty, name: ustr::Ustr, is_qualified: bool) -> Candidates {
        let classes = self.classes_of(site);
        let mut candidates = Candidates { methods: Methods::new(), may_lack_some: classes.is_empty() };
        for class in classes {
            candidates.may_lack_some |= self.is_incomplete(class);
            for &method in self.methods_of(class, name).iter() {
                let (owner, flags) = (self.method(method).owner, self.method(method).flags);
                let is_array_clone = self.types.element(site).is_some() && name == "clone";
                let through = (is_qualified && flags & Modifiers::STATIC == 0).then_some(site);
                if !candidates.methods.contains(&method)
                    && (is_array_clone || self.is_accessible(scope, owner, flags, through))
                {
                    candidates.methods.push(method);
                }
            }
        }
        candidates
    }

    /// A protected constructor serves `super(…)` and anonymous classes from any package.
    pub fn constructors(&mut self, scope: ScopeId, class: ClassRef, is_for_subclass: bool) -> Candidates {
        let mut methods = self.declared_methods(class, self.symbols.constructor_name);
        methods.retain(|&mut method| match self.method(method).flags {
            flags if flags & Modifiers::PROTECTED != 0 && is_for_subclass => true,
            flags => self.is_accessible(scope, class, flags & !Modifiers::PROTECTED, None),
        });
        Candidates { methods, may_lack_some: false }
    }

    pub fn select(&mut self, call: Invocation, candidates: &Candidates) -> Selection {
        let (mut certain, mut possible) = (SmallVec::<[Applicable; 2]>::new(), SmallVec::<[Applicable; 2]>::new());
        for (context, packs_varargs) in [(Context::Strict, false), (Context::Loose, false), (Context::Loose, true)] {
            let from_earlier_phases = possible.len();
            for &method in &candidates.methods {
                let candidate = Applicable { method, packs_varargs };
                if !self.takes_count(candidate, call.arguments.len())
                    || possible.iter().any(|other| other.method == method)
                {
                    continue;
                }
                match self.trial(|this| this.pass_arguments(call, candidate, context).0) {
                    (true, false) => certain.push(candidate),
                    (true, true) => possible.push(candidate),
                    (false, _) => {}
                }
            }
            if certain.is_empty() {
                continue;
            }
            self.keep_most_specific(call, &mut certain);
            if let [only] = *certain
                && (candidates.may_lack_some || !possible.is_empty())
                && self.matches_exactly(call, only)
            {
                return Selection { applicable: certain, may_be_unseen: false };
            }
            for (index, other) in possible.into_iter().enumerate() {
                if index < from_earlier_phases || !self.is_surely_more_specific(call, certain[0], other) {
                    certain.push(other);
                }
            }
            return Selection { applicable: certain, may_be_unseen: candidates.may_lack_some };
        }
        Selection { may_be_unseen: candidates.may_lack_some || possible.is_empty(), applicable: possible }
    }

    pub fn takes_count(&mut self, Applicable { method, packs_varargs }: Applicable, count: usize) -> bool {
        if packs_varargs && !self.method(method).is_varargs {
            return false;
        }
        let declared = self.signature(method).parameters.len();
        if packs_varargs { declared > 0 && count + 1 >= declared } else { count == declared }
    }

    /// No other method can be more specific than one whose parameters are the arguments' own types.
    fn matches_exactly(&mut self, call: Invocation, candidate: Applicable) -> bool {
        let parameters = self.member_types(candidate.method, call.site).parameters;
        let is_exact =
            |(argument, &parameter): (&Argument, &Ty)| argument.typed() == Some(parameter) && parameter != Ty::UNKNOWN;
        !candidate.packs_varargs && call.arguments.iter().zip(&parameters).all(is_exact)
    }

    /// Whether the arguments fit, and the result.
    fn pass_arguments(&mut self, call: Invocation, candidate: Applicable, context: Context) -> (bool, Ty) {
        let instance = self.instantiate(call, candidate.method);
        self.inference.is_unchecked = false;
        let mut holds = true;
        for (index, argument) in call.arguments.iter().enumerate() {
            self.inference.refuel();
            holds &= self.fits(argument, self.parameter_at(&instance, index, candidate.packs_varargs), context);
            if !holds && self.inference.is_trial {
                break;
            }
        }
        (holds, instance.result)
    }

    pub fn parameter_at(&self, instance: &Instance, index: usize, packs_varargs: bool) -> Ty {
        match instance.parameters.last() {
            Some(&last) if packs_varargs && index + 1 >= instance.parameters.len() => self.types.element(last),
            _ => instance.parameters.get(index).copied(),
        }
        .unwrap_or(Ty::UNKNOWN)
    }

    /// Commits the arguments, which were resolved since `mark`, and returns the call's result.
    pub fn apply(&mut self, mark: Mark, call: Invocation, selection: &Selection) -> Ty {
        let [only] = *selection.applicable else { return self.apply_any(call, selection) };
        let (_, result) = self.pass_arguments(call, only, Context::Loose);
        if !self.inference.is_unchecked || self.method(only.method).is_constructor && !call.is_diamond {
            return result;
        }
        self.complete_functions(mark);
        let result = self.solved(result);
        self.erasure(result)
    }

    /// Of several methods, only what they all agree on is known.
    fn apply_any(&mut self, call: Invocation, selection: &Selection) -> Ty {
        let instances: Vec<_> =
            selection.applicable.iter().map(|one| (self.instantiate(call, one.method), one.packs_varargs)).collect();
        let agreed = |this: &Self, part: &dyn Fn(&Instance, bool) -> Ty| {
            let mut parts = instances.iter().map(|(instance, packs_varargs)| part(instance, *packs_varargs));
            let first = parts.next().filter(|&first| !this.types.has(first, has::INFER));
            first.filter(|&first| parts.all(|other| other == first)).unwrap_or(Ty::UNKNOWN)
        };
        for (index, argument) in call.arguments.iter().enumerate() {
            let parameter = agreed(self, &|instance, packs_varargs| self.parameter_at(instance, index, packs_varargs));
            self.inference.refuel();
            self.fits(argument, parameter, Context::Loose);
        }
        agreed(self, &|instance, _| instance.result)
    }

    /// With the method's own type variables left as they are.
    pub fn member_types(&mut self, method: MethodRef, site: Ty) -> Instance {
        match self.class_arguments(method, site) {
            Some((variables, values)) => self.substituted(method, site, &variables, &values),
            None => self.erased_instance(method, site),
        }
    }

    /// With fresh inference variables for the type arguments that the call leaves out.
    pub fn instantiate(&mut self, call: Invocation, method: MethodRef) -> Instance {
        let Some((mut variables, mut values)) = self.class_arguments(method, call.site) else {
            return self.erased_instance(method, call.site);
        };
        let own = self.signature(method).variables;
        let (owner, from_class) = (self.method(method).owner, variables.len());
        variables.extend_from_slice(self.types.slice(own));
        let mut inferred = SmallVec::<[usize; 8]>::new();
        if call.is_diamond && from_class > 0 {
            inferred.extend(0..self.class(owner).own_parameters);
        }
        if call.type_arguments.len() == own.len() {
            values.extend_from_slice(call.type_arguments);
        } else {
            values.resize(variables.len(), Ty::UNKNOWN);
            inferred.extend(from_class..variables.len());
        }
        inferred.iter().for_each(|&index| values[index] = self.fresh_variable());
        for index in inferred {
            let bound = self.upper_bound(variables[index]);
            let bound = self.types.substitute(bound, &variables, &values);
            for part in self.conjuncts(bound).into_iter().filter(|&part| part != Ty::UNKNOWN) {
                self.is_subtype(values[index], part);
            }
        }
        let site = if call.is_diamond { self.parameterized(owner, &values[..from_class]) } else { call.site };
        self.substituted(method, site, &variables, &values)
    }

    /// The parameters of the method's class with their values at `site`, or `None` if it is raw there.
    fn class_arguments(&mut self, method: MethodRef, site: Ty) -> Option<(Tys, Tys)> {
        let owner = self.method(method).owner;
        let parameters = self.class(owner).parameters;
        if parameters.is_empty() || self.method(method).has(Modifiers::STATIC) {
            return Some(Default::default());
        }
        let view = self.as_super(site, owner)?;
        let view = self.capture(view);
        let values = Tys::from_slice(self.types.arguments(view));
        (!values.is_empty()).then(|| (self.types.copy(parameters), values))
    }

    fn substituted(&mut self, method: MethodRef, site: Ty, variables: &[Ty], values: &[Ty]) -> Instance {
        self.instance_through(method, site, |this, ty| this.types.substitute(ty, variables, values))
    }

    fn erased_instance(&mut self, method: MethodRef, site: Ty) -> Instance {
        self.instance_through(method, site, Self::erasure)
    }

    fn instance_through(&mut self, method: MethodRef, site: Ty, convert: impl Fn(&mut Self, Ty) -> Ty) -> Instance {
        let signature = self.signature(method);
        let mut parameters = self.types.copy(signature.parameters);
        parameters.iter_mut().for_each(|parameter| *parameter = convert(self, *parameter));
        let symbol = self.method(method);
        let result = match symbol.name.as_str() {
            _ if symbol.is_constructor => site,
            _ if symbol.owner != ClassRef::OBJECT => convert(self, signature.result),
            "clone" if self.types.element(site).is_some() => site,
            "getClass" => {
                let erased = self.erasure(site);
                let argument = self.types.extends(erased);
                self.class_type_of(argument)
            }
            _ => signature.result,
        };
        Instance { parameters, result }
    }

    /// `Class<argument>`.
    pub fn class_type_of(&mut self, argument: Ty) -> Ty {
        let class = self.language_class("Class");
        self.parameterized(class, &[argument])
    }
}
