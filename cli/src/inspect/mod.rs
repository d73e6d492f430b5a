//! `slicerank inspect`: any artifact, in a form for people or for other tools.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use artifact::asg::Asg;
use artifact::graph::Eoosdg;
use artifact::{Artifact, Error, Result, binary::Kind};
use clap::ValueEnum;

mod export;
mod view;

use view::{Narrowing, View};

/// Show an artifact
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  slicerank inspect out/shapes/asg.bin --method Triangle#area --format dot | dot -Tsvg > area.svg"
)]
pub struct Arguments {
    /// A file that a stage wrote, binary or CSV
    #[arg(value_name = "FILE")]
    path: PathBuf,
    #[arg(long, value_enum, default_value_t = Format::Json)]
    format: Format,
    #[command(flatten)]
    narrowing: Narrowing,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Json,
    /// For Graphviz; graphs only
    Dot,
    /// Graphs only
    Graphml,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let Arguments { path, format, narrowing } = arguments;
    let out = &mut BufWriter::with_capacity(1 << 16, io::stdout().lock());
    let mut print = |view: View| {
        match format {
            Format::Json => export::json(&view, out),
            Format::Dot => export::dot(&view, out),
            Format::Graphml => export::graphml(&view, out),
        }
        .and_then(|()| out.flush())
        .map_err(Error::printing)
    };
    match Kind::of_file(path)? {
        Some(Kind::Asg) => print(View::of_slice(&Asg::load(path)?, narrowing)?),
        _ => print(View::of_program(&Eoosdg::load(path)?.graph, narrowing)?),
    }
}
