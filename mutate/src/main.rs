use std::collections::BTreeMap;
use std::path::PathBuf;
use std::process::ExitCode;

use artifact::asg::Asg;
use artifact::dictionary::Dictionary;
use artifact::mutants::Mutant;
use artifact::{Artifact, Result};
use clap::{Parser, ValueEnum};
use slicerank_mutate::{Operator, Options, Scope};

/// Makes mutants of Java sources, as edits. No source is changed.
#[derive(Parser)]
#[command(
    version,
    after_help = "Example:\n  slicerank-mutate src/main/java --dictionary out/new/dictionary.bin --asg out/asg.bin \\\n    \
                  --scope change --count 50 -o mutants.bin"
)]
struct Arguments {
    /// The source roots to mutate, of those that were extracted
    #[arg(required = true, value_name = "SOURCE_ROOT")]
    roots: Vec<PathBuf>,
    /// As slicerank-extract wrote it for these sources
    #[arg(long, value_name = "dictionary.bin")]
    dictionary: PathBuf,
    /// A change to these sources, with its slice
    #[arg(long, value_name = "asg.bin", required_if_eq_any([("scope", "change"), ("scope", "slice")]))]
    asg: Option<PathBuf>,
    /// Where to mutate [default: slice with --asg, or else program]
    #[arg(long)]
    scope: Option<Reach>,
    /// Use only these, separated by commas [default: all]
    #[arg(long, value_name = "NAMES", value_delimiter = ',', ignore_case = true)]
    operators: Vec<Operator>,
    /// Draw at most this many, from each operator in turn [default: all]
    #[arg(long, value_name = "N")]
    count: Option<usize>,
    /// The same seed draws the same mutants
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Where to write the mutants
    #[arg(short, long, value_name = "mutants.bin")]
    output: PathBuf,
}

#[derive(Clone, Copy, ValueEnum)]
enum Reach {
    /// What the change added or edited
    Change,
    /// All that the slice holds
    Slice,
    /// Everything
    Program,
}

fn main() -> ExitCode {
    artifact::exit_code(run(Arguments::parse()))
}

fn run(arguments: Arguments) -> Result<()> {
    let dictionary = Dictionary::load(&arguments.dictionary)?;
    let asg = arguments.asg.as_deref().map(Asg::load).transpose()?;
    let mut options = Options::default();
    options.scope = match (&asg, arguments.scope) {
        (None, _) | (_, Some(Reach::Program)) => Scope::Program,
        (Some(asg), Some(Reach::Change)) => Scope::Change(asg),
        (Some(asg), _) => Scope::Slice(asg),
    };
    if !arguments.operators.is_empty() {
        options.operators = arguments.operators;
    }
    (options.count, options.seed) = (arguments.count, arguments.seed);

    let mutation = slicerank_mutate::mutate(&arguments.roots, &dictionary, &options)?;
    mutation.warnings.iter().for_each(|warning| eprintln!("warning: {}", artifact::printable(warning)));
    mutation.drawn.save(&arguments.output)?;
    eprintln!("{}", summary(&mutation.drawn.mutants, mutation.possible));
    Ok(())
}

fn summary(drawn: &[Mutant], possible: usize) -> String {
    if possible == 0 {
        return "No mutants: no operator applies in this scope.".into();
    }
    let mut counts = BTreeMap::<&str, usize>::new();
    drawn.iter().for_each(|mutant| *counts.entry(&mutant.operator).or_default() += 1);
    let counts: Vec<_> = counts.iter().map(|(operator, count)| format!("{operator} {count}")).collect();
    format!("{} of {possible} mutants: {}", drawn.len(), counts.join(", "))
}
