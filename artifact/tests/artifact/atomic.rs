use std::path::Path;
use std::{fs, io};

use slicerank_artifact::atomic;

fn names(folder: &Path) -> Vec<String> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect()
}

#[test]
fn the_old_file_stays_until_the_new_one_is_whole() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("new/folder/file");
    atomic::write(&path, |file| file.write_all(b"old")).unwrap();
    let fill = |file: &mut dyn io::Write| {
        file.write_all(b"ne").and_then(|()| file.flush())?;
        assert_eq!(fs::read(&path)?, b"old");
        file.write_all(b"w")
    };
    atomic::write(&path, fill).unwrap();
    assert_eq!(fs::read(&path).unwrap(), b"new");
    assert_eq!(names(path.parent().unwrap()), ["file"]);
}

#[test]
fn a_failed_write_names_the_file_and_leaves_only_the_old_one() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("file");
    fs::write(&path, "old").unwrap();
    let fill = |file: &mut dyn io::Write| file.write_all(&[0; 100_000]).and(Err(io::ErrorKind::StorageFull.into()));
    let error = atomic::write(&path, fill).unwrap_err().to_string();
    assert!(error.starts_with(&format!("cannot write {}", path.display())), "{error}");
    assert_eq!(fs::read(&path).unwrap(), b"old");
    assert_eq!(names(folder.path()), ["file"]);
}

#[cfg(unix)]
#[test]
fn a_link_is_written_through_and_permissions_are_those_of_any_new_file() {
    let folder = tempfile::tempdir().unwrap();
    let (target, link) = (folder.path().join("target"), folder.path().join("link"));
    fs::write(&target, "old").unwrap();
    let usual = fs::metadata(&target).unwrap().permissions();
    std::os::unix::fs::symlink(&target, &link).unwrap();
    atomic::write(&link, |file| file.write_all(b"new")).unwrap();
    assert!(link.is_symlink());
    assert_eq!(fs::read(&target).unwrap(), b"new");
    assert_eq!(fs::metadata(&target).unwrap().permissions(), usual);
}
