//! The part of a graph that the user asked to see.

use artifact::asg::Asg;
use artifact::graph::{Edge, EdgeKind, Graph, Node, NodeId, NodeKind};
use artifact::{Error, Result};
use clap::builder::{PossibleValuesParser, TypedValueParser};

#[derive(clap::Args)]
pub struct Narrowing {
    /// Show only this source file: its path, or the end of it
    #[arg(long, value_name = "PATH")]
    pub file: Option<String>,
    /// Show only this method: `area`, `Triangle#area` or `shapes.Triangle#area`
    #[arg(long, value_name = "NAME")]
    pub method: Option<String>,
    /// Show only edges of these kinds, and the nodes that they join
    #[arg(long = "edge", value_name = "KIND", value_delimiter = ',', value_parser = edge_kind())]
    pub edges: Vec<EdgeKind>,
}

fn edge_kind() -> impl TypedValueParser<Value = EdgeKind> {
    let kinds = || EdgeKind::ALL.iter().copied();
    PossibleValuesParser::new(kinds().map(EdgeKind::name))
        .try_map(move |name| kinds().find(|kind| kind.name() == name).ok_or("no such kind"))
}

impl Narrowing {
    /// Either path may hold more folders than the other: users know the project's, graphs the source root's.
    pub fn admits_file(&self, path: &str) -> bool {
        self.file.as_ref().map(|wanted| wanted.replace('\\', "/")).is_none_or(|wanted| {
            ends_with_whole_parts(path, &wanted, &['/']) || ends_with_whole_parts(&wanted, path, &['/'])
        })
    }

    /// `name` is `pkg.Outer$Inner#method`.
    pub fn admits_method(&self, name: &str) -> bool {
        let dotted = |name: &str| name.replace(['#', '$'], ".");
        self.method.as_ref().is_none_or(|wanted| ends_with_whole_parts(&dotted(name), &dotted(wanted), &['.']))
    }

    pub fn admits_edge(&self, kind: EdgeKind) -> bool {
        self.edges.is_empty() || self.edges.contains(&kind)
    }

    /// Which of the graph's nodes lie in the file and the method.
    pub fn nodes(&self, graph: &Graph) -> Result<Vec<bool>> {
        let files: Vec<bool> = graph.files.iter().map(|path| self.admits_file(path)).collect();
        let mut shown: Vec<bool> = Vec::with_capacity(graph.nodes.len());
        for (id, node) in graph.nodes.iter_enumerated() {
            let in_file = self.file.is_none() || node.file.is_some_and(|file| files[file.index()]);
            let in_method = self.method.is_none()
                || node.parent.is_some_and(|parent| shown[parent.index()])
                || node.kind == NodeKind::Method && self.admits_method(&qualified_name(graph, id));
            shown.push(in_file && in_method);
        }
        if !shown.contains(&true) && (self.file.is_some() || self.method.is_some()) {
            return Err(self.matches_nothing());
        }
        Ok(shown)
    }

    pub fn matches_nothing(&self) -> Error {
        let options = [("--file", &self.file), ("--method", &self.method)];
        let given: Vec<_> =
            options.iter().filter_map(|(flag, value)| Some(format!("{flag} {}", value.as_ref()?))).collect();
        Error::new(format_args!("nothing matches {}", given.join(" ")), "leave that out to see what the artifact holds")
    }
}

fn ends_with_whole_parts(text: &str, end: &str, separators: &[char]) -> bool {
    text.strip_suffix(end).is_some_and(|rest| rest.is_empty() || rest.ends_with(separators))
}

/// The names of a declaration and of the declarations around it, joined by dots.
pub fn qualified_name(graph: &Graph, node: NodeId) -> String {
    let declares = |&id: &NodeId| {
        matches!(graph.nodes[id].kind, NodeKind::Package | NodeKind::Class | NodeKind::Field | NodeKind::Method)
    };
    let around = std::iter::successors(Some(node), |&id| graph.nodes[id].parent).filter(declares);
    let mut names: Vec<&str> = around.map(|id| graph.name(id)).filter(|name| !name.is_empty()).collect();
    names.reverse();
    names.join(".")
}

pub struct View<'a> {
    pub graph: &'a Graph,
    pub slice: Option<&'a Asg>,
    narrowing: &'a Narrowing,
    shown: Vec<bool>,
}

impl<'a> View<'a> {
    pub fn of_program(graph: &'a Graph, narrowing: &'a Narrowing) -> Result<Self> {
        let mut view = Self { graph, slice: None, narrowing, shown: narrowing.nodes(graph)? };
        if !narrowing.edges.is_empty() {
            let mut joined = vec![false; graph.nodes.len()];
            view.edges().flat_map(|edge| [edge.from, edge.to]).for_each(|end| joined[end.index()] = true);
            view.shown = joined;
        }
        Ok(view)
    }

    pub fn of_slice(asg: &'a Asg, narrowing: &'a Narrowing) -> Result<Self> {
        Ok(Self { slice: Some(asg), ..Self::of_program(&asg.graph, narrowing)? })
    }

    /// The id that users see, which is the same in a slice as in its program.
    pub fn id(&self, node: NodeId) -> u32 {
        self.slice.map_or(node.raw(), |asg| asg.eoosdg_ids[node])
    }

    pub fn nodes(&self) -> impl Iterator<Item = (NodeId, &'a Node)> {
        self.graph.nodes.iter_enumerated().filter(|(id, _)| self.shown[id.index()])
    }

    pub fn edges(&self) -> impl Iterator<Item = &'a Edge> {
        let is_shown = |edge: &&Edge| {
            self.narrowing.admits_edge(edge.kind) && self.shown[edge.from.index()] && self.shown[edge.to.index()]
        };
        self.graph.edges.iter().filter(is_shown)
    }

    /// Ascending.
    pub fn criterion(&self) -> Vec<NodeId> {
        let mut criterion = self.slice.map_or_else(Vec::new, |asg| asg.criterion.clone());
        criterion.retain(|node| self.shown[node.index()]);
        criterion.sort_unstable();
        criterion
    }
}
