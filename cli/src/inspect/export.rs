//! Graphs as JSON, DOT and GraphML. They are streamed, since a graph may have millions of nodes.

use std::io::{self, Write};

use artifact::graph::NodeKind;
use artifact::printable;
use serde::Serialize;

use super::view::View;

pub fn json(view: &View, out: &mut impl Write) -> io::Result<()> {
    #[derive(Serialize)]
    struct Node<'a> {
        id: u32,
        kind: &'a str,
        name: &'a str,
        file: Option<&'a str>,
        line: u32,
        end_line: u32,
        parent: Option<u32>,
        implicit: bool,
    }
    #[derive(Serialize)]
    struct Edge {
        from: u32,
        to: u32,
        kind: &'static str,
    }
    let nodes = view.nodes().map(|(id, node)| Node {
        id: view.id(id),
        kind: node.kind.name(),
        name: view.graph.name(id),
        file: view.graph.file(id),
        line: node.line,
        end_line: node.end_line,
        parent: node.parent.map(|parent| view.id(parent)),
        implicit: node.implicit,
    });
    let edges =
        view.edges().map(|edge| Edge { from: view.id(edge.from), to: view.id(edge.to), kind: edge.kind.name() });
    write!(out, "{{\"nodes\": ")?;
    json_array(nodes, out)?;
    write!(out, ",\n\"edges\": ")?;
    json_array(edges, out)?;
    if view.slice.is_some() {
        write!(out, ",\n\"criterion\": ")?;
        json_array(view.criterion().into_iter().map(|node| view.id(node)), out)?;
    }
    writeln!(out, "}}")
}

/// One item a line, for `grep` and `head`.
pub fn json_array(items: impl Iterator<Item = impl Serialize>, out: &mut impl Write) -> io::Result<()> {
    out.write_all(b"[")?;
    for (index, item) in items.enumerate() {
        out.write_all(if index == 0 { b"\n" } else { b",\n" })?;
        serde_json::to_writer(&mut *out, &item)?;
    }
    out.write_all(b"\n]")
}

pub fn dot(view: &View, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "digraph slicerank {{\n  node [fontname=Helvetica];\n  edge [fontname=Helvetica, fontsize=10];")?;
    let criterion = view.criterion();
    for (id, node) in view.nodes() {
        let place = view.graph.file(id).map_or_else(String::new, |file| format!("\\n{}:{}", dot_text(file), node.line));
        let label = format!("{} {}{place}", node.kind.name(), dot_text(view.graph.name(id)));
        let shape = match node.kind {
            NodeKind::Package => "folder",
            NodeKind::Class | NodeKind::Field | NodeKind::Method => "box",
            _ => "ellipse",
        };
        let style = match (criterion.binary_search(&id).is_ok(), node.implicit) {
            (true, _) => ", style=filled, fillcolor=gold",
            (false, true) => ", style=dashed",
            (false, false) => "",
        };
        writeln!(out, "  {} [label=\"{label}\", shape={shape}{style}];", view.id(id))?;
    }
    for edge in view.edges() {
        writeln!(out, "  {} -> {} [label=\"{}\"];", view.id(edge.from), view.id(edge.to), edge.kind.name())?;
    }
    writeln!(out, "}}")
}

/// Graphviz reads entities and backslash escapes inside a label.
fn dot_text(text: &str) -> String {
    printable(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}

pub fn graphml(view: &View, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, r#"<graphml xmlns="http://graphml.graphdrawing.org/xmlns">"#)?;
    let keys = [
        ("kind", "string"),
        ("name", "string"),
        ("file", "string"),
        ("line", "int"),
        ("end_line", "int"),
        ("parent", "int"),
        ("implicit", "boolean"),
        ("criterion", "boolean"),
    ];
    for (key, sort) in keys {
        writeln!(out, r#"<key id="{key}" for="node" attr.name="{key}" attr.type="{sort}"/>"#)?;
    }
    writeln!(out, r#"<key id="edge_kind" for="edge" attr.name="kind" attr.type="string"/>"#)?;
    writeln!(out, r#"<graph edgedefault="directed">"#)?;
    let criterion = view.criterion();
    let xml_text = |text| quick_xml::escape::escape(printable(text)).into_owned();
    for (id, node) in view.nodes() {
        let values = [
            Some(node.kind.name().to_owned()),
            Some(xml_text(view.graph.name(id))),
            view.graph.file(id).map(xml_text),
            Some(node.line.to_string()),
            Some(node.end_line.to_string()),
            node.parent.map(|parent| view.id(parent).to_string()),
            Some(node.implicit.to_string()),
            view.slice.map(|_| criterion.binary_search(&id).is_ok().to_string()),
        ];
        write!(out, r#"<node id="{}">"#, view.id(id))?;
        for ((key, _), value) in keys.iter().zip(values) {
            value.map_or(Ok(()), |value| write!(out, r#"<data key="{key}">{value}</data>"#))?;
        }
        writeln!(out, "</node>")?;
    }
    for edge in view.edges() {
        let (from, to, kind) = (view.id(edge.from), view.id(edge.to), edge.kind.name());
        writeln!(out, r#"<edge source="{from}" target="{to}"><data key="edge_kind">{kind}</data></edge>"#)?;
    }
    writeln!(out, "</graph>\n</graphml>")
}
