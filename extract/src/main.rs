use std::ffi::OsString;
use std::path::PathBuf;
use std::process::ExitCode;

use artifact::{Artifact, Result};
use clap::Parser;
use slicerank_extract::{Extraction, Options};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Reads Java sources, and writes their program dictionary and dependence graph.
#[derive(Parser)]
#[command(version, after_help = "Example:\n  slicerank-extract src/main/java src/test/java -o out/new")]
struct Arguments {
    /// Source roots, Java files or srcML files
    #[arg(required = true, value_name = "SOURCE")]
    sources: Vec<PathBuf>,
    /// The folder for dictionary.bin and eoosdg.bin
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// Jars and class folders that the sources use, separated as for javac
    #[arg(long, value_name = "PATHS")]
    class_path: Option<OsString>,
    /// The JDK whose signatures to read [default: JAVA_HOME, or that of java on the PATH]
    #[arg(long, value_name = "DIR")]
    jdk: Option<PathBuf>,
    /// Read no JDK's signatures
    #[arg(long, conflicts_with = "jdk")]
    no_jdk: bool,
    /// The encoding of files that are not Unicode [default: the nearest pom's, or Windows-1252]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// Where to keep work for the next extraction [default: .cache in the output folder]
    #[arg(long, value_name = "DIR")]
    cache: Option<PathBuf>,
    /// Keep and reuse nothing
    #[arg(long, conflicts_with = "cache")]
    no_cache: bool,
}

fn main() -> ExitCode {
    artifact::exit_code(run(Arguments::parse()))
}

fn run(arguments: Arguments) -> Result<()> {
    let mut options = Options::default();
    if !arguments.no_jdk {
        options.jdk = arguments.jdk.or_else(slicerank_extract::find_jdk);
        if options.jdk.is_none() {
            eprintln!("warning: found no JDK, so calls through its classes are left open (set JAVA_HOME or --jdk)");
        }
    }
    let class_path = arguments.class_path.iter().flat_map(std::env::split_paths);
    options.class_path = class_path.filter(|entry| !entry.as_os_str().is_empty()).collect();
    options.encoding = arguments.encoding;
    options.cache = (!arguments.no_cache).then(|| arguments.cache.unwrap_or_else(|| arguments.output.join(".cache")));

    let extraction = slicerank_extract::extract(&arguments.sources, &options)?;
    extraction.warnings.iter().for_each(|warning| eprintln!("warning: {}", artifact::printable(warning)));
    let (dictionary, graph) = rayon::join(
        || extraction.dictionary.save(&arguments.output.join("dictionary.bin")),
        || extraction.eoosdg.save(&arguments.output.join("eoosdg.bin")),
    );
    dictionary.and(graph)?;
    report(&extraction);
    // The process ends here, and freeing millions of small parts would only delay that.
    std::mem::forget(extraction);
    Ok(())
}

fn report(Extraction { dictionary, eoosdg, reuse, .. }: &Extraction) {
    let lines: u64 = dictionary.files.iter().map(|file| u64::from(file.lines)).sum();
    eprintln!(
        "{} files ({} reused), {lines} lines: {} nodes, {} edges; {} of {} calls left open",
        dictionary.files.len(),
        reuse.parsed,
        eoosdg.graph.nodes.len(),
        eoosdg.graph.edges.len(),
        dictionary.calls.open,
        dictionary.calls.total,
    );
}
