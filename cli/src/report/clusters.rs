//! How the coupling values of all nodes fall into the three weights.

use artifact::acc::Acc;
use artifact::wacc::{Weight, Weights};
use serde::Serialize;

const BINS: usize = 50;

#[derive(Serialize)]
pub struct Cluster {
    weight: u8,
    nodes: usize,
    lowest: f64,
    highest: f64,
    /// How many nodes lie in each equal part of the range from 0 to 1.
    bins: Vec<usize>,
}

/// Those that have a node, the heaviest first.
pub fn of(acc: &Acc, weights: &Weights) -> Vec<Cluster> {
    let cluster = |weight: Weight| {
        let mut cluster = Cluster { weight: weight as u8, nodes: 0, lowest: 1.0, highest: 0.0, bins: vec![0; BINS] };
        for (&value, _) in acc.rolled_up.iter().zip(weights).filter(|&(_, &own)| own == Some(weight)) {
            cluster.nodes += 1;
            (cluster.lowest, cluster.highest) = (cluster.lowest.min(value), cluster.highest.max(value));
            cluster.bins[((value * BINS as f64) as usize).min(BINS - 1)] += 1;
        }
        cluster
    };
    [Weight::Critical, Weight::Moderate, Weight::Weak].map(cluster).into_iter().filter(|it| it.nodes > 0).collect()
}
