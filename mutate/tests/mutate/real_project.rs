//! Measures how many mutants compile. docs/mutation.md has the command for a real project.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use slicerank_mutate::Options;
use tempfile::TempDir;

#[test]
#[ignore = "runs the compiler once for each mutant"]
fn nearly_all_mutants_compile() {
    let here = Path::new(env!("CARGO_MANIFEST_DIR"));
    let root = env::var_os("SOURCES").map_or(here.join("../data/shapes/new/src/main/java"), PathBuf::from);
    let libraries: Vec<_> = env::var_os("LIBRARIES").iter().flat_map(env::split_paths).collect();
    let dictionary = crate::extract_with_jdk(root.clone(), libraries.clone()).dictionary;
    let mut options = Options::default();
    options.count = Some(env::var("COUNT").map_or(500, |count| count.parse().unwrap()));
    options.seed = env::var("SEED").map_or(0, |seed| seed.parse().unwrap());
    let mutants = slicerank_mutate::mutate(std::slice::from_ref(&root), &dictionary, &options).unwrap().drawn.mutants;

    let folder = TempDir::new().unwrap();
    let sources: Vec<_> = dictionary.files.iter().map(|file| root.join(&file.path)).collect();
    let class_path = env::join_paths(libraries.iter().map(PathBuf::as_path).chain([folder.path()])).unwrap();
    let mut javac = Command::new("javac");
    javac.args(["-nowarn", "-encoding", "UTF-8", "-cp"]).arg(&class_path).arg("-d").arg(folder.path()).args(&sources);
    assert!(javac.status().unwrap().success());

    let texts: Vec<_> = sources.iter().map(|path| fs::read_to_string(path).unwrap()).collect();
    let mut jobs = String::new();
    for mutant in &mutants {
        let (original, copy) = (root.join(&mutant.file), folder.path().join(&mutant.id).join(&mutant.file));
        fs::create_dir_all(copy.parent().unwrap()).unwrap();
        fs::write(&copy, mutant.apply(&fs::read(&original).unwrap()).unwrap()).unwrap();
        let class = original.file_stem().unwrap().to_str().unwrap();
        let is_user = |&(path, text): &(&PathBuf, &String)| *path != original && text.contains(class);
        let users = sources.iter().zip(&texts).filter(is_user).filter(|_| mutant.reaches_other_files);
        jobs.extend(users.map(|(path, _)| format!("{}\t", path.display())).chain([format!("{}\n", copy.display())]));
    }
    fs::write(folder.path().join("jobs"), jobs).unwrap();
    let mut check = Command::new("java");
    check
        .args(["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"])
        .arg(here.join("tests/mutate/Check.java"))
        .arg(class_path);
    let printed = check.stdin(fs::File::open(folder.path().join("jobs")).unwrap()).output().unwrap().stdout;
    let verdicts: Vec<_> = str::from_utf8(&printed).unwrap().lines().collect();
    assert_eq!(verdicts.len(), mutants.len());

    let mut counts = BTreeMap::<&str, (usize, usize)>::new();
    for (mutant, &verdict) in mutants.iter().zip(&verdicts) {
        let (compiled, all) = counts.entry(&mutant.operator).or_default();
        (*compiled, *all) = (*compiled + usize::from(verdict == "ok"), *all + 1);
        if verdict != "ok" {
            println!("{} {}:{}: {}\n    {verdict}", mutant.operator, mutant.file, mutant.line, mutant.description);
        }
    }
    counts.iter().for_each(|(operator, (compiled, all))| println!("{operator} {compiled}/{all}"));
    let compiled: usize = counts.values().map(|count| count.0).sum();
    println!("{compiled} of {} mutants compile", mutants.len());
    assert!(compiled > 0 && compiled * 100 >= mutants.len() * 95);
}
