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
        let table = Table::open_any(path, &Layout::ALL, "give a file that one of slicerank's stages reads or writes")?;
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

    pub fn column(&self, name: &str) -> Option<usize> {
        self.header.iter().position(|title| is_title_of(title, name))
    }
}
