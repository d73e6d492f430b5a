use std::env;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use artifact::coverage::Outcome;
use artifact::{Artifact, Error, Result, atomic};
use clap::{Args, Parser, Subcommand};
use slicerank_harness::{Coordinates, Event, Harness, Layout, Tool};

/// Runs a Java project's tests and records what each one used.
#[derive(Parser)]
#[command(version, after_help = "Example:\n  slicerank-harness record shop -o coverage.bin")]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Record the coverage of each test method, through the project's own `mvn test`
    #[command(after_help = "Examples:\n  slicerank-harness record shop -o coverage.bin\n  \
        slicerank-harness record shop -o coverage.bin -- ./gradlew cleanTest test --continue")]
    Record {
        project: PathBuf,
        #[arg(short, long, value_name = "FILE")]
        output: PathBuf,
        #[command(flatten)]
        layout: LayoutFiles,
        /// The command that runs the tests, in place of `mvn test`
        #[arg(last = true)]
        command: Vec<String>,
    },
    /// Ask Maven for a project's source roots and libraries, without compiling it
    #[command(after_help = "Example:\n  slicerank-harness describe shop --source-roots-out roots.txt")]
    Describe {
        project: PathBuf,
        #[command(flatten)]
        layout: LayoutFiles,
    },
    /// Lay a published release out as a Maven project
    #[command(after_help = "Example:\n  slicerank-harness fetch commons-cli:commons-cli:1.11.0 -o commons-cli")]
    Fetch {
        #[arg(value_name = "GROUP:ARTIFACT:VERSION")]
        release: Coordinates,
        #[arg(short, long, value_name = "DIR")]
        output: PathBuf,
        /// Leave out the test class with this simple name
        #[arg(long, value_name = "CLASS")]
        exclude: Vec<String>,
    },
}

#[derive(Args)]
struct LayoutFiles {
    /// Write the source roots here, one on each line, relative to the project
    #[arg(long, value_name = "FILE")]
    source_roots_out: Option<PathBuf>,
    /// Write the tests' libraries here, as a class path
    #[arg(long, value_name = "FILE")]
    class_path_out: Option<PathBuf>,
}

fn main() -> ExitCode {
    artifact::exit_code(match Arguments::parse().command {
        Command::Record { project, output, layout, command } => {
            let tool = if command.is_empty() { Tool::Maven(Vec::new()) } else { Tool::Command(command) };
            with_harness(&project, |harness| record(harness, &tool, &output, &layout))
        }
        Command::Describe { project, layout: files } => with_harness(&project, |harness| describe(harness, &files)),
        Command::Fetch { release, output, exclude } => slicerank_harness::fetch(&release, &exclude, &output),
    })
}

fn with_harness(project: &Path, job: impl FnOnce(&Harness) -> Result<()>) -> Result<()> {
    let work = tempfile::Builder::new()
        .prefix("slicerank-")
        .tempdir()
        .map_err(|cause| Error::writing(&env::temp_dir(), cause))?;
    job(&Harness::new(project, work.path())?)
}

fn record(harness: &Harness, tool: &Tool, output: &Path, files: &LayoutFiles) -> Result<()> {
    let mut warn = |event: Event| {
        if let Event::Finished { test, failure: Some(failure), .. } = event {
            let message = failure.message.lines().next().unwrap_or_default();
            eprintln!("warning: {} failed: {}", artifact::printable(test), artifact::printable(message));
        }
        ControlFlow::Continue(())
    };
    let recording = harness.record(tool, None, &mut warn)?.expect("the listener never stops");
    files.write(&harness.layout(&recording.setup)?)?;
    recording.coverage.save(output)?;
    let tests = &recording.coverage.tests;
    let count = |outcome| tests.iter().filter(|test| test.outcome == outcome).count();
    eprintln!("recorded {} tests: {} failed, {} skipped", tests.len(), count(Outcome::Failed), count(Outcome::Skipped));
    Ok(())
}

fn describe(harness: &Harness, files: &LayoutFiles) -> Result<()> {
    if files.source_roots_out.is_none() && files.class_path_out.is_none() {
        return Err(Error::new("nothing was asked for", "give --source-roots-out, --class-path-out or both"));
    }
    files.write(&harness.describe(&[])?)
}

impl LayoutFiles {
    fn write(&self, layout: &Layout) -> Result<()> {
        if let Some(path) = &self.source_roots_out {
            atomic::write(path, |file| {
                layout.source_roots.iter().try_for_each(|root| writeln!(file, "{}", root.display()))
            })?;
        }
        if let Some(path) = &self.class_path_out {
            let class_path = env::join_paths(&layout.class_path).map_err(|cause| Error::writing(path, cause))?;
            atomic::write(path, |file| writeln!(file, "{}", class_path.display()))?;
        }
        Ok(())
    }
}
