//! srcML is markup around the source, so taking the tags out gives the Java text back.

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

pub struct Unit {
    pub path: Option<String>,
    pub text: String,
}

/// The Java files in a single unit or an archive of units, or what is wrong with the document.
pub fn units(xml: &str) -> Result<Vec<Unit>, String> {
    let mut reader = Reader::from_str(xml);
    read(&mut reader).map_err(|problem| {
        let read = xml.as_bytes().get(..reader.buffer_position() as usize).unwrap_or(xml.as_bytes());
        format!("is not srcML: line {}: {problem}", memchr::memchr_iter(b'\n', read).count() + 1)
    })
}

fn read(reader: &mut Reader<&[u8]>) -> Result<Vec<Unit>, Box<dyn std::error::Error>> {
    reader.config_mut().expand_empty_elements = true;
    let mut units = Vec::new();
    // The innermost unit, if it is Java. An archive's outer unit is dropped when an inner one starts.
    let mut open: Option<Unit> = None;
    let (mut depth, mut has_root) = (0usize, false);
    loop {
        let mut write = |text: &str| open.iter_mut().for_each(|unit| unit.text.push_str(text));
        match reader.read_event()? {
            Event::Start(tag) => {
                match tag.local_name().as_ref() {
                    "unit" => open = start_unit(&tag)?,
                    _ if depth == 0 => return Err("the outermost element is not <unit>".into()),
                    "escape" => {
                        let code = attribute(&tag, "char")?.unwrap_or_default();
                        write(&char::from(u8::from_str_radix(code.trim_start_matches("0x"), 16)?).to_string());
                    }
                    _ => {}
                }
                (depth, has_root) = (depth + 1, true);
            }
            Event::End(tag) => {
                depth = depth.saturating_sub(1);
                units.extend(open.take_if(|_| tag.local_name().as_ref() == "unit"));
            }
            Event::Text(text) => write(&text.into_inner()),
            Event::CData(text) => write(&text.into_inner()),
            Event::GeneralRef(reference) => match reference.resolve_char_ref()? {
                Some(character) => write(&character.to_string()),
                None => write(quick_xml::escape::resolve_xml_entity(&reference).ok_or("an unknown entity")?),
            },
            Event::Eof if depth > 0 => return Err("it is cut off".into()),
            Event::Eof if !has_root => return Err("it has no <unit>".into()),
            Event::Eof => return Ok(units),
            _ => {}
        }
    }
}

fn start_unit(tag: &BytesStart) -> quick_xml::Result<Option<Unit>> {
    let is_java = attribute(tag, "language")?.is_none_or(|language| language.eq_ignore_ascii_case("java"));
    let path = attribute(tag, "filename")?.map(|path| path.replace('\\', "/").trim_start_matches("./").to_owned());
    Ok(is_java.then_some(Unit { path, text: String::new() }))
}

fn attribute(tag: &BytesStart, name: &str) -> quick_xml::Result<Option<String>> {
    tag.try_get_attribute(name)?
        .map(|found| Ok(found.normalized_value(XmlVersion::Explicit1_0)?.into_owned()))
        .transpose()
}
