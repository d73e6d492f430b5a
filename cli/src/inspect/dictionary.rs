//! `dictionary.bin` as tables: packages, files, classes, fields, methods, statements and dependences by kind.

use artifact::dictionary::{Dictionary, Problem, SourceFile};
use artifact::outline::{Class, Method, Statement, StatementKind};
use artifact::{Error, Result};

use super::narrowing::Narrowing;
use super::section::{Section, row};

pub fn sections<'a>(dictionary: &'a Dictionary, narrowing: &'a Narrowing) -> Result<Vec<Section<'a>>> {
    let is_shown = move |class: &Class, method: &Method| narrowing.admits_method(&name(class, &method.name));
    let has_shown =
        move |class: &Class| narrowing.method.is_none() || class.methods.iter().any(|method| is_shown(class, method));
    let files = move || {
        let in_path = dictionary.files.iter().filter(move |file| narrowing.admits_file(&file.path));
        in_path.filter(move |file| narrowing.method.is_none() || file.outline.classes.iter().any(has_shown))
    };
    let classes = move || {
        let all = files().flat_map(|file| file.outline.classes.iter().map(move |class| (file, class)));
        all.filter(move |(_, class)| has_shown(class))
    };
    let methods = move || {
        let all = classes().flat_map(|(file, class)| class.methods.iter().map(move |method| (file, class, method)));
        all.filter(move |(_, class, method)| is_shown(class, method))
    };
    // Packages, dependences and calls belong to the whole program.
    let is_whole = !narrowing.is_to_a_place();
    if !is_whole && !narrowing.edges.is_empty() {
        let problem = "a dictionary counts edges only for the whole program";
        return Err(Error::new(problem, "leave out --edge, or inspect eoosdg.bin"));
    }
    if !is_whole && files().next().is_none() {
        return Err(narrowing.matches_nothing());
    }
    Ok(vec![
        Section::new("packages", &["node", "name"], move || {
            let packages = dictionary.packages.iter().filter(move |_| is_whole);
            packages.map(|package| row![package.node.raw(), package.name.as_str()])
        }),
        Section::new("dependences", &["kind", "edges", "pairs_of_declarations"], move || {
            let kinds = dictionary.dependences.iter().filter(move |set| is_whole && narrowing.admits_edge(set.kind));
            kinds.map(|set| row![set.kind.name(), set.edges, set.declarations.len()])
        }),
        Section::new("calls", &["total", "open"], move || {
            is_whole.then(|| row![dictionary.calls.total, dictionary.calls.open]).into_iter()
        }),
        Section::new("files", &["file", "package", "lines", "problem"], move || {
            files().map(|file| {
                row![file.path.as_str(), file.package.as_str(), file.lines, file.problem.as_ref().map(problem)]
            })
        }),
        Section::new("classes", &["node", "kind", "name", "file", "line", "end_line"], move || {
            classes().map(|(file, class)| {
                let (node, kind) = (node(file, class.node), lower_case(class.kind));
                row![node, kind, class.name.as_str(), file.path.as_str(), class.lines.first, class.lines.last]
            })
        }),
        Section::new("fields", &["node", "name", "file", "line"], move || {
            classes().filter(move |_| narrowing.method.is_none()).flat_map(|(file, class)| {
                (class.fields.iter()).map(|field| {
                    row![node(file, field.node), name(class, &field.name), file.path.as_str(), field.lines.first]
                })
            })
        }),
        Section::new("methods", &["node", "name", "file", "line", "end_line", "parameters"], move || {
            methods().map(|(file, class, Method { node: offset, name: simple, lines, parameters, .. })| {
                let (node, name) = (node(file, *offset), name(class, simple));
                row![node, name, file.path.as_str(), lines.first, lines.last, parameters.as_str()]
            })
        }),
        Section::new("statements", &["node", "kind", "file", "line", "end_line", "method"], move || {
            methods().flat_map(|(file, class, method)| {
                statements(file, method).map(|Statement { node: offset, kind, lines, .. }| {
                    let (node, method) = (node(file, *offset), name(class, &method.name));
                    row![node, lower_case(kind), file.path.as_str(), lines.first, lines.last, method]
                })
            })
        }),
    ])
}

fn statements<'a>(file: &'a SourceFile, method: &Method) -> impl Iterator<Item = &'a Statement> + use<'a> {
    let body = method.body.map_or(0..0, |body| file.outline.subtree(body));
    file.outline.statements.raw[body].iter().filter(|statement| statement.kind != StatementKind::Block)
}

fn name(class: &Class, member: &str) -> String {
    format!("{}#{member}", class.name)
}

fn node(file: &SourceFile, offset: Option<u32>) -> Option<u32> {
    offset.map(|offset| file.nodes.start + offset)
}

fn lower_case(kind: impl std::fmt::Debug) -> String {
    format!("{kind:?}").to_lowercase()
}

fn problem(problem: &Problem) -> String {
    match problem {
        Problem::Syntax { line } => format!("syntax error at line {line}"),
        Problem::Refused { reason } => format!("refused: {reason}"),
    }
}
