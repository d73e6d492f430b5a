//! What a test must have done for a change to affect it, in words that can follow "It" or "a test that".

use artifact::asg::OldLines;
use artifact::changes::{ChangeSet, Touch};

/// Of the alternatives in one condition.
const SHOWN: usize = 4;

pub struct Conditions<'a>(pub &'a ChangeSet);

impl Conditions<'_> {
    /// `None` if no test can meet it.
    pub fn all(&self, touch: &Touch) -> Option<String> {
        let lines = |lines: &OldLines| match (&self.0.old_files[lines.file].path, lines.first, lines.last) {
            (path, _, u32::MAX) => path.clone(),
            (path, first, last) if first == last => format!("{path}:{first}"),
            (path, first, last) => format!("{path}:{first}-{last}"),
        };
        Some(match touch {
            Touch::Ran(spans) => format!("ran {}", either(spans.iter().map(lines))?),
            Touch::Used(class) => format!("used or looked for the class {class}"),
            Touch::Reflected(classes) => format!("reflected on {}", either(classes.iter().cloned())?),
            Touch::AnyoneReflected(classes) => {
                format!("may share what a library saw by reflection on {}", either(classes.iter().cloned())?)
            }
            Touch::Opened(path) => format!("opened or looked for {path}"),
            Touch::Listed(folder) if folder.is_empty() => "listed any folder".to_owned(),
            Touch::Listed(folder) => format!("listed the folder {folder}"),
            Touch::IsTest(test) => format!("is the test {test}"),
            Touch::IsTestOf(class) => format!("is a test of {class}"),
            Touch::Any(parts) => either(alternatives(parts).into_iter().filter_map(|part| self.all(part)))?,
            Touch::All(parts) => both(parts.iter().map(|part| self.all(part)).collect::<Option<_>>()?),
            Touch::Leftover { reader, .. } => self.all(reader)?,
            Touch::Not(part) => {
                self.all(part).map_or_else(|| both(Vec::new()), |part| format!("is not one that {part}"))
            }
        })
    }

    /// Just the part that a test meets. `None` where that takes nothing.
    pub fn met(&self, touch: &Touch, meets: &dyn Fn(&Touch) -> bool) -> Option<String> {
        match touch {
            Touch::Ran(spans) => self.all(&spans.iter().map(|&span| Touch::Ran(vec![span])).find(meets)?),
            Touch::Reflected(classes) => {
                self.all(&classes.iter().map(|class| Touch::Reflected(vec![class.clone()])).find(meets)?)
            }
            Touch::Any(parts) => self.met(parts.iter().find(|part| meets(part))?, meets),
            Touch::All(parts) => {
                let met: Vec<_> = parts.iter().filter_map(|part| self.met(part, meets)).collect();
                (!met.is_empty()).then(|| both(met))
            }
            Touch::Leftover { reader, .. } => self.met(reader, meets),
            Touch::Not(_) => None,
            _ => self.all(touch),
        }
    }
}

fn alternatives(parts: &[Touch]) -> Vec<&Touch> {
    parts.iter().flat_map(|part| if let Touch::Any(inner) = part { alternatives(inner) } else { vec![part] }).collect()
}

fn either(mut items: impl Iterator<Item = String>) -> Option<String> {
    let mut shown: Vec<_> = items.by_ref().take(SHOWN).collect();
    shown.extend(Some(items.count()).filter(|&more| more > 0).map(|more| format!("{more} more of the like")));
    (!shown.is_empty()).then(|| shown.join(", or "))
}

fn both(parts: Vec<String>) -> String {
    let grouped = |part: &String| if part.contains(", or ") { format!("({part})") } else { part.clone() };
    if parts.is_empty() { "ran at all".to_owned() } else { Vec::from_iter(parts.iter().map(grouped)).join(" and ") }
}
