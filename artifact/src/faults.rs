//! `faults.csv`: which tests find which faults.

use std::collections::BTreeSet;
use std::path::Path;

use crate::Result;
use crate::names::Numbering;
use crate::table::{self, Axis, Cell, Layout, Table};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Faults {
    pub faults: Vec<Fault>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Fault {
    pub name: String,
    /// Empty if no test of the whole suite finds it.
    pub found_by: BTreeSet<String>,
}

impl Faults {
    pub fn save(&self, path: &Path) -> Result<()> {
        let rows = self.faults.iter().flat_map(|fault| {
            let tests = fault.found_by.iter().map(String::as_str).chain(fault.found_by.is_empty().then_some(""));
            tests.map(|test| [Cell::Text(&fault.name), Cell::Text(test)])
        });
        table::save(path, ["fault", "test"], rows)
    }

    /// `is_test` tells which side of a matrix holds the tests.
    pub fn load(path: &Path, is_test: impl Fn(&str) -> bool) -> Result<Self> {
        let table = Table::open(path, Layout::Faults)?;
        let (mut faults, mut numbering) = (Vec::new(), Numbering::default());
        let mut add = |fault: &str, test: Option<&str>| {
            let index = numbering.index(&mut faults, fault, |name| Fault { name, found_by: BTreeSet::new() });
            faults[index].found_by.extend(test.map(str::to_owned));
        };
        if table.is_matrix {
            let matrix =
                table.matrix(&Axis { noun: "test", knows: &is_test }, &Axis { noun: "fault", knows: &|_| false })?;
            matrix.others.iter().for_each(|fault| add(fault, None));
            matrix.marks.iter().for_each(|&(test, fault)| add(&matrix.others[fault], Some(&matrix.tests[test])));
        } else {
            let (fault, test) = (table.column("fault")?, table.column("test")?);
            table.each_row(|row| {
                add(row.name(fault)?, row.optional_name(test)?);
                Ok(())
            })?;
        }
        Ok(Self { faults })
    }
}
