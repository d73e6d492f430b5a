//! Ways to damage a file.

use rand::Rng;
use rand::seq::SliceRandom;

use super::Random;

/// Whether a token is of some sort.
type Sort = fn(&[u8]) -> bool;

/// Changes a few bytes in place, which leaves most binary files well-formed but wrong.
pub fn bytes(sample: &[u8], random: &mut Random) -> Vec<u8> {
    let mut bytes = sample.to_vec();
    for _ in 0..random.gen_range(1..=3) {
        let (at, other) = (random.gen_range(0..bytes.len()), random.gen_range(0..bytes.len()));
        match random.gen_range(0..8) {
            0 => bytes[at] = *[0, 1, 0x7f, 250, 251, 252, 253, 255].choose(random).unwrap(),
            1 | 2 => bytes[at] = bytes[at].wrapping_add(1),
            3 => bytes[at] = bytes[at].wrapping_sub(1),
            4 => bytes[at] = bytes[other],
            5 => bytes[at] = *b"<>;:[LT/.$+-*()^".choose(random).unwrap(),
            6 => bytes[at] = random.r#gen(),
            // The largest 32-bit number, as bincode writes it.
            _ => drop(bytes.splice(at..=at, [252, 255, 255, 255, 255])),
        }
    }
    bytes
}

/// Inserts, deletes and repeats pieces of text, with `words` among the inserted ones.
pub fn text(sample: &[u8], random: &mut Random, words: &[&str]) -> Vec<u8> {
    const ODD: [&[u8]; 9] = [b"\n", b"\r", b"\0", b"\xff", b"\xff\xfe", b"\xef\xbb\xbf", b"\x1a", b"\xc3\xa9", b" "];
    let mut bytes = sample.to_vec();
    for _ in 0..random.gen_range(1..=4) {
        let at = random.gen_range(0..=bytes.len());
        let end = bytes.len().min(at + random.gen_range(0..30));
        let (range, new) = match random.gen_range(0..12) {
            0 => (at..bytes.len(), &[][..]),
            1 | 2 => (at..end, &[][..]),
            3 | 4 => (at..at, sample[random.gen_range(0..sample.len())..].chunks(40).next().unwrap()),
            5 | 6 => (at..at, *ODD.choose(random).unwrap()),
            7 => (at..end, words.choose(random).unwrap().as_bytes()),
            _ => (at..at, words.choose(random).unwrap().as_bytes()),
        };
        bytes.splice(range, new.iter().copied());
    }
    bytes
}

/// Mostly keeps the syntax and breaks the meaning: names stand for each other, and lines and brackets' contents move.
pub fn java(sample: &[u8], random: &mut Random) -> Vec<u8> {
    const WORDS: [&str; 16] = [
        "this", "super", "null", "var", "int", "void", "_", "?", "\\u000a", "\"\"\"", "->", "::", "new", "yield", "[]",
        "...",
    ];
    if random.gen_ratio(1, 8) {
        return text(sample, random, &WORDS);
    }
    let in_word = |byte: &u8| byte.is_ascii_alphanumeric();
    let mut tokens: Vec<&[u8]> = sample.chunk_by(|one, next| in_word(one) && in_word(next)).collect();
    for _ in 0..random.gen_range(1..=12) {
        let mut pick = |fits: Sort| {
            let places: Vec<_> = (0..tokens.len()).filter(|&at| fits(tokens[at])).collect();
            places.choose(random).copied().zip(places.choose(random).copied())
        };
        let sorts: [Sort; 6] = [
            |token| token[0].is_ascii_uppercase(),
            |token| token[0].is_ascii_lowercase() && token.len() < 7,
            |token| token == b"(",
            |token| token == b"{",
            |token| token == b"<",
            |token| token == b"\n",
        ];
        let picked = sorts.map(&mut pick);
        let Some((to, from)) = picked[*[0, 0, 0, 0, 1, 1, 2, 2, 3, 4, 5].choose(random).unwrap()] else { continue };
        let piece = tokens[from..end_of_piece(&tokens, from)].to_vec();
        tokens.splice(to..end_of_piece(&tokens, to), piece);
    }
    tokens.concat()
}

/// A piece is a bracket with what it holds, a line, or else one token.
fn end_of_piece(tokens: &[&[u8]], start: usize) -> usize {
    let closing: &[u8] = match tokens[start] {
        b"(" => b")",
        b"{" => b"}",
        b"<" => b">",
        b"\n" => return (start + 1..tokens.len()).find(|&at| tokens[at] == b"\n").unwrap_or(tokens.len()),
        _ => return start + 1,
    };
    let mut depth = 0;
    let closes = |&at: &usize| {
        depth += i32::from(tokens[at] == tokens[start]) - i32::from(tokens[at] == closing);
        depth == 0
    };
    (start..tokens.len()).find(closes).unwrap_or(start) + 1
}
