//! Bytes to text. Invariant: different bytes never give the same text, or an edit could go unseen.

use std::borrow::Cow;
use std::path::Path;

use artifact::{Error, Result};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

pub fn named(label: &str) -> Result<&'static Encoding> {
    by_java_name(label).ok_or_else(|| {
        Error::new(format_args!("{label} is not a known encoding"), "name one such as UTF-8, ISO-8859-1 or Shift_JIS")
    })
}

fn by_java_name(label: &str) -> Option<&'static Encoding> {
    let label = label.trim().to_ascii_lowercase();
    let spellings = [label.replace('_', "-"), label.replace("cp", "windows-").replace("ms", "windows-"), label];
    spellings.iter().find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()))
}

/// The source encoding that the nearest pom declares, or else Windows-1252.
pub fn of_project(root: &Path) -> &'static Encoding {
    let declared = |folder: &Path| {
        let pom = std::fs::read(folder.join("pom.xml")).ok()?;
        let (pom, _) = decode(&pom, WINDOWS_1252);
        let value = |tag| by_java_name(pom.split_once(tag)?.1.split_once('<')?.0);
        value("<project.build.sourceEncoding>").or_else(|| value("<encoding>"))
    };
    root.ancestors().find_map(declared).unwrap_or(WINDOWS_1252)
}

pub fn declared_in_xml(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration = bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    by_java_name(str::from_utf8(declaration).ok()?.split_once("encoding")?.1.split(['"', '\'']).nth(1)?)
}

/// Tries what a byte-order mark says, UTF-16 by its zero bytes, UTF-8, `legacy`, and then Windows-1252, which takes
/// any bytes. Also says which it took.
pub fn decode<'b>(bytes: &'b [u8], legacy: &'static Encoding) -> (Cow<'b, str>, &'static Encoding) {
    let (unicode, mark) = Encoding::for_bom(bytes).unwrap_or(match bytes {
        [0, 1..=255, ..] => (UTF_16BE, 0),
        [1..=255, 0, ..] => (UTF_16LE, 0),
        _ => (UTF_8, 0),
    });
    let bytes = &bytes[mark..];
    let strictly = |encoding: &'static Encoding| {
        Some((encoding.decode_without_bom_handling_and_without_replacement(bytes)?, encoding))
    };
    strictly(unicode)
        .or_else(|| strictly(legacy))
        .unwrap_or_else(|| (WINDOWS_1252.decode_without_bom_handling(bytes).0, WINDOWS_1252))
}
