//! Lists files. No ignore file is heeded, since neither a build nor a test heeds one.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use crate::digests::Stamp;

/// By the path from where the walk started, with `/`.
pub type Listing = BTreeMap<String, Found>;

#[derive(Clone, PartialEq)]
pub struct Found {
    pub location: PathBuf,
    pub stamp: Stamp,
}

/// The files below `start`, without those in the folders that are skipped.
pub fn walk(start: &Path, is_skipped: impl Fn(&Path) -> bool + Send + Sync + 'static) -> Listing {
    let mut walk = ignore::WalkBuilder::new(start);
    walk.standard_filters(false).follow_links(true);
    walk.filter_entry(move |entry| !entry.file_type().is_some_and(|kind| kind.is_dir()) || !is_skipped(entry.path()));
    // The errors are links that loop or lead nowhere, and folders that a build could not read either.
    let files = walk.build().flatten().filter(|entry| entry.file_type().is_some_and(|kind| kind.is_file()));
    let found = |entry: ignore::DirEntry| {
        let parts: Vec<_> = entry.path().strip_prefix(start).ok()?.iter().map(|part| part.to_string_lossy()).collect();
        let (path, stamp) = (parts.join("/"), Stamp::new(&entry.metadata().ok()?));
        Some((path, Found { location: entry.into_path(), stamp }))
    };
    files.filter_map(found).collect()
}
