//! Java as it is really saved gives the same graph, with the same lines.

use std::path::Path;

use artifact::graph::Graph;

use crate::{extract, extract_path, folder_with};

const JAVA: &str = "// Größe\nclass A {\n    int größe = 1; /* é */\n    int f() {\n        return größe;\n    }\n}\n";

#[track_caller]
fn check(bytes: impl AsRef<[u8]>) {
    let (found, expected) = (extract(bytes), extract(JAVA));
    assert_eq!(found.warnings, [""; 0]);
    assert_eq!(found.eoosdg.graph, expected.eoosdg.graph);
    assert_eq!(found.dictionary.files[0].outline, expected.dictionary.files[0].outline);
}

fn has(graph: &Graph, name: &str, line: u32) -> bool {
    graph.nodes.iter_enumerated().any(|(id, node)| graph.name(id) == name && node.line == line)
}

#[test]
fn plain_utf_8_has_its_names_and_lines() {
    let graph = extract(JAVA).eoosdg.graph;
    assert!(has(&graph, "größe", 3) && has(&graph, "return", 5));
}

#[test]
fn byte_order_marks_and_utf_16() {
    for text in [JAVA.to_owned(), format!("\u{feff}{JAVA}")] {
        check(&text);
        check(text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
        check(text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>());
    }
}

#[test]
fn windows_1252() {
    check(encoding_rs::WINDOWS_1252.encode(JAVA).0);
}

#[test]
fn the_encoding_of_the_pom() {
    // The second byte of this character is a backslash in Windows-1252.
    let java = encoding_rs::SHIFT_JIS.encode("class A { String 表 = \"表\"; }").0;
    let pom = "<project><properties><project.build.sourceEncoding>Shift_JIS</project.build.sourceEncoding></properties></project>";
    let project = folder_with(&[("pom.xml", pom.as_bytes()), ("src/main/java/A.java", &java)]);
    assert!(has(&extract_path(&project.path().join("src/main/java")).eoosdg.graph, "表", 1));
}

#[test]
fn other_line_ends() {
    check(JAVA.replace('\n', "\r\n"));
    check(JAVA.replace('\n', "\r"));
    check(format!("{JAVA}\x1a"));
}

#[test]
fn unicode_escapes() {
    check(JAVA.replace("return größe;", r"\u0072eturn gr\uu00f6\u00DFe\u003b"));
    check(JAVA.replace("    int größe", r"// an escape ends a comment \u000a int größe"));
    check(JAVA.replace("é", r"\\u002a/ is no escape"));
}

#[test]
fn the_margin_of_a_text_block_is_layout() {
    let outline = |block: &str| {
        extract(format!("class A {{ String s = \"\"\"\n{block}\"\"\"; }}")).dictionary.files.raw.remove(0).outline
    };
    assert_eq!(outline("  a\n   // b\n  "), outline("      a\n       // b\n      "));
    assert_ne!(outline("  a\n   // b\n  "), outline("  a\n  // b\n  "));
}

#[cfg(unix)]
#[test]
fn odd_paths_and_links_that_loop() {
    let folder = folder_with(&[("my code/例/A.java", JAVA)]);
    std::os::unix::fs::symlink(folder.path(), folder.path().join("my code/loop")).unwrap();
    std::os::unix::fs::symlink("my code", folder.path().join("alias")).unwrap();
    std::os::unix::fs::symlink("gone", folder.path().join("Dangling.java")).unwrap();
    assert_eq!(extract_path(folder.path()).eoosdg.graph.files.raw, ["my code/例/A.java"]);
}

fn srcml(name: &str) -> std::path::PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/extract/srcml").join(name)
}

#[test]
fn srcml_gives_the_graph_of_its_source() {
    assert_eq!(
        extract_path(&srcml("Account.java.xml")).eoosdg.graph,
        extract_path(&srcml("Account.java")).eoosdg.graph
    );
}

#[test]
fn a_srcml_archive_gives_each_of_its_files() {
    let archive = extract_path(&srcml("archive.xml"));
    assert_eq!(archive.warnings, [""; 0]);
    assert_eq!(archive.eoosdg.graph.files.raw, ["demo/Account.java", "demo/Bom.java", "demo/Crlf.java"]);
    assert_eq!(archive.dictionary.files[0].outline, extract_path(&srcml("Account.java")).dictionary.files[0].outline);
}

#[test]
fn srcml_with_escapes_and_undeclared_positions() {
    let xml = r#"<unit language="Java"><class pos:start="1:1">class<escape char="0x0c"/>A { boolean b = 1 &lt; &#50;; }</class></unit>"#;
    let found = extract_path(&folder_with(&[("A.xml", xml)]).path().join("A.xml"));
    assert_eq!(
        found.dictionary.files[0].outline,
        extract("class A { boolean b = 1 < 2; }").dictionary.files[0].outline
    );
}
