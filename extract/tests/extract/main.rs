mod bad_input;
mod edges;
mod reuse;
mod saved_forms;

use std::fs;
use std::path::Path;

use artifact::graph::{Graph, NodeId};
use slicerank_extract::{Extraction, Options};
use tempfile::TempDir;

fn folder_with(files: &[(&str, impl AsRef<[u8]>)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, content) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }
    folder
}

fn options() -> Options {
    let mut options = Options::default();
    options.jdk = slicerank_extract::find_jdk();
    options
}

fn extract_path(source: &Path) -> Extraction {
    slicerank_extract::extract(&[source.into()], &options()).unwrap()
}

fn extract(java: impl AsRef<[u8]>) -> Extraction {
    extract_path(folder_with(&[("A.java", java)]).path())
}

/// Each edge as `kind: call f@3 -> method f@7`.
fn edges(graph: &Graph) -> Vec<String> {
    let node = |id: NodeId| format!("{} {}@{}", graph.nodes[id].kind.name(), graph.name(id), graph.nodes[id].line);
    graph.edges.iter().map(|edge| format!("{}: {} -> {}", edge.kind.name(), node(edge.from), node(edge.to))).collect()
}
