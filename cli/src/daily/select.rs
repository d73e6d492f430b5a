//! `slicerank select`: builds nothing, starts no JVM and leaves the record as it is.

use std::io::{self, Write};

use artifact::Result;
use serde_json::json;

use super::selection::{Choice, Selection};
use crate::output::{filters, print};
use crate::project::{Project, Snapshot, Store, changes_outside_sources};

/// Print the tests for the changes since the record, in order
#[derive(clap::Args)]
#[command(after_help = "Examples:
  slicerank select
  mvn test -Dtest=\"$(slicerank select --format surefire)\" -Dsurefire.failIfNoSpecifiedTests=false")]
pub struct Arguments {
    #[command(flatten)]
    choice: Choice,
    /// The form of the list
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// One test a line
    Text,
    /// The tests with their times and reasons, and the changes
    Json,
    /// As suite.csv
    Csv,
    /// A value for -Dtest
    Surefire,
    /// Options for a test task
    Gradle,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let store = Store::of_current_folder()?;
    let record = store.load()?;
    let project = Project::open(store)?;
    let baseline = project.baseline(record)?;
    if !baseline.layout.has_its_libraries() {
        eprintln!("warning: some libraries are not downloaded yet, so more tests may be selected (build once first)");
    }
    let now = Snapshot::take(&project, &baseline.layout)?.inputs_after(&baseline)?;
    let outside = changes_outside_sources(&project, &baseline, &now)?;
    let selection = arguments.choice.select(&project, &baseline, &now, &outside)?;
    selection.announce(arguments.choice);
    print(|out| match arguments.format {
        Format::Text => {
            selection.suite.tests.iter().try_for_each(|test| writeln!(out, "{}", artifact::printable(&test.name)))
        }
        Format::Json => write_json(&selection, out),
        Format::Csv => selection.suite.write(out),
        Format::Surefire => writeln!(out, "{}", filter(&selection, arguments.choice, filters::surefire)),
        Format::Gradle => writeln!(out, "{}", filter(&selection, arguments.choice, filters::gradle)),
    })
}

fn filter(selection: &Selection, choice: Choice, spell: fn(&[&str], &[&str]) -> String) -> String {
    // No filter at all also lets through the tests that only the build knows of, such as a new one in Kotlin.
    if !selection.reasons_for_everything().is_empty() && choice.shard.is_none() {
        return String::new();
    }
    let plan = selection.plan(selection.names());
    let (selected, others) = selection.with_others(&plan);
    spell(&selected, &others)
}

fn write_json(selection: &Selection, out: &mut dyn Write) -> io::Result<()> {
    let tests = selection.suite.tests.iter().map(
        |test| json!({ "priority": test.priority, "test": test.name, "seconds": test.seconds, "reason": test.reason }),
    );
    let document = json!({
        "tests": Vec::from_iter(tests),
        "known_tests": selection.known.len(),
        "changes": Vec::from_iter(selection.changes.changes.iter().map(|change| &change.description)),
        "everything_because": selection.reasons_for_everything(),
    });
    serde_json::to_writer_pretty(&mut *out, &document)?;
    writeln!(out)
}
