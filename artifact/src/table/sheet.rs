//! Any CSV artifact, for showing.

use std::path::Path;

use super::layout::{Layout, is_title_of};
use super::read::{Column, Table};
use crate::Result;

/// The columns of our own formats that hold numbers.
const NUMERIC: &str = "line raw_acc acc weight priority critical moderate weak total seconds tests faults missed apfd \
                       apfdc apnc unfound first_failure_position first_failure_seconds position found";

pub struct Sheet {
    pub header: Vec<String>,
    pub rows: Vec<Vec<Value>>,
}

#[derive(Debug, PartialEq)]
pub enum Value {
    Empty,
    Text(String),
    Number(f64),
}

impl Sheet {
    pub fn load(path: &Path) -> Result<Self> {
        let table =
            match Table::open_any(path, &Layout::ALL, "give a file that one of slicerank's stages reads or writes") {
                Ok(table) => table,
                Err(error) => return Self::of_results(path).ok_or(error),
            };
        let header = table.header.cells[..table.header.width()].to_vec();
        let is_numeric = |title: &String| !table.is_matrix && NUMERIC.split(' ').any(|name| is_title_of(title, name));
        let numeric: Vec<bool> = header.iter().map(is_numeric).collect();
        let mut decimals = super::Decimals::of(&table);
        let mut rows = Vec::new();
        table.each_row(|row| {
            let value = |(index, &is_numeric): (usize, &bool)| {
                let number = decimals.read(row, is_numeric.then_some(Column(index)));
                match (number, row.text(Column(index))) {
                    (Ok(Some(number)), _) => Value::Number(number),
                    (_, "") => Value::Empty,
                    (_, text) => Value::Text(text.to_owned()),
                }
            };
            rows.push(numeric.iter().enumerate().map(value).collect());
            Ok(())
        })?;
        decimals.finish()?;
        Ok(Self { header, rows })
    }

    /// A table that no stage reads back, such as a study's summary, just as it was written.
    fn of_results(path: &Path) -> Option<Self> {
        let mut reader = csv::Reader::from_path(path).ok()?;
        let header: Vec<String> = reader.headers().ok()?.iter().map(String::from).collect();
        let is_ours =
            |title: &String| title.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'_' | b'-'));
        let records: Vec<_> = reader.records().collect::<csv::Result<_>>().ok()?;
        let number = |cell: &str| cell.parse::<f64>().ok().filter(|number| number.is_finite());
        let is_numeric = |column| records.iter().all(|row| row[column].is_empty() || number(&row[column]).is_some());
        let numeric: Vec<bool> = (0..header.len()).map(is_numeric).collect();
        let value = |(cell, &is_numeric): (&str, &bool)| match number(cell) {
            Some(number) if is_numeric => Value::Number(number),
            _ if cell.is_empty() => Value::Empty,
            _ => Value::Text(super::cell::unguard(cell).to_owned()),
        };
        let rows = records.iter().map(|row| row.iter().zip(&numeric).map(value).collect()).collect();
        (header.len() > 1 && header.iter().all(is_ours)).then_some(Self { header, rows })
    }

    pub fn column(&self, name: &str) -> Option<usize> {
        self.header.iter().position(|title| is_title_of(title, name))
    }
}
