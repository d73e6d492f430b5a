//! A CSV artifact as a table.

use artifact::Result;
use artifact::table::{Sheet, Value};

use super::narrowing::Narrowing;
use super::section::Section;

pub fn section<'a>(sheet: &'a Sheet, narrowing: &'a Narrowing) -> Result<Section<'a>> {
    let (file, test) = (sheet.column("file"), sheet.column("test"));
    narrowing.allow_only(&[file.map_or("", |_| "--file"), test.map_or("", |_| "--method")])?;
    let is_shown = move |row: &&Vec<Value>| {
        let text = |column: Option<usize>| match column.map(|column| &row[column]) {
            Some(Value::Text(text)) => text,
            _ => "",
        };
        narrowing.admits_file(text(file)) && narrowing.admits_method(text(test))
    };
    let has_fraction = |column: usize| {
        sheet.rows.iter().any(|row| matches!(row[column], Value::Number(number) if number != number as u64 as f64))
    };
    let fractional: Vec<bool> = (0..sheet.header.len()).map(has_fraction).collect();
    let cell = |(value, &is_fractional): (&Value, &bool)| match *value {
        Value::Empty => serde_json::Value::Null,
        Value::Text(ref text) => text.as_str().into(),
        Value::Number(number) if is_fractional => number.into(),
        Value::Number(number) => (number as u64).into(),
    };
    let columns: Vec<&str> = sheet.header.iter().map(String::as_str).collect();
    let section = Section::new("rows", &columns, move || {
        let fractional = fractional.clone();
        sheet.rows.iter().filter(is_shown).map(move |row| row.iter().zip(&fractional).map(cell).collect())
    });
    if narrowing.is_to_a_place() && section.is_empty() { Err(narrowing.matches_nothing()) } else { Ok(section) }
}
