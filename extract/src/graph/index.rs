//! Everything that one file can refer to in another, numbered before any node exists.
//!
//! A port stands for a node that some file will make: the field `p.A.x`, or the second parameter of `p.A.f`.
//! Files are built in parallel against ports, and an edge to a port that nobody fills is dropped.

use std::collections::BTreeMap;

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::file::File;
use super::library_model;
use crate::bindings::{Element, Erased, FieldKey, MethodKey};
use crate::syntax::ast::{Name, Unit};

index_vec::define_index_type! { pub struct Port = u32; }
index_vec::define_index_type! { pub struct TargetId = u32; }

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Entry,
    This,
    Result,
    /// What a `throw` sends out of the method.
    Exception,
    /// What may make the JVM or a library throw inside the method: `a[i]`, `x / y`, `list.get(i)`.
    Fault,
    /// Changes that callers make to the result: `order.items().add(x)`.
    Exposed,
    In(usize),
    /// Changes that the method makes to an argument: `void fill(List<X> list) { list.add(x); }`.
    Out(usize),
}

/// A method of the sources, or a library's method that the sources implement.
pub struct Target {
    pub id: TargetId,
    pub key: MethodKey,
    pub arity: usize,
    pub in_sources: bool,
    pub is_overridden: bool,
    /// The bit of each of the first parameters whose type is a type variable.
    generic_parameters: u64,
    generic_result: bool,
    first_port: Port,
}

impl Target {
    const FIXED_PORTS: usize = 6;

    pub fn port(&self, role: Role) -> Port {
        self.first_port
            + match role {
                Role::Entry => 0,
                Role::This => 1,
                Role::Result => 2,
                Role::Exception => 3,
                Role::Fault => 4,
                Role::Exposed => 5,
                Role::In(index) => Self::FIXED_PORTS + 2 * index,
                Role::Out(index) => Self::FIXED_PORTS + 2 * index + 1,
            }
    }

    pub fn roles(&self) -> impl Iterator<Item = Role> + use<> {
        let outputs = [Role::Result, Role::Exception, Role::Fault, Role::Exposed];
        let inputs = [Role::Entry, Role::This].into_iter().chain((0..self.arity).map(Role::In));
        inputs.chain(outputs).chain((0..self.arity).map(Role::Out))
    }

    /// The parameter that takes an argument, which is the last one for all of the varargs.
    pub fn parameter(&self, argument: usize) -> Option<usize> {
        Some(argument.min(self.arity.checked_sub(1)?))
    }

    pub fn is_generic(&self, role: Role) -> bool {
        match role {
            Role::In(index) => index < 64 && self.generic_parameters >> index & 1 == 1,
            Role::Result => self.generic_result,
            _ => false,
        }
    }
}

#[derive(Clone, Copy)]
pub struct ClassPorts {
    pub node: Port,
    /// What a library superclass holds, for a class such as `Names extends ArrayList<String>`.
    pub inherited_state: Option<Port>,
}

/// What a library may pass to, and get from, the objects of one type when it calls them back.
#[derive(Clone, Copy)]
pub struct Callbacks {
    pub inputs: Port,
    pub results: Port,
}

#[derive(Default)]
pub struct Index {
    pub ports: usize,
    /// By qualified name, with the packages around them.
    pub packages: BTreeMap<&'static str, Port>,
    pub classes: FxHashMap<Name, ClassPorts>,
    pub fields: FxHashMap<FieldKey, Port>,
    pub targets: IndexVec<TargetId, Target>,
    target_ids: FxHashMap<MethodKey, TargetId>,
    /// Pairs of a type and a method that a library may call on an object of that type.
    pub callback_methods: Vec<(Name, TargetId)>,
    pub callbacks: FxHashMap<Name, Callbacks>,
}

impl Index {
    /// Of two declarations with one name, the first is the one that other files mean.
    pub fn new(files: &[File]) -> Self {
        let mut index = Self::default();
        files.iter().for_each(|file| index.add_classes(file.unit));
        files.iter().for_each(|&file| index.add_members(file));
        files.iter().for_each(|&file| index.add_overridden(file));
        files.iter().for_each(|&file| index.add_callbacks(file));
        index
    }

    pub fn target(&self, key: MethodKey) -> Option<&Target> {
        self.target_ids.get(&key).map(|&id| &self.targets[id])
    }

    /// Whether a value has state that no field node stands for: an array's cells, a library object's insides.
    pub fn holds_state(&self, ty: Erased) -> bool {
        match ty.element {
            _ if ty.dimensions > 0 => true,
            Element::Unknown => true,
            Element::Null | Element::Primitive(_) => false,
            Element::Class(name) => match self.classes.get(&name) {
                Some(class) => class.inherited_state.is_some(),
                None => library_model::is_mutable(&name),
            },
        }
    }

    fn new_ports(&mut self, count: usize) -> Port {
        self.ports += count;
        Port::new(self.ports - count)
    }

    fn add_classes(&mut self, unit: &Unit) {
        let package = unit.package.as_str();
        let enclosing = package.match_indices('.').map(|(at, _)| &package[..at]);
        for name in enclosing.chain([package]).filter(|_| !unit.classes.is_empty()) {
            let port = self.new_ports(1);
            self.packages.entry(name).or_insert(port);
        }
        for class in &unit.classes {
            let node = self.new_ports(1);
            self.classes.entry(class.binary_name).or_insert(ClassPorts { node, inherited_state: None });
        }
    }

    fn add_members(&mut self, file: File) {
        for (class, facts) in file.unit.classes.iter().zip(&file.bindings.classes) {
            let is_stateful = |name: &Name| !self.classes.contains_key(name) && library_model::is_container(name);
            if facts.ancestors.iter().any(is_stateful) {
                let port = self.new_ports(1);
                self.classes.entry(class.binary_name).and_modify(|ports| ports.inherited_state = Some(port));
            }
        }
        for field in file.unit.fields.indices() {
            let port = self.new_ports(1);
            self.fields.entry(file.field_key(field)).or_insert(port);
        }
        for (method, facts) in file.unit.methods.iter().zip(&file.bindings.methods) {
            let is_generic = |ty: Erased| ty.is_variable && ty.dimensions == 0;
            let target = self.add_target(facts.key);
            target.in_sources = true;
            target.generic_result = method.result.is_some_and(|ty| is_generic(file.bindings.types[ty]));
            for (position, &parameter) in method.parameters.iter().enumerate().take(64) {
                target.generic_parameters |= u64::from(is_generic(file.bindings.local_types[parameter])) << position;
            }
        }
    }

    fn add_target(&mut self, key: MethodKey) -> &mut Target {
        let next = self.targets.next_idx();
        let id = *self.target_ids.entry(key).or_insert(next);
        if id == next {
            let arity = key.parameters.split_terminator(',').count();
            let first_port = self.new_ports(Target::FIXED_PORTS + 2 * arity);
            let (in_sources, is_overridden, generic_parameters, generic_result) = (false, false, 0, false);
            let target =
                Target { id, key, arity, in_sources, is_overridden, generic_parameters, generic_result, first_port };
            self.targets.push(target);
        }
        &mut self.targets[id]
    }

    fn add_overridden(&mut self, file: File) {
        for &key in file.bindings.methods.iter().flat_map(|method| &method.overrides) {
            self.add_target(key).is_overridden = true;
        }
        for &(key, implementation) in file.bindings.classes.iter().flat_map(|class| &class.inherited_implementations) {
            if self.target(implementation).is_some() {
                self.add_target(key).is_overridden = true;
            }
        }
        for &key in file.unit.exprs.indices().flat_map(|expr| file.implemented(expr)) {
            self.add_target(key).is_overridden = true;
        }
    }

    fn add_callbacks(&mut self, file: File) {
        for facts in &file.bindings.methods {
            for &overridden in &facts.overrides {
                if self.target(overridden).is_some_and(|target| !target.in_sources) {
                    self.add_callback(facts.key.class, facts.key);
                    self.add_callback(overridden.class, overridden);
                }
            }
        }
        for &key in file.unit.exprs.indices().flat_map(|expr| file.implemented(expr)) {
            if !self.classes.contains_key(&key.class) {
                self.add_callback(key.class, key);
            }
        }
    }

    fn add_callback(&mut self, class: Name, method: MethodKey) {
        // Any value is an `Object`: to follow its methods would tie every call of a library to every other.
        if class != "java.lang.Object" {
            self.callback_methods.push((class, self.target_ids[&method]));
            let inputs = self.new_ports(2);
            self.callbacks.entry(class).or_insert(Callbacks { inputs, results: inputs + 1 });
        }
    }
}
