use std::fs;
use std::path::Path;

mod atomic;
mod binary;
mod covered;
mod jacoco;
mod pit;
mod round_trip;
mod sheet;
mod tables;

/// Reads a file called `input` with these bytes. An error comes back as its text, without the file's folder.
fn read<T>(bytes: impl AsRef<[u8]>, load: impl Fn(&Path) -> slicerank_artifact::Result<T>) -> Result<T, String> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("input");
    fs::write(&path, bytes).unwrap();
    load(&path).map_err(|error| error.to_string().replace(path.to_str().unwrap(), "input"))
}

fn written(save: impl FnOnce(&Path) -> slicerank_artifact::Result<()>) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    save(&folder.path().join("output")).unwrap();
    fs::read(folder.path().join("output")).unwrap()
}

#[track_caller]
fn assert_refused<T>(result: Result<T, String>, start: &str) {
    let message = result.err().expect("the file should be refused");
    assert!(message.starts_with(start) && message.ends_with(')'), "{message}");
}
