//! Time and peak memory of a command.

use std::fmt;
use std::io::Read;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use wait4::Wait4;

#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    pub mebibytes: f64,
}

impl fmt::Display for Cost {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.2} s, {:.0} MiB", self.seconds, self.mebibytes)
    }
}

/// The command must succeed.
pub fn once(command: &mut Command) -> Result<Cost> {
    let start = Instant::now();
    let spawned = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn();
    let mut child = spawned.with_context(|| format!("cannot start {command:?}"))?;
    let mut messages = Vec::new();
    child.stderr.take().context("no pipe")?.read_to_end(&mut messages)?;
    let usage = child.wait4()?;
    ensure!(usage.status.success(), "{command:?} failed:\n{}", String::from_utf8_lossy(&messages));
    Ok(Cost { seconds: start.elapsed().as_secs_f64(), mebibytes: usage.rusage.maxrss as f64 / f64::from(1 << 20) })
}

/// The run with the median time.
pub fn median(runs: usize, run: impl FnMut(usize) -> Result<Cost>) -> Result<Cost> {
    let mut costs = (0..runs).map(run).collect::<Result<Vec<_>>>()?;
    costs.sort_by(|one, other| one.seconds.total_cmp(&other.seconds));
    costs.get(runs / 2).copied().context("no run was asked for")
}
