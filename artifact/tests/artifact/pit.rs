//! The two files in `pit/` are as PIT 1.22.1 wrote them for a small class of ours, `toll.Toll`: one through the JUnit
//! Platform, and one through JUnit 4 alone. The cases of `OldTest#price` have a `|` in their names.

use slicerank_artifact::faults::Faults;

use crate::read;

const PLATFORM: &str = include_str!("pit/platform.xml");

/// A line for each fault, without the package.
fn faults(xml: impl Into<Vec<u8>>) -> Result<Vec<String>, String> {
    let Faults { faults } = read(xml.into(), |path| Faults::load(path, |_| false))?;
    let lines = faults.into_iter().map(|fault| format!("{}: {}", fault.name, Vec::from_iter(fault.found_by).join(" ")));
    Ok(lines.map(|line| line.replace("toll.", "")).collect())
}

#[test]
fn each_kind_of_test_on_the_platform_gets_our_name_and_a_time_out_is_left_out() {
    let faults = faults(PLATFORM).unwrap();
    assert_eq!(faults[0], "Toll.lanes:5 PrimitiveReturnsMutator: PlainTest SetUpTest");
    assert_eq!(faults[1], "Toll.price:3 MathMutator: JupiterTest#car JupiterTest#lorry OldTest#price");
    assert_eq!(faults[6], "Toll.refund:4 MathMutator: JupiterTest#made JupiterTest$Refunds#half PlainTest#refund");
    assert_eq!(faults[8..], ["Toll.unused:6 PrimitiveReturnsMutator: "]);
}

#[test]
fn junit_4_names_a_method_or_a_whole_class() {
    let faults = faults(include_str!("pit/junit4.xml")).unwrap();
    assert_eq!(
        faults[..2],
        ["Toll.lanes:5 PrimitiveReturnsMutator: PlainTest", "Toll.price:3 MathMutator: OldTest#price"]
    );
}

#[test]
fn encoding_and_layout_do_not_matter() {
    let indented = PLATFORM.replace("><", ">\r\n  <").replace("UTF-8", "UTF-16");
    let bytes: Vec<u8> = format!("\u{feff}{indented}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(faults(bytes), faults(PLATFORM));
}

#[test]
fn a_report_that_would_mislead_is_refused() {
    for (xml, cause) in [
        (PLATFORM.replace("killingTests>", "killingTest>"), ":3: only one test is named for a mutant"),
        (PLATFORM.replace("</mutations>", ""), "the file is cut off"),
        (PLATFORM.replace("'SURVIVED'", "'MAIMED'"), "`MAIMED` is no status"),
        (PLATFORM.replace("car()]</killingTests>", "car(</killingTests>"), "[method:car(` is no name of a test"),
        ("<?xml version='1.0'?><coverage/>".into(), "the outermost element is <coverage>"),
    ] {
        let error = faults(xml).unwrap_err();
        assert!(error.contains(cause) && error.contains("-DfullMutationMatrix=true"), "{error}");
    }
}
