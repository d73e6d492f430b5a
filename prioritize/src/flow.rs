//! How far a change is from a test in the slice, along the code that the test ran.

use artifact::asg::Asg;
use artifact::covered::{GroupId, NodeCoverage};
use artifact::graph::{EdgeKind, NodeId, NodeKind};
use index_vec::IndexVec;

/// How the names of JUnit's, TestNG's, AssertJ's, Hamcrest's and Mockito's checks start.
const ASSERTIONS: [&str; 4] = ["assert", "expect", "fail", "verify"];

pub(crate) struct Flow<'a> {
    asg: &'a Asg,
    /// Along values and control, not along membership or types.
    successors: IndexVec<NodeId, Vec<NodeId>>,
    /// `None` for a node that no coverage can show, such as a library's method. It is taken to have run.
    groups: IndexVec<NodeId, Option<GroupId>>,
    group_count: usize,
    /// The method that each node is in.
    methods: IndexVec<NodeId, Option<NodeId>>,
    is_asserted: IndexVec<NodeId, bool>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Path {
    /// The fewest edges from a changed node into the test's own method.
    pub distance: Option<u32>,
    pub reaches_assertion: bool,
}

impl<'a> Flow<'a> {
    pub fn new(asg: &'a Asg, coverage: &NodeCoverage) -> Self {
        use EdgeKind::*;
        let graph = &asg.graph;
        let mut successors = IndexVec::<NodeId, Vec<NodeId>>::from(vec![Vec::new(); graph.nodes.len()]);
        for edge in &graph.edges {
            if let Control | Data | Call | PolymorphicCall | ParameterIn | ParameterOut | Summary | ReadWrite
            | GenericIn | GenericOut = edge.kind
            {
                successors[edge.from].push(edge.to);
            }
        }
        let mut groups = IndexVec::<NodeId, _>::from(vec![None; graph.nodes.len()]);
        for (group, nodes) in coverage.groups.iter_enumerated() {
            nodes.iter().for_each(|&node| groups[node] = Some(group));
        }
        let mut methods = IndexVec::<NodeId, _>::new();
        for (id, node) in graph.nodes.iter_enumerated() {
            let around = node.parent.and_then(|parent| methods[parent]);
            methods.push(if node.kind == NodeKind::Method { Some(id) } else { around });
        }
        let is_assertion = |call: NodeId| ASSERTIONS.iter().any(|start| graph.name(call).starts_with(start));
        let is_asserted =
            graph.nodes.iter().map(|node| node.kind == NodeKind::ActualIn && node.parent.is_some_and(is_assertion));
        Self {
            asg,
            successors,
            groups,
            group_count: coverage.groups.len(),
            methods,
            is_asserted: is_asserted.collect(),
        }
    }

    /// `test` is `pkg.Class#method`.
    pub fn path_to(&self, test: &str, covered: &[GroupId]) -> Path {
        let own = test.rsplit('#').next().unwrap_or(test);
        let mut has_run = vec![false; self.group_count];
        covered.iter().for_each(|group| has_run[group.index()] = true);
        let mut is_seen = vec![false; self.groups.len()];
        let mut is_new = |node: &NodeId| {
            self.groups[*node].is_none_or(|group| has_run[group.index()])
                && !std::mem::replace(&mut is_seen[node.index()], true)
        };
        let starts = self.asg.criterion.iter().copied().filter(|&node| self.groups[node].is_some());
        let mut front: Vec<NodeId> = starts.filter(&mut is_new).collect();
        let (mut path, mut distance) = (Path::default(), 0);
        while !front.is_empty() && (path.distance.is_none() || !path.reaches_assertion) {
            if front.iter().filter_map(|&node| self.methods[node]).any(|method| self.asg.graph.name(method) == own) {
                path.distance.get_or_insert(distance);
            }
            path.reaches_assertion |= front.iter().any(|&node| self.is_asserted[node]);
            front = front.iter().flat_map(|&node| &self.successors[node]).copied().filter(&mut is_new).collect();
            distance += 1;
        }
        path
    }
}
