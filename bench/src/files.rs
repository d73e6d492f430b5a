//! Folders, and results that are kept so that a benchmark can go on where it was stopped.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use serde::Serialize;
use serde::de::DeserializeOwned;
use walkdir::WalkDir;

/// Sorted.
pub fn below(folder: &Path, extension: &str) -> Result<Vec<PathBuf>> {
    let entries = WalkDir::new(folder).sort_by_file_name().into_iter().collect::<Result<Vec<_>, _>>()?;
    let files = entries.into_iter().filter(|entry| entry.file_type().is_file()).map(|entry| entry.into_path());
    Ok(files.filter(|file| file.extension().is_some_and(|own| own == extension)).collect())
}

pub fn name(path: &Path) -> String {
    path.file_name().unwrap_or_default().display().to_string()
}

pub fn clear(folder: &Path) -> Result<()> {
    if folder.exists() {
        fs::remove_dir_all(folder)?;
    }
    Ok(fs::create_dir_all(folder)?)
}

/// Replaces `copy`.
pub fn copy(folder: &Path, copy: &Path) -> Result<()> {
    clear(copy)?;
    for entry in WalkDir::new(folder).min_depth(1) {
        let entry = entry?;
        let target = copy.join(entry.path().strip_prefix(folder)?);
        if entry.file_type().is_dir() { fs::create_dir(target)? } else { _ = fs::copy(entry.path(), target)? }
    }
    Ok(())
}

pub fn load<T: DeserializeOwned>(file: &Path) -> Result<T> {
    let context = || format!("cannot read {}", file.display());
    serde_json::from_slice(&fs::read(file).with_context(context)?).with_context(context)
}

pub fn save(file: &Path, value: &impl Serialize) -> Result<()> {
    Ok(artifact::atomic::write(file, |out| Ok(serde_json::to_writer_pretty(out, value)?))?)
}

/// Works only if the file is missing.
pub fn kept<T: Serialize + DeserializeOwned>(file: &Path, work: impl FnOnce() -> Result<T>) -> Result<T> {
    if !file.exists() {
        save(file, &work()?)?;
    }
    load(file)
}
