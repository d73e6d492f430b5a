//! Which code may be mutated.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use artifact::asg::Asg;
use artifact::dictionary::{Dictionary, SourceFile};
use artifact::graph::{NodeId, NodeKind};
use artifact::{Error, Result};

use crate::code::Node;

#[derive(Clone, Copy)]
#[non_exhaustive]
pub enum Scope<'a> {
    /// The statements and declarations that were added or edited.
    Change(&'a Asg),
    Slice(&'a Asg),
    Program,
}

/// The lines of each node in scope, by its id in the program's graph. `None` admits everything.
pub(crate) struct Regions(Option<BTreeMap<u32, RangeInclusive<u32>>>);

/// For each line on which nodes of one file start, the last line that they reach.
pub(crate) struct Region(Option<BTreeMap<u32, u32>>);

impl Scope<'_> {
    pub(crate) fn regions(self, dictionary: &Dictionary) -> Result<Regions> {
        let (asg, nodes): (_, Vec<NodeId>) = match self {
            Self::Program => return Ok(Regions(None)),
            Self::Change(asg) => (asg, asg.edited.clone()),
            Self::Slice(asg) => (asg, asg.graph.nodes.indices().collect()),
        };
        if asg.origin != dictionary.origin {
            let remedy = "give the dictionary of the new version, or run slicerank-slicer again";
            return Err(Error::new("the slice and the dictionary come from different extractions", remedy));
        }
        let lines = |id: NodeId| {
            let node = &asg.graph.nodes[id];
            let last = match node.kind {
                _ if node.implicit => return None,
                NodeKind::Class | NodeKind::Method => node.line,
                NodeKind::Field | NodeKind::Statement => node.end_line,
                _ => return None,
            };
            Some((asg.eoosdg_ids[id], node.line..=last))
        };
        Ok(Regions(Some(nodes.into_iter().filter_map(lines).collect())))
    }
}

impl Regions {
    /// `None` if nothing of the file is in scope.
    pub fn of(&self, file: &SourceFile) -> Option<Region> {
        let Some(nodes) = &self.0 else { return Some(Region(None)) };
        let mut ends = BTreeMap::<u32, u32>::new();
        for (_, lines) in nodes.range(file.nodes.clone()) {
            let end = ends.entry(*lines.start()).or_default();
            *end = (*end).max(*lines.end());
        }
        (!ends.is_empty()).then_some(Region(Some(ends)))
    }
}

impl Region {
    /// A node that starts above the statement of `place` only encloses it, as a call encloses its lambda's body.
    pub fn holds(&self, place: Node) -> bool {
        let Some(ends) = &self.0 else { return true };
        let is_entry = |node: &Node| node.kind().ends_with("_statement") || node.kind().ends_with("_declaration");
        let first = place.ancestors().find(is_entry).unwrap_or(place).line();
        ends.range(first..=place.line()).any(|(_, &last)| place.line() <= last)
    }
}
