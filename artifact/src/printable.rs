//! Names and source text come from the user's files, and must not drive what displays them.

/// Spells out the characters that terminals obey, that XML forbids, or that reorder the text around them.
pub fn printable(text: &str) -> String {
    let mut spelled = String::with_capacity(text.len());
    for character in text.chars() {
        let reorders = matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        if character.is_control() || reorders || matches!(character, '\u{fffe}' | '\u{ffff}') {
            spelled.extend(character.escape_default());
        } else {
            spelled.push(character);
        }
    }
    spelled
}

/// For a message of several lines, such as a compiler's.
pub(crate) fn printable_lines(text: &str) -> String {
    Vec::from_iter(text.lines().map(|line| printable(&line.replace('\t', "    ")))).join("\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_are_spelled_out_and_other_scripts_are_kept() {
        assert_eq!(printable("größe\x1b[2J\u{9b}\u{202e}\n数"), r"größe\u{1b}[2J\u{9b}\u{202e}\n数");
        assert_eq!(printable_lines("a\r\n\tb\rc"), "a\n    b\\rc");
    }
}
