//! k-means with k = 3, on one dimension.
//!
//! linfa clusters a summary of the values, so that millions take no longer than thousands. Lloyd's steps on all the
//! values then finish the work, which is cheap in one dimension: a cluster is a range of the sorted values.

use linfa::DatasetBase;
use linfa::traits::Fit;
use linfa_clustering::{KMeans, KMeansInit};
use ndarray::{Array1, Axis};
use rand::SeedableRng;
use rand_xoshiro::Xoshiro256Plus;

use crate::{Limits, ROUNDING};

const QUANTILES: usize = 2000;
const SEED: u64 = 1;
const MOST_STEPS: usize = 1000;

pub fn limits(values: &[f64]) -> Limits {
    let mut sorted = values.to_vec();
    sorted.sort_unstable_by(f64::total_cmp);
    let distinct: Vec<f64> = sorted.chunk_by(|low, high| high - low < ROUNDING).map(|equal| equal[0]).collect();
    match distinct[..] {
        [] | [_] => Limits { moderate: 0.0, critical: 0.0 },
        [moderate, critical] | [_, moderate, critical] => Limits { moderate, critical },
        _ => settle(&sorted, centres(summary(&sorted, &distinct))),
    }
}

/// Evenly spaced quantiles. One giant cycle can take them all, so a few of the distinct values are added.
fn summary(sorted: &[f64], distinct: &[f64]) -> Vec<f64> {
    if sorted.len() <= QUANTILES {
        return sorted.to_vec();
    }
    let quantiles = |values: &[f64], count: usize| -> Vec<f64> {
        (0..count).map(|step| values[step * (values.len() - 1) / (count - 1)]).collect()
    };
    [quantiles(sorted, QUANTILES), quantiles(distinct, 4)].concat()
}

/// Ascending. There are three distinct values or more.
fn centres(values: Vec<f64>) -> [f64; 3] {
    // linfa's tolerance is absolute, so the values are stretched to fill 0 to 1.
    let (low, high) = values.iter().fold((1.0, 0.0), |(low, high), &value| (value.min(low), value.max(high)));
    let points = Array1::from(values).mapv(|value| (value - low) / (high - low)).insert_axis(Axis(1));
    // Seeded k-means++ repeats on any number of threads. linfa's parallel start does not.
    let model = KMeans::params_with_rng(3, Xoshiro256Plus::seed_from_u64(SEED))
        .init_method(KMeansInit::KMeansPlusPlus)
        .fit(&DatasetBase::from(points))
        .expect("finite values have clusters");
    let mut centres = [0, 1, 2].map(|cluster| low + model.centroids()[[cluster, 0]] * (high - low));
    centres.sort_by(f64::total_cmp);
    centres
}

fn settle(sorted: &[f64], mut centres: [f64; 3]) -> Limits {
    let running = sorted.iter().scan(0.0, |sum, value| {
        *sum += value;
        Some(*sum)
    });
    let sums: Vec<f64> = std::iter::once(0.0).chain(running).collect();
    let between = |[weak, moderate, critical]: [f64; 3]| [weak.midpoint(moderate), moderate.midpoint(critical)];
    for _ in 0..MOST_STEPS {
        let [first, second] = between(centres).map(|limit| sorted.partition_point(|&value| value < limit));
        let clusters = [0..first, first..second, second..sorted.len()];
        if clusters.iter().any(|cluster| cluster.is_empty()) {
            break;
        }
        let means = clusters.map(|cluster| (sums[cluster.end] - sums[cluster.start]) / cluster.len() as f64);
        if std::mem::replace(&mut centres, means) == means {
            break;
        }
    }
    let [moderate, critical] = between(centres);
    Limits { moderate, critical }
}
