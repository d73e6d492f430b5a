//! The parts of a name such as `p.Outer$Inner#method`.

/// `None` for a name that stands for a whole class.
pub fn class_of(test: &str) -> Option<&str> {
    test.split_once('#').map(|(class, _)| class)
}

/// `p.Outer`.
pub fn top_class(name: &str) -> &str {
    name.split(['#', '$']).next().unwrap_or(name)
}

/// The classes around a class, from the outermost.
pub fn enclosing(class: &str) -> impl Iterator<Item = &str> {
    class.match_indices('$').map(|(end, _)| &class[..end])
}
