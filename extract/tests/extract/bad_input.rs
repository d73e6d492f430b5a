//! Broken, generated and hostile sources.

use artifact::dictionary::Problem;
use artifact::graph::NodeKind;

use crate::{extract, folder_with, options};

#[track_caller]
fn check_syntax_error(java: &str, line: u32) {
    let extraction = extract(java);
    assert_eq!(extraction.dictionary.files[0].problem, Some(Problem::Syntax { line }));
    assert!(extraction.warnings[0].starts_with(&format!("A.java:{line}: syntax error")), "{:?}", extraction.warnings);
}

#[test]
fn a_syntax_error_is_reported_with_its_line() {
    check_syntax_error("class A {\n void f() {\n  int x = ;\n }\n}", 3);
    check_syntax_error("class A {\n void f() {\n  g()\n }\n}", 3);
    check_syntax_error("class A {\n String s = \"open;\n}", 2);
    check_syntax_error("class A {}\n\n/* open", 3);
    check_syntax_error("class A {}\nreturn 1;", 2);
    check_syntax_error("class A {\n void f() {\n  1 + 2;\n }\n}", 3);
}

#[test]
fn every_beginning_of_a_file_gives_a_sound_graph() {
    let java = include_str!("every_construct.java");
    assert_eq!(extract(java).warnings, [""; 0]);
    let ends = java.match_indices([' ', '(', '.']).map(|(at, _)| at);
    let files: Vec<_> = ends.map(|end| (format!("F{end}.java"), format!("package p{end};{}", &java[..end]))).collect();
    let folder = folder_with(&files.iter().map(|(name, text)| (&name[..], text)).collect::<Vec<_>>());
    assert!(crate::extract_path(folder.path()).eoosdg.graph.is_consistent());
}

/// The graph must stay within a few dozen edges for each part.
#[track_caller]
fn check_generated(parts: usize, start: &str, part: impl Fn(usize) -> String, end: &str) {
    let body: String = (0..parts).map(part).collect();
    let extraction =
        extract(format!("class A {{ int g(int x) {{ return x; }} void f(int x, String s) {{ {start}{body}{end} }} }}"));
    assert_eq!(extraction.warnings, [""; 0]);
    let edges = extraction.eoosdg.graph.edges.len();
    assert!(edges > parts / 2 && edges < 100 * parts, "{edges} edges");
}

#[test]
fn a_method_of_20_000_statements() {
    check_generated(20_000, "", |n| format!("if (x > {n}) x += {n};\n"), "");
    check_generated(20_000, "int v0 = x;", |n| format!("int v{} = v{n} + 1;\n", n + 1), "");
}

#[test]
fn a_generated_switch_or_try() {
    check_generated(5_000, "switch (x) {", |n| format!("case {n}: x++;\n"), "}");
    check_generated(5_000, "try {", |_| "x = g(x);\n".into(), "} catch (Exception e) { x = 0; } finally { g(x); }");
    check_generated(5_000, "var b = new StringBuilder();", |n| format!("if (x > {n}) b.append(s);\n"), "");
}

#[test]
fn chains_of_thousands_of_parts() {
    check_generated(5_000, "s = s", |n| format!(" + g({n})"), ";");
    check_generated(5_000, "s = s", |_| ".trim()".into(), ";");
    check_generated(3_000, "", |n| format!("if (x == {n}) g(x); else "), "g(0);");
}

#[test]
fn cyclic_inheritance_ends() {
    let java = "class A extends B { void f() { g(); } } class B extends A { void g() { f(); } } class C extends C {}";
    let graph = extract(java).eoosdg.graph;
    assert_eq!(graph.nodes.iter().filter(|node| node.kind == NodeKind::Class).count(), 3);
}

#[track_caller]
fn check_refused(java: &str, reason: &str) {
    let extraction = extract(java);
    assert!(matches!(extraction.dictionary.files[0].problem, Some(Problem::Refused { .. })));
    assert!(
        extraction.warnings[0].starts_with(&format!("A.java is not analysed, because {reason}")),
        "{:?}",
        extraction.warnings
    );
}

#[test]
fn past_a_limit_a_file_is_refused_by_name() {
    let (open, close) = ("(".repeat(50_000), ")".repeat(50_000));
    check_refused(&format!("class A {{ int x = {open}1{close}; }}"), "it nests deeper than 10000 levels");
    check_refused(&format!("class A {{ int x = {}1; }}", "~".repeat(20_000)), "it nests deeper than 10000 levels");
    check_refused(&" ".repeat(17 << 20), "it is larger than 16 MiB");
}

#[track_caller]
fn check_error(name: &str, content: &str, source: &str, message: &str) {
    let folder = folder_with(&[(name, content)]);
    let error = slicerank_extract::extract(&[folder.path().join(source)], &options()).err().unwrap().to_string();
    assert!(error.contains(message), "{error}");
}

#[test]
fn what_is_no_source_is_an_error() {
    check_error("A.java", "", "missing", "missing does not exist");
    check_error("notes.txt", "", "", "no Java sources in");
    check_error(
        "pom.xml",
        "<project/>",
        "pom.xml",
        "pom.xml is not srcML: line 1: the outermost element is not <unit>",
    );
    check_error("A.xml", "<unit>\n<class>class A {", "A.xml", "A.xml is not srcML: line 2");
}

#[test]
fn many_lambdas_in_one_call_and_many_aliases_of_one_variable() {
    check_generated(1_000, "java.util.Arrays.<Runnable>asList(null", |n| format!(", () -> g({n})"), ");");
    let fields: String = (0..1_000).map(|n| format!("int[] f{n};")).collect();
    check_generated(1_000, &format!("class B {{ {fields} void h(int[] a) {{"), |n| format!("a = f{n}; a[0]++;"), "} }");
}
