mod behaviour;
mod choice;
mod real_project;
mod saved_forms;

use std::fs;
use std::path::PathBuf;

use artifact::mutants::Mutant;
use extract::Extraction;
use slicerank_mutate::{Operator, Options};
use tempfile::TempDir;

/// Sources in a folder of their own, extracted.
struct Project {
    folder: TempDir,
    extraction: Extraction,
}

impl Project {
    fn new(files: &[(&str, impl AsRef<[u8]>)]) -> Self {
        let folder = TempDir::new().unwrap();
        files.iter().for_each(|(path, text)| fs::write(folder.path().join(path), text).unwrap());
        Self { extraction: extract_with_jdk(folder.path().into(), Vec::new()), folder }
    }

    fn mutants(&self, options: &Options) -> Vec<Mutant> {
        let roots = [self.folder.path().into()];
        slicerank_mutate::mutate(&roots, &self.extraction.dictionary, options).unwrap().drawn.mutants
    }
}

fn extract_with_jdk(root: PathBuf, class_path: Vec<PathBuf>) -> Extraction {
    let mut options = extract::Options::default();
    (options.jdk, options.class_path) = (extract::find_jdk(), class_path);
    extract::extract(&[root], &options).unwrap()
}

fn only(operator: Operator) -> Options<'static> {
    let mut options = Options::default();
    options.operators = vec![operator];
    options
}
