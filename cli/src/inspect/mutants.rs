//! `mutants.bin` as tables.

use artifact::Result;
use artifact::mutants::Mutants;

use super::narrowing::Narrowing;
use super::section::{Section, row};

pub fn sections<'a>(all: &'a Mutants, narrowing: &'a Narrowing) -> Result<Vec<Section<'a>>> {
    narrowing.allow_only(&["--file"])?;
    let mutants = move || all.mutants.iter().filter(move |mutant| narrowing.admits_file(&mutant.file));
    if narrowing.is_to_a_place() && mutants().next().is_none() {
        return Err(narrowing.matches_nothing());
    }
    Ok(vec![
        Section::new("mutants", &["id", "operator", "file", "line", "description"], move || {
            mutants()
                .map(|mutant| row![&*mutant.id, &*mutant.operator, &*mutant.file, mutant.line, &*mutant.description])
        }),
        Section::new("edits", &["id", "start", "end", "replacement"], move || {
            mutants().flat_map(|mutant| {
                mutant.edits.iter().map(|edit| {
                    row![&*mutant.id, edit.bytes.start, edit.bytes.end, String::from_utf8_lossy(&edit.replacement)]
                })
            })
        }),
    ])
}
