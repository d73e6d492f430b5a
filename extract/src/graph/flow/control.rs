//! Control dependence from post-dominators (Ferrante, Ottenstein and Warren, 1987), which are found by the
//! iteration of Cooper, Harvey and Kennedy (2001).
//!
//! We differ: where a block has very many deciders, as in a generated switch that falls through, further ones
//! reach it through the last. That keeps the number of edges linear.

use artifact::Adjacency;
use artifact::graph::NodeId;
use index_vec::{IndexVec, index_vec};

use super::{BlockId, Flow, Path};

const MAX_DECIDERS: u32 = 32;

impl Flow {
    /// Reports each pair of a deciding node and a node that it controls, some more than once.
    pub fn control_dependences(&self, mut report: impl FnMut(NodeId, NodeId)) {
        let blocks = self.deciders.len();
        let paths = self.paths.iter().filter(|&&(_, _, path)| path != Path::DataOnly);
        let successors = Adjacency::new(blocks, paths.clone().map(|&(from, to, _)| (from.index(), to)));
        let predecessors = Adjacency::new(blocks, paths.map(|&(from, to, _)| (to.index(), from)));
        let nodes = Adjacency::new(blocks, self.placed.iter().map(|&(block, node)| (block.index(), node)));
        let post_dominator = post_dominators(blocks, &successors, &predecessors);

        // How many blocks decide on each block, and the last of them.
        let mut decided: IndexVec<BlockId, (u32, BlockId)> = index_vec![(0, Self::EXIT); blocks];
        for &fork in &self.order {
            let Some(decider) = self.deciders[fork] else { continue };
            for mut block in successors.of(fork.index()).iter().copied() {
                while Some(block) != post_dominator[fork] && block != Self::EXIT && decided[block].1 != fork {
                    let (count, last) = decided[block];
                    if count >= MAX_DECIDERS && post_dominator[last] == post_dominator[fork] {
                        report(decider, self.deciders[last].unwrap_or(decider));
                        break;
                    }
                    decided[block] = (count + 1, fork);
                    nodes.of(block.index()).iter().for_each(|&node| report(decider, node));
                    block = post_dominator[block].unwrap_or(Self::EXIT);
                }
            }
        }
    }
}

fn post_dominators(
    blocks: usize,
    successors: &Adjacency<BlockId>,
    predecessors: &Adjacency<BlockId>,
) -> IndexVec<BlockId, Option<BlockId>> {
    let postorder = postorder_from_exit(blocks, predecessors);
    let mut rank: IndexVec<BlockId, usize> = index_vec![0; blocks];
    postorder.iter().enumerate().for_each(|(position, &block)| rank[block] = position);
    let mut parent: IndexVec<BlockId, Option<BlockId>> = index_vec![None; blocks];
    parent[Flow::EXIT] = Some(Flow::EXIT);
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for &block in postorder.iter().rev().skip(1) {
            let meet = |mut one: BlockId, mut other: BlockId| {
                while one != other && one != Flow::EXIT && other != Flow::EXIT {
                    let lower = if rank[one] < rank[other] { &mut one } else { &mut other };
                    *lower = parent[*lower].unwrap_or(Flow::EXIT);
                }
                if one == other { one } else { Flow::EXIT }
            };
            let common =
                successors.of(block.index()).iter().copied().filter(|&next| parent[next].is_some()).reduce(meet);
            changed |= std::mem::replace(&mut parent[block], common) != common;
        }
    }
    parent
}

fn postorder_from_exit(blocks: usize, predecessors: &Adjacency<BlockId>) -> Vec<BlockId> {
    let mut seen: IndexVec<BlockId, bool> = index_vec![false; blocks];
    let mut postorder = Vec::with_capacity(blocks);
    let mut stack = vec![(Flow::EXIT, predecessors.of(Flow::EXIT.index()).iter())];
    seen[Flow::EXIT] = true;
    while let Some((block, rest)) = stack.last_mut() {
        if let Some(&next) = rest.find(|&&next| !seen[next]) {
            seen[next] = true;
            stack.push((next, predecessors.of(next.index()).iter()));
        } else {
            postorder.push(*block);
            stack.pop();
        }
    }
    postorder
}
