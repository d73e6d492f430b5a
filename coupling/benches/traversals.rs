//! Times exact ACC beside a sample of the traversals that it replaces, and checks that the two agree.
//!
//! `cargo bench -p slicerank-coupling --bench traversals -- "$PWD/out/shapes/asg.bin"`

use std::path::Path;
use std::process::ExitCode;
use std::time::Instant;

use artifact::asg::Asg;
use artifact::{Artifact, Error, Result};

#[path = "../tests/coupling/naive.rs"]
mod naive;

const SAMPLE: usize = 50;

fn main() -> ExitCode {
    let path = std::env::args().skip(1).find(|argument| !argument.starts_with("--"));
    let path = path.ok_or_else(|| Error::new("no slice to measure", "give the absolute path of an asg.bin after --"));
    artifact::exit_code(path.and_then(|path| compare(Path::new(&path))))
}

fn compare(path: &Path) -> Result<()> {
    let asg = Asg::load(path)?;
    let nodes = asg.graph.nodes.len();
    let start = Instant::now();
    let acc = slicerank_coupling::measure(&asg);
    let exact = start.elapsed().as_secs_f64();

    let traversals = naive::Traversals::new(&asg.graph);
    let sample: Vec<usize> = (0..nodes).step_by(nodes.div_ceil(SAMPLE).max(1)).collect();
    let start = Instant::now();
    sample.iter().for_each(|&node| assert_eq!(acc.raw[node], traversals.acc(node), "node {node}"));
    let naive = start.elapsed().as_secs_f64() / sample.len().max(1) as f64 * nodes as f64;

    println!("{nodes} nodes, {} edges: exact ACC in {exact:.3} s", asg.graph.edges.len());
    println!(
        "traversals for each node, estimated from {}: {naive:.1} s, {:.0} times as long",
        sample.len(),
        naive / exact
    );
    Ok(())
}
