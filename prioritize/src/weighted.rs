//! What covering each part of a slice is worth.

use artifact::asg::Asg;
use artifact::covered::{GroupId, NodeCoverage};
use artifact::graph::NodeId;
use artifact::suite::TestWeight;
use artifact::wacc::{Weight, Weights};
use index_vec::IndexVec;

pub struct WeightedSlice<'a> {
    asg: Option<&'a Asg>,
    groups: IndexVec<GroupId, Covered>,
}

/// How many weighted nodes a group or a test covers.
#[derive(Clone, Copy, Default)]
pub(crate) struct Covered {
    critical: u32,
    moderate: u32,
    weak: u32,
    /// The last changed node among them, which is the innermost where they nest.
    change: Option<NodeId>,
}

impl Covered {
    pub fn nodes(self) -> u32 {
        self.critical + self.moderate + self.weak
    }

    pub fn weight(self) -> TestWeight {
        let sum = |nodes: u32, weight: Weight| u64::from(nodes) * weight as u64;
        TestWeight {
            critical: sum(self.critical, Weight::Critical),
            moderate: sum(self.moderate, Weight::Moderate),
            weak: sum(self.weak, Weight::Weak),
        }
    }
}

impl<'a> WeightedSlice<'a> {
    /// With the slice, reasons can say where the change is.
    pub fn new(coverage: &NodeCoverage, weights: &Weights, asg: Option<&'a Asg>) -> Self {
        let mut is_changed = vec![false; weights.len()];
        for &node in asg.iter().flat_map(|asg| asg.criterion.iter().filter(|&&node| asg.graph.file(node).is_some())) {
            is_changed[node.index()] = true;
        }
        let groups = coverage.groups.iter().map(|nodes| {
            let count = |weight| nodes.iter().filter(|&&node| weights[node] == Some(weight)).count() as u32;
            Covered {
                critical: count(Weight::Critical),
                moderate: count(Weight::Moderate),
                weak: count(Weight::Weak),
                change: nodes.iter().copied().filter(|node| is_changed[node.index()]).max(),
            }
        });
        Self { asg, groups: groups.collect() }
    }

    /// The number of weighted nodes in each group.
    pub(crate) fn sizes(&self) -> IndexVec<GroupId, u32> {
        self.groups.iter().map(|group| group.nodes()).collect()
    }

    pub(crate) fn is_changed(&self, group: GroupId) -> bool {
        self.groups[group].change.is_some()
    }

    pub(crate) fn covered_by(&self, groups: &[GroupId]) -> Covered {
        groups.iter().map(|&group| self.groups[group]).fold(Covered::default(), |sum, group| Covered {
            critical: sum.critical + group.critical,
            moderate: sum.moderate + group.moderate,
            weak: sum.weak + group.weak,
            change: sum.change.max(group.change),
        })
    }

    /// `runs the change at p/Triangle.java:14; covers 40 affected nodes, 12 of them critical`.
    pub(crate) fn describe(&self, covered: Covered) -> String {
        let change = self.asg.zip(covered.change).and_then(|(Asg { graph, .. }, node)| {
            Some(format!("runs the change at {}:{}; ", graph.file(node)?, graph.nodes[node].line))
        });
        let extent = match (covered.nodes(), covered.critical) {
            (1, 0) => "1 affected node".to_owned(),
            (1, _) => "1 affected node, which is critical".to_owned(),
            (nodes, 0) => format!("{nodes} affected nodes, none critical"),
            (nodes, critical) => format!("{nodes} affected nodes, {critical} critical"),
        };
        format!("{}covers {extent}", change.unwrap_or_default())
    }
}
