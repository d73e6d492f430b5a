//! Coupling values to three weights.
//!
//! Invariant: cluster sees coupling values, never Java. Equal values get equal weights, and higher ones no lower.

use artifact::wacc::Weight;

mod kmeans;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Method {
    /// Three clusters of the values
    #[default]
    Kmeans,
    /// Critical from 0.7, moderate from 0.6
    Thresholds,
}

/// The lowest value of each weight above the weak.
struct Limits {
    moderate: f64,
    critical: f64,
}

/// Values closer than this differ by rounding alone: the mean of three 0.7s is just under 0.7.
const ROUNDING: f64 = 1e-10;

impl Method {
    /// The values lie from 0 to 1.
    pub fn weigh(self, values: &[f64]) -> Vec<Weight> {
        let limits = match self {
            Self::Kmeans => kmeans::limits(values),
            Self::Thresholds => Limits { moderate: 0.6, critical: 0.7 },
        };
        let weight = |value: &f64| match value + ROUNDING {
            value if value >= limits.critical => Weight::Critical,
            value if value >= limits.moderate => Weight::Moderate,
            _ => Weight::Weak,
        };
        values.iter().map(weight).collect()
    }
}
