//! The project's files at one moment. All that is analysed comes from here, never from a second look at the disk.

use std::fs;
use std::io::ErrorKind;
use std::path::Path;
use std::time::SystemTime;

use artifact::record::{Inputs, Sources};
use artifact::{Digest, Error, Result};
use harness::{Harness, Listing};

use super::layout::Layout;
use super::tree::{self, Tree};
use super::{Baseline, Project};

pub struct Snapshot<'a> {
    harness: &'a Harness,
    pub(super) inputs: Inputs,
    pub(super) tree: Tree,
    /// Just before the first file was looked at.
    pub(super) taken: SystemTime,
    pub(super) listing: Listing,
}

impl<'a> Snapshot<'a> {
    /// Until a build has told the layout, the default one serves.
    pub fn take(Project { store, harness }: &'a Project, layout: &Layout) -> Result<Self> {
        let tree = layout.tree(&store.root);
        let (taken, listing) = (SystemTime::now(), tree.list());
        let mut snapshot = Self { harness, tree, taken, listing: Listing::new(), inputs: Inputs::default() };
        snapshot.add(listing)?;
        Ok(snapshot)
    }

    /// What a build of this layout starts from. Folders outside the project are read now if they were not before.
    pub fn inputs_of(&mut self, layout: &Layout) -> Result<Inputs> {
        let mut annexes = layout.tree(&self.tree.root).annexes;
        annexes.retain(|annex| !self.tree.annexes.contains(annex));
        self.add(tree::list_all(&self.tree.root, &annexes))?;
        let Inputs { files, sources, .. } = &self.inputs;
        let files = files.iter().filter(|(path, _)| layout.is_input(path));
        let sources = sources.iter().filter(|(path, _)| layout.is_input(path) && layout.is_source(path));
        Ok(Inputs {
            files: files.map(|(path, &digest)| (path.clone(), digest)).collect(),
            sources: sources.map(|(path, bytes)| (path.clone(), bytes.clone())).collect(),
            generated: Sources::new(),
        })
    }

    /// Until they are built again, the generated sources are taken to be the recorded ones.
    pub fn inputs_after(&mut self, baseline: &Baseline) -> Result<Inputs> {
        Ok(Inputs { generated: baseline.record.inputs.generated.clone(), ..self.inputs_of(&baseline.layout)? })
    }

    fn add(&mut self, listing: Listing) -> Result<()> {
        for (path, found) in listing {
            let digest = if path.ends_with(".java") {
                let Some(bytes) = read(&found.location)? else { continue };
                let digest = Digest::of(&bytes);
                self.inputs.sources.insert(path.clone(), bytes.into());
                digest
            } else {
                self.harness.digest(&found)
            };
            self.inputs.files.insert(path.clone(), digest);
            self.listing.insert(path, found);
        }
        Ok(())
    }
}

impl Layout {
    /// The Java sources that the last build has generated.
    pub fn generated(&self, root: &Path) -> Result<Sources> {
        let mut sources = Sources::new();
        for (path, found) in tree::list_all(root, &self.generated_roots) {
            if path.ends_with(".java") {
                sources.extend(read(&found.location)?.map(|bytes| (path, bytes.into())));
            }
        }
        Ok(sources)
    }
}

/// `None` for a file that has gone since it was listed.
fn read(path: &Path) -> Result<Option<Vec<u8>>> {
    match fs::read(path) {
        Ok(bytes) => Ok(Some(bytes)),
        Err(cause) if cause.kind() == ErrorKind::NotFound => Ok(None),
        Err(cause) => Err(Error::reading(path, cause)),
    }
}
