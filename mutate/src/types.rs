//! What a type's name alone tells.

use artifact::symbols::Type;

pub const OBJECT: &str = "java.lang.Object";
pub const STRING: &str = "java.lang.String";

/// The numeric ones stand from narrow to wide.
const BOXES: [(&str, &str); 8] = [
    ("boolean", "java.lang.Boolean"),
    ("byte", "java.lang.Byte"),
    ("short", "java.lang.Short"),
    ("char", "java.lang.Character"),
    ("int", "java.lang.Integer"),
    ("long", "java.lang.Long"),
    ("float", "java.lang.Float"),
    ("double", "java.lang.Double"),
];

pub fn named(name: &str) -> Type {
    Type { erased: name.into(), ..Type::default() }
}

/// How source code names the type or class. `None` for a local class.
pub fn spelling(binary: &str) -> Option<String> {
    let is_local = binary.split('$').skip(1).any(|part| !part.starts_with(char::is_alphabetic));
    (!binary.is_empty() && !is_local).then(|| binary.replace('$', "."))
}

pub trait TypeFacts {
    fn unboxed(&self) -> &str;
    fn is_primitive(&self) -> bool;
    fn is_numeric(&self) -> bool;
    fn is_boolean(&self) -> bool;
    /// Known, and neither primitive nor `null`.
    fn is_reference(&self) -> bool;
    /// By a primitive conversion (JLS 5.1.2).
    fn widens_to(&self, wider: &Self) -> bool;
}

fn rank(name: &str) -> Option<usize> {
    BOXES.iter().position(|&(primitive, _)| primitive == name)
}

impl TypeFacts for Type {
    fn unboxed(&self) -> &str {
        BOXES.iter().find(|&&(_, boxed)| boxed == self.erased).map_or(&self.erased, |&(primitive, _)| primitive)
    }

    fn is_primitive(&self) -> bool {
        rank(&self.erased).is_some()
    }

    fn is_numeric(&self) -> bool {
        rank(self.unboxed()).is_some() && !self.is_boolean()
    }

    fn is_boolean(&self) -> bool {
        self.unboxed() == "boolean"
    }

    fn is_reference(&self) -> bool {
        !self.is_primitive() && !matches!(self.erased.as_str(), "" | "null" | "void")
    }

    fn widens_to(&self, wider: &Self) -> bool {
        let ranks = rank(&self.erased).zip(rank(&wider.erased));
        self.is_numeric() && wider.erased != "char" && ranks.is_some_and(|(from, to)| from < to)
    }
}
