//! A dictionary with its graph.

use std::path::Path;

use artifact::dictionary::Dictionary;
use artifact::graph::{Eoosdg, Graph, NodeId};
use artifact::{Artifact, Error, Result};
use index_vec::IndexVec;

#[derive(Clone, Debug, Default)]
pub struct Extraction {
    pub dictionary: Dictionary,
    pub graph: Graph,
}

/// For each node, the nearest of itself and its ancestors that the dictionary lists: a call's statement, a
/// parameter's method. `None` for packages and for what libraries declare.
pub(crate) type Owners = IndexVec<NodeId, Option<NodeId>>;

impl Extraction {
    /// Reads the folder that `slicerank-extract` wrote.
    pub fn load(folder: &Path) -> Result<Self> {
        if folder.is_file() {
            let problem = format_args!("{} is a file", folder.display());
            return Err(Error::new(problem, "name the folder that slicerank-extract wrote"));
        }
        let (dictionary_path, graph_path) = (folder.join("dictionary.bin"), folder.join("eoosdg.bin"));
        let dictionary = Dictionary::load(&dictionary_path)?;
        let Eoosdg { origin, graph } = Eoosdg::load(&graph_path)?;
        let fits = dictionary.files.iter().all(|file| file.nodes.end as usize <= graph.nodes.len())
            && dictionary.packages.iter().all(|package| package.node < graph.nodes.len());
        if origin != dictionary.origin || !fits {
            let (one, other) = (dictionary_path.display(), graph_path.display());
            let problem = format_args!("{one} and {other} come from different extractions");
            return Err(Error::new(problem, "run slicerank-extract again to write both"));
        }
        Ok(Self { dictionary, graph })
    }

    pub(crate) fn owners(&self) -> Owners {
        let mut owners = Owners::from(vec![None; self.graph.nodes.len()]);
        for file in &self.dictionary.files {
            let declarations = file.outline.classes.iter().flat_map(|class| {
                let fields = class.fields.iter().map(|field| field.node);
                fields.chain(class.methods.iter().map(|method| method.node)).chain([class.node])
            });
            for local in declarations.chain(file.outline.statements.iter().map(|statement| statement.node)).flatten() {
                let node = NodeId::from_raw(file.nodes.start + local);
                owners[node] = Some(node);
            }
        }
        for (id, node) in self.graph.nodes.iter_enumerated() {
            owners[id] = owners[id].or_else(|| node.file.and(owners[node.parent?]));
        }
        owners
    }

    pub(crate) fn package_node(&self, name: &str) -> Option<NodeId> {
        self.dictionary.packages.iter().find(|package| package.name == name).map(|package| package.node)
    }
}
