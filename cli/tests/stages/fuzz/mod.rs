//! Feeds damaged files to our readers. They may refuse them, but must not panic. `make fuzz` runs these.
//!
//! Each case is written to `target/tmp/fuzz/` before it is read, so it is still there after an abort or a hang.

mod artifacts;
mod damage;
mod java;
mod text;

use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::{env, fs};

use rand::SeedableRng;
use rand::seq::SliceRandom;

type Random = rand_xoshiro::Xoshiro256PlusPlus;

const KEPT_FAILURES: usize = 8;

struct Target<'a> {
    /// The path of the case, inside a folder of this target's own. Its first part names the target.
    file: &'a str,
    samples: Vec<Vec<u8>>,
    /// For each round, chosen so that a round of every target takes about as long.
    cases: u64,
}

impl Target<'_> {
    /// `read` says whether it accepted the file.
    fn fuzz(&self, damage: impl Fn(&[u8], &mut Random) -> Vec<u8>, read: impl Fn(&Path) -> bool) {
        let setting = |name, default| env::var(name).map_or(default, |value| value.parse().unwrap());
        let (cases, mut random) = (self.cases * setting("ROUNDS", 1), Random::seed_from_u64(setting("SEED", 0)));
        let path = scratch().join(self.file);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        for sample in &self.samples {
            fs::write(&path, sample).unwrap();
            assert!(read(&path), "{} refuses a sample that is not damaged", self.file);
        }
        let (mut accepted, mut failures) = (0, Vec::new());
        for case in 0..cases {
            let bytes = damage(self.samples.choose(&mut random).unwrap(), &mut random);
            fs::write(&path, &bytes).unwrap();
            match catch_unwind(AssertUnwindSafe(|| read(&path))) {
                Ok(is_accepted) => accepted += u64::from(is_accepted),
                Err(_) => {
                    failures.push(scratch().join(format!("failure-{case}-{}", self.file.replace('/', "-"))));
                    fs::write(failures.last().unwrap(), bytes).unwrap();
                    eprintln!("kept as {}", failures.last().unwrap().display());
                }
            }
            if failures.len() == KEPT_FAILURES {
                break;
            }
        }
        assert!(failures.is_empty(), "these cases fail: {failures:#?}");
        // Past the test runner, which holds back the readers' many warnings.
        writeln!(io::stdout().lock(), "{}: {cases} cases, {accepted} accepted", self.file).unwrap();
    }
}

fn scratch() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("fuzz")
}

fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

/// The files of a folder whose names end so.
fn samples(folder: &str, ending: &str) -> Vec<Vec<u8>> {
    let mut paths: Vec<_> = fs::read_dir(in_repository(folder)).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths.iter().filter(|path| path.to_string_lossy().ends_with(ending)).map(|path| fs::read(path).unwrap()).collect()
}

/// A refusal must name the file.
fn accepted<T>(path: &Path, result: artifact::Result<T>) -> Option<T> {
    result.inspect_err(|error| assert!(error.to_string().contains(path.to_str().unwrap()), "{error}")).ok()
}
