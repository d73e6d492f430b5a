use slicerank_artifact::faults::Faults;
use slicerank_artifact::suite::Suite;
use slicerank_artifact::wacc::Wacc;

use crate::{assert_refused, read};

/// As `f1: T1 T2; f2:`. Only `T1` is known to be a test.
fn faults(bytes: impl AsRef<[u8]>) -> Result<String, String> {
    let faults = read(bytes, |path| Faults::load(path, |name| name == "T1"))?.faults.into_iter();
    let lines = faults.map(|fault| fault.found_by.iter().fold(fault.name + ":", |line, test| line + " " + test));
    Ok(lines.collect::<Vec<_>>().join("; "))
}

fn seconds(text: &str) -> Result<Vec<f64>, String> {
    Ok(read(text, Suite::load)?.tests.iter().filter_map(|test| test.seconds).collect())
}

#[test]
fn a_list_reads_the_same_however_it_was_saved() {
    for text in [
        "fault,test\nf1,T1\nf1,T2\nf2,T2",
        "fault;test\r\nf1;T1\r\nf1;T2\r\nf2;T2\r\n",
        "test\tfault\rT1\tf1\rT2\tf1\rT2\tf2\r",
        " Fault ID , TEST CASE \n f1 , \"T1\"\nf1,\u{a0}T2\nf2,T2\n",
        "sep=;\nFaults, \"draft\n\n;;\n;fault;test;note\n;f1;T1;a, b\n;;\n\n;f1;T2\n;f2;T2;;;\n",
        "Tests\nfault,test\nf1,T1\n\u{feff}fault,test\nf1,T2\nf2,T2\n```\n\x1a",
    ] {
        assert_eq!(faults(text).as_deref(), Ok("f1: T1 T2; f2: T2"), "{text}");
    }
}

#[test]
fn encodings_are_told_apart() {
    let text = "fault,test\nf1,größe\n";
    let marked = format!("\u{feff}{text}");
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    for bytes in [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        marked.chars().flat_map(|character| u32::from(character).to_le_bytes()).collect(),
        b"fault,test\nf1,gr\xf6\xdfe\n".to_vec(),
    ] {
        assert_eq!(faults(bytes).as_deref(), Ok("f1: größe"));
    }
}

#[test]
fn a_matrix_reads_the_same_either_way_round() {
    for text in [
        ",T1,T2\nf0,,\nf1,X,x\nf2,,X\n",
        "Found, by test\n\nTests/faults;T1;;T2\nf0;0;;0\nf1;1;;1\nf2;0;;1\n",
        "test,f0,f1,f2\nT1,,X\nT2,,X,X\n",
        "\t\tf0\tf1\tf2\n\tT1\t\tX\t\n\tT2\t\tX\tX\n",
    ] {
        assert_eq!(faults(text).as_deref(), Ok("f0:; f1: T1 T2; f2: T2"), "{text}");
    }
    assert_eq!(faults("Fault,A,B\nf1,X,\n").as_deref(), Ok("f1: A"));
    assert_eq!(faults("Test case,f1,f2\nA,X,\n").as_deref(), Ok("f1: A; f2:"));
}

#[test]
fn a_doubtful_matrix_is_refused() {
    assert_refused(faults("\n,A,B\nf1,X,\n"), "input:2: the tests of this matrix could be its rows or its columns");
    assert_refused(faults(",T1,T2\nf1,X,\nTotal,2,0\n"), "input:3: `2` in column `T1` is not a mark");
    assert_refused(faults(",T1,T2\nf1,1,?\nf2,1,1\n"), "input:2: `?` in column `T2` is not a mark");
    assert_refused(faults(",T1,,T2\nf1,X,X,\n"), "input:2: `X` in column 3 has no name above it");
}

#[test]
fn a_doubtful_row_is_refused_with_its_line() {
    assert_refused(faults("fault,test\r\n\r\nf1,T1,T2\r\n"), "input:3: `T2` stands beyond the last column");
    assert_refused(faults("fault,test\rf1,T1\r,T2\r"), "input:3: the cell in column `fault` is empty");
    assert_refused(faults("fault,test\nf1,\"T1\nf2,T2\n"), "input:2: a quote is never closed");
    assert_refused(faults("fault,test\nf1,\"T1\nf2,T2\"\n"), "input:2: `T1` in column `test` runs over several lines");
    assert_refused(faults("fault,test\nf1,T1\nf2"), "input:3: the file is cut off");
    assert_refused(faults("fault,test,Test\n"), "input:1: columns 2 and 3 could both be `test`");
    assert_refused(read("test\nA\nB\nA\n", Suite::load), "input:4: A is listed twice");
    assert_refused(read("node,weight\na,3\na,2\n", Wacc::load), "input:3: node a has another weight");
    assert_refused(read("node,weight\na,4\n", Wacc::load), "input:2: `4` in column `weight` is not a weight");
    assert_refused(read("node;weight\na;2,5\n", Wacc::load), "input:2: `2,5` in column `weight` is not a plain whole");
}

#[test]
fn another_sort_of_file_is_named() {
    assert_refused(faults(" \n,,\n"), "input is empty");
    assert_refused(faults("f1,T1\nf2,T2\n"), "input has no header row");
    assert_refused(faults("node,weight\n1,3\n2,1\n"), "input is a table of weights, but a fault table is needed");
    assert_refused(faults("test\nT1\n"), "input is a test suite, but a fault table is needed");
    assert_refused(faults("PK\x03\x04"), "input is a workbook");
    assert_refused(read("fault,test\nf1,T1\n", Suite::load), "input is a fault table, but a test suite is needed");
    assert_refused(read("fault;test\nf1;T1\n", Suite::load), "input is a fault table, but a test suite is needed");
}

#[test]
fn the_decimal_mark_follows_the_rest_of_the_table() {
    assert_eq!(seconds("test;seconds\nA;1,250\nB;2\n"), Ok(vec![1.25, 2.0]));
    assert_eq!(seconds("test,seconds\nA,1.250\nB,1e-3\n"), Ok(vec![1.25, 0.001]));
    assert_eq!(seconds("test\tseconds\nA\t1,250\nB\t0,5\n"), Ok(vec![1.25, 0.5]));
    assert_eq!(seconds("test;seconds\nA;1.250\nB;0.5\n"), Ok(vec![1.25, 0.5]));
    assert_refused(
        seconds("test\tseconds\nA\t1,250\n"),
        "input:2: `1,250` in column `seconds` may be a fraction or thousands",
    );
    assert_refused(seconds("test;seconds\nA;0,5\nB;1.250\n"), "input:3: `1.250` in column `seconds` may be a fraction");
    assert_refused(seconds("test,seconds\nA,0,5\n"), "input:2: `5` stands beyond the last column");
    assert_refused(seconds("test,seconds\nA,NaN\n"), "input:2: `NaN` in column `seconds` is not a number");
}

#[test]
fn a_test_in_another_letter_case_is_the_known_one_unless_that_is_in_doubt() {
    let finders = |table: &str, tests: &[&str]| {
        let faults = read(table, |path| Faults::load_for(path, &tests.iter().copied().collect())).unwrap().faults;
        Vec::from_iter(faults[0].found_by.clone())
    };
    assert_eq!(finders("FAULT,P.A#ONE,P.A#TWO\nf,X,X\n", &["p.A#one"]), ["P.A#TWO", "p.A#one"]);
    assert_eq!(finders("fault,test\nf,ab\n", &["Ab", "aB"]), ["ab"]);
    assert_eq!(finders("fault,test\nf,ab\ng,Ab\n", &["Ab"]), ["ab"]);
}
