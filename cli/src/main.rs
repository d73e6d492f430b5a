use std::process::ExitCode;

use clap::{Parser, Subcommand};

mod inspect;

/// Tells which Java tests a change can break, and runs the likeliest to fail first.
#[derive(Parser)]
#[command(name = "slicerank", version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Inspect(inspect::Arguments),
}

fn main() -> ExitCode {
    match Arguments::parse().command {
        Command::Inspect(arguments) => artifact::exit_code(inspect::run(&arguments)),
    }
}
