//! The cache and the number of threads change the time, never the result.

use std::fs;
use std::path::Path;
use std::process::Command;

use artifact::binary::encode;
use slicerank_extract::Reuse;

use crate::{extract_path, folder_with, options};

const CALLER: &str = "class Caller { int f(Callee callee) { return callee.g(1); } }";
const CALLEE: &str = "class Callee { int g(long x) { return 1; } }";

/// Extracts before and after an edit, and holds the second result against one without a cache.
#[track_caller]
fn check(edit: impl FnOnce(&Path, &Path), expected: Reuse) {
    let (sources, cache) =
        (folder_with(&[("Caller.java", CALLER), ("Callee.java", CALLEE)]), tempfile::tempdir().unwrap());
    let mut options = options();
    options.cache = Some(cache.path().into());
    let extract = || slicerank_extract::extract(&[sources.path().into()], &options).unwrap();
    extract();
    edit(sources.path(), cache.path());
    let (second, full) = (extract(), extract_path(sources.path()));
    assert_eq!(second.reuse, expected);
    assert_eq!(encode(&second.dictionary), encode(&full.dictionary));
    assert_eq!(encode(&second.eoosdg), encode(&full.eoosdg));
}

fn write_callee(text: &str) -> impl FnOnce(&Path, &Path) {
    move |sources, _| fs::write(sources.join("Callee.java"), text).unwrap()
}

#[test]
fn an_edit_in_a_body_leaves_the_other_files_alone() {
    check(write_callee("class Callee {\n int g(long x) { return (int) x; } }"), Reuse { parsed: 1, resolved: 1 });
}

#[test]
fn a_new_overload_rebinds_an_unchanged_file() {
    let callee = "class Callee { int g(long x) { return 1; } int g(int x) { return x; } }";
    check(write_callee(callee), Reuse { parsed: 1, resolved: 0 });
}

#[test]
fn a_deleted_file_is_forgotten() {
    check(|sources, _| fs::remove_file(sources.join("Callee.java")).unwrap(), Reuse { parsed: 1, resolved: 0 });
}

#[test]
fn a_damaged_cache_is_passed_over() {
    check(|_, cache| fs::write(cache.join("sources.bin"), "damaged").unwrap(), Reuse { parsed: 0, resolved: 0 });
}

#[test]
fn any_folder_and_number_of_threads_give_the_same_bytes() {
    let files: Vec<_> = (0..40)
        .map(|n| (format!("p{n}/A.java"), format!("package p{n};{}", include_str!("every_construct.java"))))
        .collect();
    let written = |threads: &str| {
        let folder = folder_with(&files.iter().map(|(name, text)| (&name[..], text)).collect::<Vec<_>>());
        let out = tempfile::tempdir().unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_slicerank-extract"));
        command.arg(folder.path()).arg("-o").arg(out.path()).env("RAYON_NUM_THREADS", threads);
        assert!(command.output().unwrap().status.success());
        ["dictionary.bin", "eoosdg.bin"].map(|name| fs::read(out.path().join(name)).unwrap())
    };
    assert!(written("1") == written("5"));
}
