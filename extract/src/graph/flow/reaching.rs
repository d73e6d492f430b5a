//! Reaching definitions, as bit vectors over the blocks.
//!
//! We differ: every definition reaches every use of a variable that a lambda or local class captures, since
//! that code may run at any time, and of a variable that is defined in more blocks than a vector has bits.

use std::ops::Range;

use artifact::Adjacency;
use artifact::graph::NodeId;
use index_vec::{IndexVec, index_vec};

use super::{BlockId, Flow, Path};

index_vec::define_index_type! { pub struct UseId = u32; }

type Bits = [u128; 2];
const BITS: usize = 256;
/// With more pairs of a definition and a use than this, the order-blind ones meet in one node.
const MAX_PAIRS: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Variable {
    /// The compiler makes sure that it is assigned before it is read.
    Value(u32),
    /// What an alias group refers to.
    State(u32),
}

#[derive(Clone, Copy)]
enum Event {
    Use(UseId),
    /// Without a node, it only ends earlier definitions.
    Define(Option<NodeId>),
}

#[derive(Clone, Copy)]
struct Access {
    variable: Variable,
    event: Event,
    block: BlockId,
    procedure: NodeId,
}

impl Access {
    fn definition(&self) -> Option<NodeId> {
        if let Event::Define(node) = self.event { node } else { None }
    }
}

#[derive(Default)]
pub struct Variables {
    accesses: Vec<Access>,
    uses: usize,
}

/// The definitions that reach each use.
pub struct Reaching {
    of_use: IndexVec<UseId, Range<usize>>,
    definitions: Vec<NodeId>,
}

impl Reaching {
    pub fn of(&self, id: UseId) -> &[NodeId] {
        &self.definitions[self.of_use[id].clone()]
    }

    fn set(&mut self, uses: impl IntoIterator<Item = UseId>, definitions: impl IntoIterator<Item = NodeId>) {
        let start = self.definitions.len();
        self.definitions.extend(definitions);
        uses.into_iter().for_each(|id| self.of_use[id] = start..self.definitions.len());
    }
}

/// Several variables that share one bit vector.
#[derive(Default)]
struct Batch {
    /// By bit: the last definition of a variable in a block, with all the bits of that variable.
    definitions: Vec<(BlockId, Option<NodeId>, Range<usize>)>,
    /// Uses that no definition in their own block comes before.
    uses: Vec<(BlockId, UseId, Range<usize>)>,
}

impl Variables {
    pub fn read(&mut self, variable: Variable, block: BlockId, procedure: NodeId) -> UseId {
        let id = UseId::new(self.uses);
        self.uses += 1;
        self.accesses.push(Access { variable, event: Event::Use(id), block, procedure });
        id
    }

    pub fn define(&mut self, variable: Variable, node: Option<NodeId>, block: BlockId, procedure: NodeId) {
        self.accesses.push(Access { variable, event: Event::Define(node), block, procedure });
    }

    /// `merge` makes a node that stands for many definitions.
    pub fn solve(mut self, flow: &Flow, mut merge: impl FnMut(&[NodeId]) -> NodeId) -> Reaching {
        let mut reaching = Reaching { of_use: index_vec![0..0; self.uses], definitions: Vec::new() };
        self.accesses.sort_by_key(|access| access.variable);
        let mut batches: Vec<Batch> = Vec::new();
        for accesses in self.accesses.chunk_by(|one, other| one.variable == other.variable) {
            let definitions = || accesses.iter().filter_map(Access::definition);
            let is_assigned_once = matches!(accesses[0].variable, Variable::Value(_)) && definitions().count() == 1;
            let is_captured = accesses.iter().any(|access| access.procedure != accesses[0].procedure);
            if is_assigned_once {
                reaching.set(uses(accesses), definitions());
                continue;
            }
            let (leaving, mut exposed) =
                if is_captured { Default::default() } else { within_blocks(accesses, &mut reaching) };
            if is_captured || leaving.len() > BITS {
                if is_captured {
                    exposed = uses(accesses).map(|id| (Flow::EXIT, id)).collect();
                }
                let mut all: Vec<NodeId> = definitions().collect();
                if all.len() > 1 && all.len() * exposed.len() > MAX_PAIRS {
                    all = vec![merge(&all)];
                }
                reaching.set(exposed.iter().map(|&(_, id)| id), all);
            } else if !exposed.is_empty() {
                if batches.last().is_none_or(|batch| batch.definitions.len() + leaving.len() > BITS) {
                    batches.push(Batch::default());
                }
                let Some(batch) = batches.last_mut() else { continue };
                let bits = batch.definitions.len()..batch.definitions.len() + leaving.len();
                batch.definitions.extend(leaving.into_iter().map(|(block, node)| (block, node, bits.clone())));
                batch.uses.extend(exposed.into_iter().map(|(block, id)| (block, id, bits.clone())));
            }
        }
        if !batches.is_empty() {
            let paths = flow.paths.iter().filter(|&&(_, _, path)| path != Path::Pseudo);
            let predecessors = Adjacency::new(flow.deciders.len(), paths.map(|&(from, to, _)| (to.index(), from)));
            batches.iter().for_each(|batch| batch.solve(flow, &predecessors, &mut reaching));
        }
        reaching
    }
}

fn uses(accesses: &[Access]) -> impl Iterator<Item = UseId> {
    accesses.iter().filter_map(|access| if let Event::Use(id) = access.event { Some(id) } else { None })
}

type Leaving = Vec<(BlockId, Option<NodeId>)>;

/// Settles the uses that follow a definition in their block. Gives each block's last definition, and the other uses.
fn within_blocks(accesses: &[Access], reaching: &mut Reaching) -> (Leaving, Vec<(BlockId, UseId)>) {
    let (mut leaving, mut exposed) = (Vec::new(), Vec::new());
    for run in accesses.chunk_by(|one, other| one.block == other.block) {
        let mut last = None;
        for access in run {
            match (access.event, last) {
                (Event::Define(node), _) => last = Some(node),
                (Event::Use(id), Some(node)) => reaching.set([id], node),
                (Event::Use(id), None) => exposed.push((access.block, id)),
            }
        }
        leaving.extend(last.map(|node| (run[0].block, node)));
    }
    (leaving, exposed)
}

impl Batch {
    fn solve(&self, flow: &Flow, predecessors: &Adjacency<BlockId>, reaching: &mut Reaching) {
        let nothing: IndexVec<BlockId, Bits> = index_vec![Bits::default(); flow.deciders.len()];
        let (mut leaving, mut killed) = (nothing.clone(), nothing);
        for (bit, (block, _, siblings)) in self.definitions.iter().enumerate() {
            leaving[*block][bit / 128] |= 1 << (bit % 128);
            siblings.clone().for_each(|bit| killed[*block][bit / 128] |= 1 << (bit % 128));
        }
        let entering = |leaving: &IndexVec<BlockId, Bits>, block: BlockId| {
            let sets = predecessors.of(block.index()).iter().map(|&from| leaving[from]);
            sets.fold(Bits::default(), |all, bits| [all[0] | bits[0], all[1] | bits[1]])
        };
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &block in &flow.order {
                let (before, entering) = (leaving[block], entering(&leaving, block));
                leaving[block] = std::array::from_fn(|word| before[word] | entering[word] & !killed[block][word]);
                changed |= leaving[block] != before;
            }
        }
        for (block, id, bits) in &self.uses {
            let entering = entering(&leaving, *block);
            let alive = bits.clone().filter(|bit| entering[bit / 128] >> (bit % 128) & 1 == 1);
            reaching.set([*id], alive.filter_map(|bit| self.definitions[bit].1));
        }
    }
}
