//! The figures of docs/performance.md.

mod extraction;
mod ordering;
mod reachability;

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::measure::{self, Cost};

#[derive(clap::Args)]
pub struct Arguments {
    /// The unpacked sources of the JDK that `javac` belongs to, with one folder for each module
    #[arg(long, value_name = "DIR")]
    jdk_sources: PathBuf,
    /// The source root of a library. One of its files is edited and restored.
    #[arg(long, value_name = "DIR")]
    library: PathBuf,
    /// Where to write artifacts
    #[arg(long, value_name = "DIR")]
    scratch: PathBuf,
    /// Each figure is the median of this many runs
    #[arg(long, default_value_t = 3)]
    runs: usize,
}

impl Arguments {
    /// A stage's executable stands beside this one.
    fn stage(&self, name: &str) -> Result<Command> {
        Ok(Command::new(std::env::current_exe()?.with_file_name(format!("slicerank-{name}"))))
    }

    fn time(&self, command: &Command) -> Result<Cost> {
        measure::median(self.runs, |_| measure::once(command))
    }

    fn extract(&self, roots: &[PathBuf], output: &Path) -> Result<Cost> {
        measure::once(self.stage("extract")?.args(roots).arg("-o").arg(output))
    }
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let base = arguments.jdk_sources.join("java.base");
    let mut modules: Vec<_> = std::fs::read_dir(&arguments.jdk_sources)?.flatten().map(|entry| entry.path()).collect();
    modules.retain(|module| module.is_dir());
    modules.sort();

    println!("{}", extraction::SCALING_HEADER);
    let library = extraction::scale(arguments, "library", std::slice::from_ref(&arguments.library))?;
    let java_base = extraction::scale(arguments, "java.base", std::slice::from_ref(&base))?;
    extraction::scale(arguments, "JDK", &modules)?;
    println!();
    extraction::against_javac(arguments, &base, java_base.cost)?;
    extraction::after_an_edit(arguments, &library)?;
    println!("\n{}", reachability::HEADER);
    reachability::compare(arguments, "library, one line", &library.folder.join("asg.bin"))?;
    reachability::compare(arguments, "java.base, one line", &java_base.folder.join("asg.bin"))?;
    reachability::compare(arguments, "java.base, all of it", &extraction::slice_everything(arguments, &java_base)?)?;
    println!();
    ordering::measure(arguments, &library.folder)
}
