//! CSV, or a report of PIT or JaCoCo, as a table.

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
    let cell = |value: &Value| match *value {
        Value::Empty => serde_json::Value::Null,
        Value::Text(ref text) => text.as_str().into(),
        Value::Whole(number) => number.into(),
        Value::Decimal(number) => number.into(),
    };
    let columns: Vec<&str> = sheet.header.iter().map(String::as_str).collect();
    let rows = move || sheet.rows.iter().filter(is_shown).map(move |row| row.iter().map(cell).collect());
    let section = Section::new("rows", &columns, rows);
    if narrowing.is_to_a_place() && section.is_empty() { Err(narrowing.matches_nothing()) } else { Ok(section) }
}
