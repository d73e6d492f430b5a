//! CSV and XML.

use std::path::Path;

use artifact::covered::{NodeCoverage, Nodes};
use artifact::faults::Faults;
use artifact::suite::Suite;
use artifact::table::Sheet;
use artifact::wacc::Wacc;

use super::{Target, accepted, damage, samples};

const CSV: [&str; 20] = [
    ",",
    ";",
    "\t",
    "|",
    "\"",
    "'",
    "\r\n",
    ",,,\n",
    "X",
    "1",
    "0",
    "1,250",
    "-1",
    "1e999",
    "99999999999",
    "test",
    "node",
    "fault",
    "seconds",
    "\u{200b}",
];
const XML: [&str; 16] = [
    "<",
    ">",
    "/>",
    "\"",
    "&amp;",
    "&#0;",
    "&#xD800;",
    "&x;",
    "<![CDATA[",
    "<!--",
    "<unit>",
    "</unit>",
    "<escape char=\"0x\"/>",
    "|",
    "]/[",
    "99999999999",
];

#[test]
#[ignore = "fuzzing"]
fn tables() {
    let mut samples = samples("data/paper", ".csv");
    let others = [
        "Title\n\nTest;File;Line;Seconds\na;p/A.java;3;0,5\n\"b;c\";p/A.java;4;1,2500\nd;;;\n",
        "fault,T1,T2,T3\nf1,X,,X\nf2,,X,\n",
        ",test,1,2,,3\n,T1,1,0,,1\n,T2,0,0,,1\n",
        "suite,tests,faults,missed,apfd,apfdc,apnc\npaper,3,2,0,0.5,0.25,\n",
        "selection,strategy,test,seconds_to_order\nsafe,impact,,0.1\nsafe,impact,a,\n",
    ];
    samples.extend(others.map(Vec::from));
    let is_test = |name: &str| name.starts_with('T');
    Target { file: "table/case.csv", samples, cases: 1000 }.fuzz(
        |sample, random| damage::text(sample, random, &CSV),
        |path| {
            // What we write of a table that we accept must read as the same table.
            let copy = &path.with_file_name("copy.csv");
            if let Some(faults) = accepted(path, Faults::load(path, is_test)) {
                faults.save(copy).unwrap();
                assert_eq!(Faults::load(copy, is_test).unwrap(), faults);
            }
            accepted(path, NodeCoverage::load(path, Nodes::Named, is_test));
            accepted(path, Wacc::load(path));
            accepted(path, Suite::load(path));
            accepted(path, artifact::orders::load(path));
            accepted(path, Sheet::load(path)).is_some()
        },
    );
}

fn xml(target: Target, read: impl Fn(&Path) -> bool) {
    target.fuzz(|sample, random| damage::text(sample, random, &XML), read);
}

#[test]
#[ignore = "fuzzing"]
fn jacoco_reports() {
    let samples = samples("artifact/tests/artifact/jacoco", ".xml");
    xml(Target { file: "jacoco/case.xml", samples, cases: 1000 }, |path| {
        accepted(path, Sheet::load(path.parent().unwrap())).is_some()
    });
}

#[test]
#[ignore = "fuzzing"]
fn pit_reports() {
    let samples = samples("artifact/tests/artifact/pit", ".xml");
    xml(Target { file: "pit/case.xml", samples, cases: 1000 }, |path| {
        accepted(path, Faults::load(path, |_| false)).is_some()
    });
}

#[test]
#[ignore = "fuzzing"]
fn srcml() {
    let samples = samples("extract/tests/extract/srcml", ".xml");
    xml(Target { file: "srcml/case.xml", samples, cases: 500 }, |path| {
        accepted(path, extract::extract(&[path.into()], &extract::Options::default())).is_some()
    });
}
