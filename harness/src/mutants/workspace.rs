//! A copy of the project for mutants and tests to spoil, and a quick way back.
//!
//! Invariant: a file that is as it should be has the date `UNTOUCHED`, so any write shows, however quick.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use artifact::{Error, Result};

const UNTOUCHED: Duration = Duration::from_secs(1_000_000_000);
const LEFT_OUT: [&str; 2] = [".git", ".slicerank"];

#[derive(Clone)]
enum Content {
    Folder,
    Original,
    Edited(Vec<u8>),
}

pub struct Workspace {
    pub copy: PathBuf,
    project: PathBuf,
    /// By relative path, so a folder comes before what it holds.
    original: BTreeMap<PathBuf, Content>,
    wanted: BTreeMap<PathBuf, Content>,
}

impl Workspace {
    pub fn new(project: &Path, copy: &Path) -> Result<Self> {
        let content = |is_folder| if is_folder { Content::Folder } else { Content::Original };
        let entries = entries(project, true).filter(|(_, found)| found.is_dir() || found.is_file());
        let original: BTreeMap<_, _> = entries.map(|(path, found)| (path, content(found.is_dir()))).collect();
        let workspace = Self { copy: copy.into(), project: project.into(), wanted: original.clone(), original };
        workspace.restore()?;
        Ok(workspace)
    }

    /// Goes back to the project as it was given.
    pub fn reset(&mut self) -> Result<()> {
        for (path, _) in self.wanted.iter().filter(|(_, content)| matches!(content, Content::Edited(_))) {
            // `restore` deals with one that is not there.
            let _ = fs::remove_file(self.copy.join(path));
        }
        self.wanted = self.original.clone();
        self.restore()
    }

    /// Makes the present state the one that `restore` goes back to.
    pub fn keep(&mut self) -> Result<()> {
        let mut wanted = BTreeMap::new();
        for (path, found) in entries(&self.copy, false) {
            let file = self.copy.join(&path);
            let content = match self.wanted.get(&path) {
                _ if found.is_dir() => Content::Folder,
                Some(known) if is_untouched(&found) => known.clone(),
                _ => Content::Edited(fs::read(&file).map_err(|cause| Error::reading(&file, cause))?),
            };
            wanted.insert(path, content);
        }
        self.wanted = wanted;
        self.restore()
    }

    pub fn restore(&self) -> Result<()> {
        self.try_to_restore().map_err(|cause| Error::writing(&self.copy, cause))
    }

    fn try_to_restore(&self) -> io::Result<()> {
        fs::create_dir_all(&self.copy)?;
        let mut missing: BTreeMap<_, _> = self.wanted.iter().collect();
        // Backwards, so that a folder is empty when its turn comes.
        for (path, found) in Vec::from_iter(entries(&self.copy, false)).into_iter().rev() {
            match self.wanted.get(&path) {
                Some(Content::Folder) if found.is_dir() => _ = missing.remove(&path),
                Some(Content::Original | Content::Edited(_)) if is_untouched(&found) => _ = missing.remove(&path),
                _ if found.is_dir() => fs::remove_dir(self.copy.join(path))?,
                _ => fs::remove_file(self.copy.join(path))?,
            }
        }
        for (path, content) in missing {
            let file = self.copy.join(path);
            match content {
                Content::Folder => {
                    fs::create_dir(file)?;
                    continue;
                }
                Content::Original => _ = fs::copy(self.project.join(path), &file)?,
                Content::Edited(bytes) => fs::write(&file, bytes)?,
            }
            let opened = File::options().write(true).open(&file).or_else(|_| File::open(&file))?;
            opened.set_modified(SystemTime::UNIX_EPOCH + UNTOUCHED)?;
        }
        Ok(())
    }

    /// Replaces the file, which may be read-only.
    pub fn write(&self, path: &Path, bytes: &[u8]) -> Result<PathBuf> {
        let file = self.copy.join(path);
        let _ = fs::remove_file(&file);
        let written = fs::create_dir_all(file.parent().unwrap_or(&self.copy)).and_then(|()| fs::write(&file, bytes));
        written.map_err(|cause| Error::writing(&file, cause))?;
        Ok(file)
    }
}

fn is_untouched(found: &fs::Metadata) -> bool {
    found.is_file() && found.modified().is_ok_and(|date| date == SystemTime::UNIX_EPOCH + UNTOUCHED)
}

fn entries(root: &Path, is_original: bool) -> impl Iterator<Item = (PathBuf, fs::Metadata)> {
    let walk = ignore::WalkBuilder::new(root)
        .standard_filters(false)
        .follow_links(is_original)
        .filter_entry(move |entry| !(is_original && LEFT_OUT.iter().any(|name| entry.file_name() == *name)))
        .build();
    let relative =
        move |entry: ignore::DirEntry| Some((entry.path().strip_prefix(root).ok()?.to_owned(), entry.metadata().ok()?));
    walk.flatten().filter(|entry| entry.depth() > 0).filter_map(relative)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn contents(folder: &Path) -> Vec<String> {
        let show = |(path, _): (PathBuf, _)| {
            format!("{}={}", path.display(), fs::read_to_string(folder.join(&path)).unwrap_or_default())
        };
        let mut files: Vec<_> = entries(folder, false).map(show).collect();
        files.sort();
        files
    }

    #[test]
    fn whatever_a_test_does_to_files_is_undone() {
        let scratch = tempfile::tempdir().unwrap();
        let (project, copy) = (scratch.path().join("project"), scratch.path().join("copy"));
        fs::create_dir_all(project.join("empty")).unwrap();
        ["a", "b", "c"].iter().for_each(|name| fs::write(project.join(name), "1").unwrap());
        let mut workspace = Workspace::new(&project, &copy).unwrap();
        workspace.write(Path::new("a"), b"2").unwrap();
        fs::remove_file(copy.join("c")).unwrap();
        workspace.keep().unwrap();

        fs::write(copy.join("a"), "3").unwrap();
        fs::remove_file(copy.join("b")).unwrap();
        fs::remove_dir(copy.join("empty")).unwrap();
        workspace.write(Path::new("b/new/file"), b"4").unwrap();
        workspace.restore().unwrap();
        assert_eq!(contents(&copy), ["a=2", "b=1", "empty="]);

        workspace.reset().unwrap();
        assert_eq!(contents(&copy), ["a=1", "b=1", "c=1", "empty="]);
    }
}
