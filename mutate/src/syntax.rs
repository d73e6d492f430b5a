//! The parser's tree as a flat vector, without comments. Only this module knows tree-sitter.

use std::ops::Range;
use std::sync::LazyLock;

static LANGUAGE: LazyLock<tree_sitter::Language> = LazyLock::new(|| tree_sitter_java_orchard::LANGUAGE.into());

pub struct Entry {
    pub kind: &'static str,
    /// What it is to its parent: `left`, `body`.
    pub role: &'static str,
    /// Not punctuation or a keyword.
    pub is_named: bool,
    pub is_error: bool,
    pub range: Range<usize>,
    pub parent: Option<usize>,
    /// The index of the first entry that is not inside this one.
    pub end: usize,
}

/// Each entry is followed by those inside it.
pub fn parse(text: &str) -> Vec<Entry> {
    let mut parser = tree_sitter::Parser::new();
    parser.set_language(&LANGUAGE).expect("the grammar fits the parser");
    // The grammar would let a comment run on past a lone CR.
    let tree = parser.parse(text.replace('\r', "\n"), None).expect("the parser has a language");
    let (mut cursor, mut entries, mut open) = (tree.walk(), Vec::<Entry>::new(), Vec::new());
    loop {
        let node = cursor.node();
        if !node.is_extra() || node.is_error() {
            let index = entries.len();
            entries.push(Entry {
                kind: LANGUAGE.node_kind_for_id(node.kind_id()).unwrap_or_default(),
                role: cursor.field_id().and_then(|id| LANGUAGE.field_name_for_id(id.get())).unwrap_or_default(),
                is_named: node.is_named(),
                is_error: node.is_error() || node.is_missing(),
                range: node.byte_range(),
                parent: open.last().copied(),
                end: index + 1,
            });
            if cursor.goto_first_child() {
                open.push(index);
                continue;
            }
        }
        while !cursor.goto_next_sibling() {
            let Some(finished) = open.pop() else { return entries };
            cursor.goto_parent();
            entries[finished].end = entries.len();
        }
    }
}
