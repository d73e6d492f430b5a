//! The part of the dictionary that says what one file declares and what its names mean, with their types.

use serde::{Deserialize, Serialize};

use crate::binary::{decode, encode};
use crate::outline::{ClassKind, MethodName};

/// [`Symbols`] as they are stored. Only mutation needs them, so other stages do not pay for decoding.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct PackedSymbols(#[serde(with = "serde_bytes")] Vec<u8>);

impl PackedSymbols {
    pub fn new(symbols: &Symbols) -> Self {
        Self(encode(symbols))
    }

    /// `None` if the dictionary was made without a graph, or is damaged.
    pub fn unpack(&self) -> Option<Symbols> {
        let is_consistent = |all: &Symbols| all.uses.iter().all(|used| (used.meaning as usize) < all.meanings.len());
        decode(&self.0).filter(is_consistent)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Symbols {
    /// What the file's bytes were read as: `UTF-8`, `windows-1252`.
    pub encoding: String,
    pub classes: Vec<Class>,
    pub meanings: Vec<Meaning>,
    /// Those of one form on one line stand in the order in which they end.
    pub uses: Vec<Use>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Type {
    /// `int`, `java.util.Map$Entry[]`, `null`. Empty if unknown.
    pub erased: String,
    /// With its arguments, where a declaration spells it out and it differs from `erased`: `java.util.List<T>`.
    pub generic: String,
    /// It is a type variable, or `generic` holds one.
    pub has_variable: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Access {
    Private,
    Package,
    Protected,
    Public,
}

/// Implied ones too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Modifiers {
    pub access: Access,
    pub is_static: bool,
    pub is_final: bool,
    pub is_abstract: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Class {
    /// `p.Outer$Inner`.
    pub name: String,
    /// Empty for an anonymous class.
    pub simple_name: String,
    pub last_line: u32,
    pub kind: ClassKind,
    pub modifiers: Modifiers,
    /// Local, anonymous, or a member that is not static.
    pub is_inner: bool,
    pub is_generic: bool,
    /// The direct ones, a class's superclass first.
    pub supertypes: Vec<String>,
    /// Nearest first.
    pub ancestors: Vec<String>,
    pub fields: Vec<Field>,
    /// Constructors too, implicit or not, but no initializers.
    pub methods: Vec<Method>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Field {
    pub name: String,
    pub modifiers: Modifiers,
    pub ty: Type,
    pub has_initializer: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Method {
    pub key: MethodName,
    /// Of its name. `None` if it is implicit.
    pub line: Option<u32>,
    pub modifiers: Modifiers,
    pub parameters: Vec<Type>,
    /// `None` for `void` and constructors.
    pub result: Option<Type>,
    pub throws: Vec<String>,
    /// The nearest method that it overrides along each supertype.
    pub overrides: Vec<MethodName>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Use {
    /// Of the name, or of the start of a [`Form::Construction`].
    pub line: u32,
    /// An index into [`Symbols::meanings`].
    pub meaning: u32,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Meaning {
    pub form: Form,
    /// Empty for a [`Form::Construction`].
    pub name: String,
    pub ty: Type,
    pub target: Target,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Form {
    /// The `x` of `int x`, for a local variable or a parameter.
    Declaration,
    /// `x`.
    Name,
    /// `a.x`.
    Selection,
    /// `x()`, `a.x()`.
    Call,
    /// `new A()`, and `this(…)` or `super(…)` with arguments.
    Construction,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Target {
    /// A class, a package, an array's `length`, or what was not found.
    Other,
    Local {
        is_final: bool,
    },
    Field {
        class: String,
        is_static: bool,
    },
    Method {
        key: MethodName,
        is_static: bool,
    },
}
