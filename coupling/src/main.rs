use std::path::PathBuf;
use std::process::ExitCode;

use artifact::asg::Asg;
use artifact::{Artifact, Result};
use clap::Parser;

/// Measures the affected component coupling (ACC) of every node of a slice.
#[derive(Parser)]
#[command(version, after_help = "Example:\n  slicerank-coupling asg.bin -o acc.bin")]
struct Arguments {
    /// The slice, from slicerank-slicer
    #[arg(value_name = "asg.bin")]
    asg: PathBuf,
    /// Where to write the coupling values
    #[arg(short, long, value_name = "acc.bin")]
    output: PathBuf,
}

fn main() -> ExitCode {
    artifact::exit_code(run(&Arguments::parse()))
}

fn run(arguments: &Arguments) -> Result<()> {
    let acc = slicerank_coupling::measure(&Asg::load(&arguments.asg)?);
    acc.save(&arguments.output)?;
    eprintln!("Mean coupling {:.4} over {} nodes.", acc.mean, acc.raw.len());
    Ok(())
}
