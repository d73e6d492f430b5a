//! Which folders make up a project.

use std::path::{Path, PathBuf};

use harness::Listing;

use super::store;

const TOOL_FOLDERS: [&str; 7] = [store::FOLDER, ".git", ".hg", ".svn", ".jj", ".gradle", ".idea"];

/// The part of the disk that a build starts from.
#[derive(Clone)]
pub struct Tree {
    pub root: PathBuf,
    /// Folders of sources or resources that a walk from the root would not reach: `../shared/src`.
    pub annexes: Vec<String>,
    /// Folders that the build fills.
    pub products: Vec<String>,
}

impl Tree {
    pub fn list(&self) -> Listing {
        let products: Vec<_> = self.products.iter().map(|folder| self.root.join(folder)).collect();
        let is_skipped = move |folder: &Path| {
            folder.file_name().is_some_and(|name| TOOL_FOLDERS.iter().any(|tool| name == *tool))
                || products.iter().any(|product| product == folder)
                || is_build_folder(folder)
        };
        let folders = self.annexes.iter().map(String::as_str).chain([""]);
        folders.flat_map(|folder| walk(&self.root, folder, is_skipped.clone())).collect()
    }
}

/// All files in these folders of the project.
pub fn list_all(root: &Path, folders: &[String]) -> Listing {
    folders.iter().flat_map(|folder| walk(root, folder, |_| false)).collect()
}

/// Whether `path` is `folder` or lies in it. The project's own folder is empty.
pub fn is_within(path: &str, folder: &str) -> bool {
    within(path, folder).is_some()
}

/// What follows `folder` in `path`.
pub fn within<'p>(path: &'p str, folder: &str) -> Option<&'p str> {
    match path.strip_prefix(folder)? {
        rest if folder.is_empty() => (!rest.starts_with("../")).then_some(rest),
        "" => Some(""),
        rest => rest.strip_prefix('/'),
    }
}

fn join(folder: &str, path: &str) -> String {
    if folder.is_empty() { path.to_owned() } else { format!("{folder}/{path}") }
}

/// Where Maven and Gradle build unless told otherwise. A package may have such a name too.
fn is_build_folder(folder: &Path) -> bool {
    let is_beside = |name: &str| folder.with_file_name(name).exists();
    match folder.file_name().and_then(|name| name.to_str()) {
        Some("target") => is_beside("pom.xml"),
        Some("build") => {
            ["build.gradle", "build.gradle.kts", "settings.gradle", "settings.gradle.kts"].into_iter().any(is_beside)
        }
        _ => false,
    }
}

/// By the path from the project's folder.
fn walk(root: &Path, folder: &str, is_skipped: impl Fn(&Path) -> bool + Send + Sync + 'static) -> Listing {
    let mut files = harness::walk(&root.join(folder), is_skipped);
    // In a worktree or a submodule, git's folder is a file.
    files.retain(|path, _| path.rsplit('/').next() != Some(".git"));
    files.into_iter().map(|(path, found)| (join(folder, &path), found)).collect()
}
