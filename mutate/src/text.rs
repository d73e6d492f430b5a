//! A file's text, with the way back to its lines and bytes.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

pub struct Text {
    pub chars: String,
    encoding: &'static Encoding,
    /// The length of the byte-order mark.
    mark: usize,
    /// For each offset in `chars`, that in the file. Empty for UTF-8, where only the mark lies between them.
    offsets: Vec<u32>,
    line_starts: Vec<usize>,
}

impl Text {
    /// `None` unless the characters, written one by one, give the bytes again.
    pub fn decode(bytes: &[u8], encoding: &str) -> Option<Self> {
        let encoding = Encoding::for_label(encoding.as_bytes())?;
        let mark = Encoding::for_bom(bytes).map_or(0, |(_, length)| length);
        let chars = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..])?.into_owned();
        let ends_line = |&(at, end): &(usize, &str)| end == "\n" || !chars[at + 1..].starts_with('\n');
        let line_starts = chars.match_indices(['\n', '\r']).filter(ends_line).map(|(at, _)| at + 1).collect();
        let mut text = Self { chars, encoding, mark, offsets: Vec::new(), line_starts };
        if encoding != UTF_8 {
            let mut written = bytes[..mark].to_vec();
            for character in text.chars.chars() {
                text.offsets.extend(std::iter::repeat_n(written.len() as u32, character.len_utf8()));
                written.extend(text.encode(character.encode_utf8(&mut [0; 4]))?);
            }
            text.offsets.push(written.len() as u32);
            (written == bytes).then_some(())?;
        }
        Some(text)
    }

    pub fn encode(&self, text: &str) -> Option<Vec<u8>> {
        if self.encoding == UTF_16LE || self.encoding == UTF_16BE {
            let order = if self.encoding == UTF_16LE { u16::to_le_bytes } else { u16::to_be_bytes };
            return Some(text.encode_utf16().flat_map(order).collect());
        }
        let (bytes, _, is_lossy) = self.encoding.encode(text);
        (!is_lossy).then(|| bytes.into_owned())
    }

    pub fn byte_offset(&self, offset: usize) -> u32 {
        self.offsets.get(offset).copied().unwrap_or((self.mark + offset) as u32)
    }

    pub fn line(&self, offset: usize) -> u32 {
        self.line_starts.partition_point(|&start| start <= offset) as u32 + 1
    }
}
