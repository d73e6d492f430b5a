//! The daily commands, typed in a project's folder.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

/// It stands beside this one.
pub fn executable() -> Result<PathBuf> {
    Ok(std::env::current_exe()?.with_file_name("slicerank"))
}

/// Gives the standard output. Failing tests are no error.
pub fn run(project: &Path, arguments: &[&str]) -> Result<String> {
    let mut command = Command::new(executable()?);
    let output = command.current_dir(project).args(arguments).output();
    let output = output.with_context(|| format!("cannot start {command:?}"))?;
    let messages = String::from_utf8_lossy(&output.stderr);
    ensure!(matches!(output.status.code(), Some(0 | 1)), "{command:?} failed:\n{messages}");
    Ok(String::from_utf8(output.stdout)?)
}

pub fn select(project: &Path, strategy: &str) -> Result<BTreeSet<String>> {
    Ok(run(project, &["select", "--strategy", strategy])?.lines().map(String::from).collect())
}
