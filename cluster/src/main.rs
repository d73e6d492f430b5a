use std::path::PathBuf;
use std::process::ExitCode;

use artifact::acc::Acc;
use artifact::wacc::{self, Weight};
use artifact::{Artifact, Result};
use clap::Parser;
use slicerank_cluster::Method;

/// Gives each node of a slice a weight by its coupling: 3 (critical), 2 (moderate) or 1 (weak).
#[derive(Parser)]
#[command(version, after_help = "Example:\n  slicerank-cluster acc.bin --method thresholds -o wacc.csv")]
struct Arguments {
    /// The coupling values, from slicerank-coupling
    #[arg(value_name = "acc.bin")]
    acc: PathBuf,
    /// How values become weights
    #[arg(long, value_enum, default_value_t)]
    method: Method,
    /// Where to write the weights
    #[arg(short, long, value_name = "wacc.csv")]
    output: PathBuf,
}

fn main() -> ExitCode {
    artifact::exit_code(run(&Arguments::parse()))
}

fn run(arguments: &Arguments) -> Result<()> {
    let acc = Acc::load(&arguments.acc)?;
    let weights = arguments.method.weigh(&acc.rolled_up.raw);
    wacc::save(&arguments.output, &acc, &weights)?;
    let [critical, moderate, weak] = [Weight::Critical, Weight::Moderate, Weight::Weak]
        .map(|weight| weights.iter().filter(|&&found| found == weight).count());
    eprintln!("Nodes by weight: {critical} critical, {moderate} moderate, {weak} weak.");
    Ok(())
}
