//! `formats/` has a sample of each version of each binary format, made from `data/shapes`.

use std::path::{Path, PathBuf};

use artifact::Artifact;

pub fn sample<T: Artifact>() -> PathBuf {
    stored::<T>(T::VERSION, "bin")
}

fn stored<T: Artifact>(version: u16, extension: &str) -> PathBuf {
    let name = format!("{:?}-{version}.{extension}", T::KIND).to_lowercase();
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/stages/formats").join(name)
}
