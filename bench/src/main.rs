//! Benchmarks. Each prints Markdown tables, and times the executables as a user runs them.
//!
//! Invariant: a baseline is measured in the same run as what it is compared with.

mod measure;
mod speed;

use clap::Parser;

#[derive(Parser)]
#[command(about)]
enum Benchmark {
    /// Time and memory of the stages, on the JDK's sources and a library's
    Speed(speed::Arguments),
}

fn main() -> anyhow::Result<()> {
    match Benchmark::parse() {
        Benchmark::Speed(arguments) => speed::run(&arguments),
    }
}
