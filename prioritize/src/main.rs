use std::path::PathBuf;
use std::process::ExitCode;

use artifact::asg::Asg;
use artifact::covered::{NodeCoverage, Nodes};
use artifact::wacc::Wacc;
use artifact::{Artifact, Error, Result};
use clap::Parser;
use slicerank_prioritize::{Strategy, WeightedSlice, select_covering};

/// Selects the tests that a change affects, and puts them in order.
#[derive(Parser)]
#[command(
    version,
    after_help = "Example:\n  slicerank-prioritize --wacc wacc.csv --coverage coverage.bin --asg asg.bin -o suite.csv"
)]
struct Arguments {
    /// The weights, from slicerank-cluster
    #[arg(long, value_name = "wacc.csv")]
    wacc: PathBuf,
    /// Of the old version: coverage.bin, or CSV with the columns test,node or test,file,line
    #[arg(long, value_name = "FILE")]
    coverage: PathBuf,
    /// The slice, from slicerank-slicer; needed unless the coverage names nodes
    #[arg(long, value_name = "asg.bin")]
    asg: Option<PathBuf>,
    #[arg(long, value_enum, value_name = "NAME", default_value_t = Strategy::Paper)]
    strategy: Strategy,
    /// For the random order
    #[arg(long, default_value_t = 0)]
    seed: u64,
    #[arg(short, long, value_name = "suite.csv")]
    output: PathBuf,
}

fn main() -> ExitCode {
    artifact::exit_code(run(&Arguments::parse()))
}

fn run(arguments: &Arguments) -> Result<()> {
    let wacc = Wacc::load(&arguments.wacc)?;
    let asg = arguments.asg.as_deref().map(Asg::load).transpose()?;
    let (nodes, weights) = match asg.as_ref().zip(arguments.asg.as_deref()) {
        Some((asg, path)) => (Nodes::InSlice(asg, path), wacc.weights_in(asg, path)?),
        None => (Nodes::Weighted(&wacc), wacc.weights.clone()),
    };
    let coverage = NodeCoverage::load(&arguments.coverage, nodes, |_| false)?;
    if arguments.strategy == Strategy::Quickest && coverage.tests.iter().all(|test| test.seconds.is_none()) {
        let problem = format_args!("{} has no test times to order by", arguments.coverage.display());
        return Err(Error::new(problem, "add a column `seconds`, or choose another strategy"));
    }
    let slice = WeightedSlice::new(&coverage, &weights, asg.as_ref());
    let candidates = select_covering(&coverage, &slice, asg.as_ref());
    let suite = arguments.strategy.order(&candidates, &slice, arguments.seed);
    suite.save(&arguments.output)?;
    match (suite.tests.len(), coverage.tests.len()) {
        (0, _) if weights.is_empty() => eprintln!("No change, so the suite is empty."),
        (0, recorded) => eprintln!("warning: none of the {recorded} tests covers the slice, so the suite is empty"),
        (selected, recorded) => eprintln!("Selected {selected} tests; {recorded} were recorded."),
    }
    Ok(())
}
