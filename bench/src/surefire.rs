//! The verdicts of `mvn test`, from Surefire's reports.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::files;
use crate::verdicts::{Verdict, Verdicts};

pub const REPORTS: &str = "target/surefire-reports";

pub fn verdicts(project: &Path) -> Result<Verdicts> {
    let mut verdicts = Verdicts::default();
    for report in files::below(&project.join(REPORTS), "xml")? {
        let xml = fs::read(&report)?;
        read(&String::from_utf8_lossy(&xml), &mut verdicts).with_context(|| report.display().to_string())?;
    }
    Ok(verdicts)
}

fn read(xml: &str, verdicts: &mut Verdicts) -> Result<()> {
    let mut reader = Reader::from_str(xml);
    reader.config_mut().expand_empty_elements = true;
    let (mut test, mut verdict) = (String::new(), Verdict::Passed);
    loop {
        match reader.read_event()? {
            Event::Start(tag) => match tag.name().as_ref() {
                "testcase" => (test, verdict) = (name(&tag)?, Verdict::Passed),
                "failure" | "error" => verdict = Verdict::Failed,
                "skipped" => verdict = Verdict::Skipped,
                _ => {}
            },
            Event::End(tag) if tag.name().as_ref() == "testcase" => verdicts.add(&test, verdict),
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}

fn name(case: &BytesStart) -> Result<String> {
    let attribute = |key: &str| -> Result<String> {
        let attribute = case.try_get_attribute(key)?.with_context(|| format!("a test case has no {key}"))?;
        Ok(attribute.normalized_value(XmlVersion::Implicit1_0)?.into_owned())
    };
    let method = attribute("name")?;
    Ok(format!("{}#{}", attribute("classname")?, method.split(['(', '[', '{']).next().unwrap_or_default()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_cases_of_a_test_share_its_name() {
        let xml = r#"<testsuite>
            <testcase name="a(int)[1]" classname="p.T"><error/></testcase><testcase name="a(int)[2]" classname="p.T"/>
            <testcase name="b" classname="p.T"><skipped/></testcase><testcase name="c" classname="p.T$N"/>
        </testsuite>"#;
        let mut verdicts = Verdicts::default();
        read(xml, &mut verdicts).unwrap();
        let expected = [("p.T#a", Verdict::Failed), ("p.T#b", Verdict::Skipped), ("p.T$N#c", Verdict::Passed)];
        assert_eq!(verdicts.0, expected.map(|(test, verdict)| (test.to_owned(), verdict)).into());
    }
}
