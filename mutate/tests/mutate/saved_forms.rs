//! Edits are to bytes, however the file is saved.

use slicerank_mutate::Operator;

use crate::{Project, only};

const SOURCE: &str = "class Größe { // é\n  boolean f(int ü) {\n    return \"ß\" != null\n      && ü > 0;\n  }\n  \
                      public String toString() {\n    return \"\";\n  }\n}\n";

#[test]
fn mutants_keep_the_encoding_and_the_line_ends() {
    let forms: [fn(&str) -> Vec<u8>; 7] = [
        |text| text.into(),
        |text| format!("\u{feff}{text}").into(),
        |text| text.replace('\n', "\r\n").into(),
        |text| text.replace('\n', "\r").into(),
        |text| text.chars().map(|character| character as u8).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    for save in forms {
        let project = Project::new(&[("A.java", save(SOURCE))]);
        let [connector] = &project.mutants(&only(Operator::Lcr))[..] else { panic!("one connector") };
        assert_eq!(connector.line, 4);
        assert_eq!(connector.apply(&save(SOURCE)).unwrap(), save(&SOURCE.replace("&&", "||")));

        let negated = project.mutants(&only(Operator::Uoi)).into_iter().find(|it| it.description == "ü -> (-ü)");
        assert_eq!(negated.unwrap().apply(&save(SOURCE)).unwrap(), save(&SOURCE.replace("ü >", "(-ü) >")));
    }
}

#[test]
fn deleting_a_method_keeps_the_lines_below_it() {
    for end in ["\n", "\r\n", "\r"] {
        let source = SOURCE.replace('\n', end);
        let deleted = &Project::new(&[("A.java", &source)]).mutants(&only(Operator::Iod))[0];
        let mutated = String::from_utf8(deleted.apply(source.as_bytes()).unwrap()).unwrap();
        let lines: Vec<_> = mutated.split(end).map(str::trim).skip(4).collect();
        assert_eq!(lines, ["}", "", "", "", "}", ""]);
    }
}

#[test]
fn a_member_with_an_escape_in_a_name_is_passed_over_with_a_warning() {
    let source =
        "class A {\n boolean f(boolean \\u0061) { return \\u0061 || a; }\n boolean g(boolean b) { return b && b; }\n}";
    let project = Project::new(&[("A.java", source)]);
    let roots = [project.folder.path().into()];
    let mutation = slicerank_mutate::mutate(&roots, &project.extraction.dictionary, &only(Operator::Lcr)).unwrap();
    assert_eq!(mutation.drawn.mutants.iter().map(|mutant| mutant.line).collect::<Vec<_>>(), [3]);
    assert!(mutation.warnings[0].starts_with("A.java:2: "), "{:?}", mutation.warnings);
}
