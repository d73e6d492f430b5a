//! The names of tests and methods as people give them, who may have copied one from a build, an IDE or a stack trace.

/// `p.Outer.Inner.m` for `p.Outer$Inner#m`.
pub fn dotted(name: &str) -> String {
    name.replace(['#', '$'], ".")
}

/// The class and the method alone, without parameters, the number of a run, a line or a module.
pub fn bare(typed: &str) -> String {
    let typed = typed.trim();
    let (name, rest) = typed.split_at(typed.find(['(', '[']).unwrap_or(typed.len()));
    let name = name.strip_prefix("at ").unwrap_or(name).replace(" > ", ".").replace("::", ".");
    let name = name.rsplit('/').next().and_then(|name| name.split(':').next()).unwrap_or_default().trim();
    // JUnit 4 writes `m(p.T)`. A parameter's type can look the same, but is seldom called a test.
    let in_brackets = rest.rsplit_once('(').and_then(|(_, class)| class.strip_suffix(')'));
    match in_brackets.filter(|class| is_test_class(class) && !name.contains(['.', '#'])) {
        Some(class) => format!("{class}#{name}"),
        None => name.to_owned(),
    }
}

fn is_test_class(name: &str) -> bool {
    ["Test", "Tests", "TestCase"].iter().any(|end| name.ends_with(end)) && !name.contains([',', ' '])
}

/// Whether `end` is all of `text`, or all after one of the separators.
pub fn ends_with_whole_parts(text: &str, end: &str, separators: &[char]) -> bool {
    text.strip_suffix(end).is_some_and(|rest| rest.is_empty() || rest.ends_with(separators))
}
