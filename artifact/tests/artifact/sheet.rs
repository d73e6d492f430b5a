use slicerank_artifact::table::{Sheet, Value};

use crate::{assert_refused, read};

/// As `a b | "text" 1 0.5 _`.
fn shown(bytes: impl AsRef<[u8]>) -> Result<String, String> {
    let Sheet { header, rows } = read(bytes, Sheet::load)?;
    let cell = |value: &Value| match value {
        Value::Empty => "_".to_owned(),
        Value::Text(text) => format!("{text:?}"),
        Value::Whole(number) => number.to_string(),
        Value::Decimal(number) => format!("{number:?}"),
    };
    let rows = rows.iter().map(|row| Vec::from_iter(row.iter().map(cell)).join(" "));
    Ok(rows.fold(header.join(" "), |all, row| format!("{all} | {row}")))
}

#[test]
fn a_table_of_results_reads_the_same_however_it_was_saved() {
    for text in [
        "subject,mean_gain,changes\ncli,-0.25,-30\ntest,,4\n",
        "\u{feff}Subject;Mean gain;CHANGES\r\ncli;-0,25;-30\r\ntest;;4,0\r\n",
        "Results, second try\n\n\tsubject\tmean_gain\tchanges\t\n\tcli\t-0.25\t-30\n\n\ttest\t\t4\n",
    ] {
        let expected = r#"subject mean_gain changes | "cli" -0.25 -30 | "test" _ 4"#;
        assert_eq!(shown(text).as_deref(), Ok(expected), "{text}");
    }
}

#[test]
fn the_cells_of_a_column_decide_its_sort_but_names_stay_text() {
    assert_eq!(shown("subject,tests,classes\n7,584,105\n").unwrap(), r#"subject tests classes | "7" 584 105"#);
    assert_eq!(shown("subject,gain\ncli,\ncsv,4\n").unwrap(), r#"subject gain | "cli" _ | "csv" 4"#);
    assert_eq!(shown("test,seconds\n007,1\n1e3,n/a\n").unwrap(), r#"test seconds | "007" "1" | "1e3" "n/a""#);
    assert_eq!(shown("test,id\na,9007199254740993\n").unwrap(), r#"test id | "a" "9007199254740993""#);
}

#[test]
fn every_column_gets_a_title_of_its_own() {
    assert_eq!(shown("test,note,,note\na,b,c,d\n").unwrap(), r#"test note column_3 note_4 | "a" "b" "c" "d""#);
    assert_eq!(shown(",T1,T2\nf1,X,\n").unwrap(), r#"column_1 T1 T2 | "f1" "X" _"#);
}

#[test]
fn what_is_doubtful_or_no_table_is_refused() {
    assert_refused(shown("subject\tgain\ncli\t-1,250\n"), "input:2: `-1,250` in column `gain` may be a fraction");
    assert_refused(shown("f1,t1\nf2,t2\n"), "input has no header row");
    assert_refused(shown("package p;\nclass A { int a, b; }\n"), "input has no header row");
    assert_refused(shown("<?xml version='1.0'?><unit/>"), "input is XML, but not PIT's");
}
