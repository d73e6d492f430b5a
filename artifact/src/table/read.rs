//! Finds a table's delimiter and header, and walks its rows.

use std::fmt::Display;
use std::fs;
use std::io::{self, Read};
use std::ops::Range;
use std::path::{Path, PathBuf};

use csv::StringRecord;

use super::layout::{self, Layout};
use super::{cell, decode, matrix, number};
use crate::binary::Kind;
use crate::{Error, Result};

const DELIMITERS: [u8; 4] = [b',', b';', b'\t', b'|'];
/// How many lines that are not blank are searched for the header.
const HEAD_LINES: usize = 200;
/// Follows the text as a last row. The CSV parser lets an open quote swallow all the rest, and then this too.
const END: &str = "\0";

pub struct Table {
    path: PathBuf,
    text: String,
    pub(super) header: Line,
    pub is_matrix: bool,
}

/// One of the first lines, split at one of the possible delimiters.
#[derive(Clone)]
pub(super) struct Line {
    pub cells: Vec<String>,
    pub delimiter: u8,
    pub span: Range<usize>,
}

#[derive(Clone, Copy)]
pub struct Column(pub(super) usize);

impl Table {
    pub fn open(path: &Path, wanted: Layout) -> Result<Self> {
        Self::of_text(path, Self::text(path, wanted.description(), wanted.remedy())?, &[wanted], wanted.remedy())
    }

    /// Also a table that no stage reads back, such as a study's summary.
    pub(super) fn of_any_layout(path: &Path, text: String, remedy: &str) -> Result<Self> {
        let plain = DELIMITERS.into_iter().filter_map(|delimiter| header_above_numbers(head(&text, delimiter)));
        let plain = plain.min_by_key(|line| line.span.start);
        match (Self::of_text(path, text.clone(), &Layout::ALL, remedy), plain) {
            (Ok(known), Some(header)) if known.header.span.start <= header.span.start => Ok(known),
            (_, Some(header)) => Ok(Self { path: path.to_owned(), text, header, is_matrix: false }),
            (known, None) => known,
        }
    }

    /// The decoded file, for a reader that takes another format too.
    pub fn text(path: &Path, wanted: &str, remedy: &str) -> Result<String> {
        let refuse = |problem: &str| Error::new(format_args!("{} {problem}", path.display()), remedy);
        let bytes = fs::read(path).map_err(|cause| match cause.kind() {
            io::ErrorKind::NotFound => refuse("does not exist"),
            _ => Error::reading(path, cause),
        })?;
        if let Some(kind) = Kind::of_bytes(&bytes) {
            return Err(refuse(&format!("is {}, but {wanted} is needed here", kind.description())));
        }
        decode::text(path, bytes).map_err(refuse)
    }

    pub fn of_text(path: &Path, text: String, wanted: &[Layout], remedy: &str) -> Result<Self> {
        let refuse = |problem: &str| Error::new(format_args!("{} {problem}", path.display()), remedy);
        let misplaced = |found: &str| refuse(&format!("is {found}, but {} is needed here", wanted[0].description()));
        let heads = DELIMITERS.map(|delimiter| head(&text, delimiter));
        if heads[0].is_empty() {
            return Err(refuse("is empty"));
        }
        let announcing = |layouts: &[Layout]| {
            let fitting = layouts.iter().flat_map(|&layout| {
                heads.iter().flatten().filter(move |line| layout.fits(&line.cells)).map(move |line| (line, layout))
            });
            // A title such as "Tests" can pass for a header, but then a wider one follows.
            fitting.min_by_key(|(line, _)| (line.filled() == 1, line.span.start))
        };
        let (header, is_matrix) = match (announcing(wanted), announcing(&Layout::ALL)) {
            (Some((line, _)), Some((widest, _))) if line.span == widest.span => (line, false),
            (_, Some((_, other))) if other != Layout::Suite => return Err(misplaced(other.description())),
            (_, other) => {
                let matrices = heads.iter().filter(|_| wanted.iter().any(|layout| layout.may_be_matrix()));
                let header = matrices.filter_map(|head| matrix::header(head)).max_by_key(|line| line.filled());
                let absent = || match other {
                    Some((line, layout)) if line.filled() == 1 || layout::is_title_of(&line.cells[0], "priority") => {
                        misplaced(layout.description())
                    }
                    _ => refuse("has no header row that names the columns needed"),
                };
                (header.ok_or_else(absent)?, true)
            }
        };
        Ok(Self { path: path.to_owned(), header: header.clone(), text, is_matrix })
    }

    pub fn optional(&self, name: &str) -> Result<Option<Column>> {
        let titled = |fits: &dyn Fn(&str) -> bool| -> Vec<usize> {
            (0..self.header.cells.len()).filter(|&index| fits(&self.header.cells[index])).collect()
        };
        let exact = titled(&|title| layout::letters(title) == layout::letters(name));
        match (if exact.is_empty() { titled(&|title| layout::is_title_of(title, name)) } else { exact })[..] {
            [] => Ok(None),
            [index] => Ok(Some(Column(index))),
            [first, second, ..] => Err(self.header_error(
                format_args!("columns {} and {} could both be `{name}`", first + 1, second + 1),
                "rename or delete one",
            )),
        }
    }

    pub fn column(&self, name: &str) -> Result<Column> {
        self.optional(name)?.ok_or_else(|| self.header_error(format_args!("no column `{name}`"), "add it"))
    }

    /// Visits each row that is neither empty nor a repeat of the header.
    pub fn each_row(&self, mut visit: impl FnMut(&Row) -> Result<()>) -> Result<()> {
        let start = self.header.span.end;
        let body = self.text.as_bytes()[start..].chain(&b"\n"[..]).chain(END.as_bytes());
        let mut reader = parser(self.header.delimiter).from_reader(body);
        let mut record = StringRecord::new();
        while reader.read_record(&mut record).map_err(|cause| Error::reading(&self.path, cause))? {
            if record.as_slice() == END {
                break;
            }
            let at = start + record.position().map_or(0, |position| position.byte() as usize);
            let row = Row { table: self, record: &record, at };
            if record.as_slice().ends_with(END) {
                return Err(row.error(
                    "a quote is never closed, so the file may be cut off",
                    "close it, or write the file again",
                ));
            }
            let lacks_line_end = start + reader.position().byte() as usize > self.text.len();
            // A table that was copied from Markdown ends in a fence.
            if row.cells().all(|cell| cell.is_empty() || cell == "```") || row.cells().eq(&self.header.cells) {
                continue;
            }
            let columns = self.header.width();
            if lacks_line_end && record.len() < columns {
                let problem = format_args!("the file is cut off: its last row has {} of {columns} cells", record.len());
                return Err(row.error(problem, "write it again"));
            }
            if let Some(extra) = row.cells().skip(columns).find(|cell| !cell.is_empty()) {
                let remedy = "name the column, or put quotes around a cell that holds the delimiter";
                return Err(row.error(format_args!("`{extra}` stands beyond the last column"), remedy));
            }
            visit(&row)?;
        }
        Ok(())
    }

    pub fn header_error(&self, problem: impl Display, remedy: impl Display) -> Error {
        self.error_at(self.header.span.start, problem, remedy)
    }

    pub(super) fn error_at(&self, at: usize, problem: impl Display, remedy: impl Display) -> Error {
        Error::new(format_args!("{}: {problem}", self.place(at)), remedy)
    }

    /// `file:line` of the first text from the offset on.
    fn place(&self, at: usize) -> String {
        let rest = self.text.get(at..).unwrap_or_default().trim_start_matches(['\r', '\n']);
        let before = &self.text[..self.text.len() - rest.len()];
        let line = 1 + before.matches(['\r', '\n']).count() - before.matches("\r\n").count();
        format!("{}:{line}", self.path.display())
    }
}

fn parser(delimiter: u8) -> csv::ReaderBuilder {
    let mut parser = csv::ReaderBuilder::new();
    parser.delimiter(delimiter).has_headers(false).flexible(true);
    parser
}

/// Each line is parsed by itself, so that a stray quote in a title does no harm.
fn head(text: &str, delimiter: u8) -> Vec<Line> {
    let mut parser = parser(delimiter);
    parser.buffer_capacity(256);
    let mut end = 0;
    let lines = text.split_inclusive(['\r', '\n']).filter_map(|line| {
        let span = end..end + line.len();
        end = span.end;
        let line = Some(line.trim_end_matches(['\r', '\n'])).filter(|line| !cell::trim(line).is_empty())?;
        let record = parser.from_reader(line.as_bytes()).into_records().next()?.ok()?;
        Some(Line { cells: record.iter().map(|cell| content(cell).to_owned()).collect(), delimiter, span })
    });
    lines.filter(|line| line.filled() > 0).take(HEAD_LINES).collect()
}

/// The first line of several words that has a row with a number below it. Unless it is the very first and in lower
/// case, as ours are, that row must be the next.
fn header_above_numbers(mut head: Vec<Line>) -> Option<Line> {
    let is_word = |cell: &String| {
        cell.chars().next().is_none_or(char::is_alphabetic)
            && cell.chars().all(|character| character.is_alphanumeric() || "_- ".contains(character))
    };
    let is_header = |&index: &usize| {
        let (line, rows) = (&head[index], &head[index + 1..]);
        let is_ours = index == 0 && !line.cells.concat().contains(|it: char| it.is_uppercase() || it == ' ');
        let is_row =
            |row: &Line| row.width() <= line.width() && row.cells.iter().any(|cell| number::decimal(cell).is_some());
        let has_rows =
            if is_ours { rows.is_empty() || rows.iter().any(is_row) } else { rows.first().is_some_and(is_row) };
        line.filled() > 1 && line.cells.iter().all(is_word) && has_rows
    };
    (0..head.len()).find(is_header).map(|index| head.swap_remove(index))
}

fn content(cell: &str) -> &str {
    let trimmed = cell::trim(cell);
    // The parser takes quotes for text when a space stands before them, as in `f1, "T1"`.
    let unquoted = trimmed.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).filter(|_| !cell.starts_with('"'));
    cell::unguard(unquoted.unwrap_or(trimmed))
}

impl Line {
    pub fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }

    /// Without empty cells at the end.
    pub fn width(&self) -> usize {
        self.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
    }
}

pub struct Row<'a> {
    table: &'a Table,
    record: &'a StringRecord,
    pub(super) at: usize,
}

impl Row<'_> {
    fn cells(&self) -> impl Iterator<Item = &str> {
        self.record.iter().map(content)
    }

    /// Empty if the table lacks the column, or the row the cell.
    pub fn text(&self, column: impl Into<Option<Column>>) -> &str {
        column.into().and_then(|Column(index)| self.record.get(index)).map_or("", content)
    }

    /// The name of a test, node, fault or file, if the cell holds one.
    pub fn optional_name(&self, column: Column) -> Result<Option<&str>> {
        let name = self.text(column);
        if name.contains(['\r', '\n']) {
            return Err(self.cell_error(column, "runs over several lines", "look for a stray quote"));
        }
        Ok(Some(name).filter(|name| !name.is_empty()))
    }

    pub fn name(&self, column: Column) -> Result<&str> {
        self.optional_name(column)?.ok_or_else(|| self.cell_error(column, "is empty", "fill it in, or delete the row"))
    }

    pub fn whole(&self, column: impl Into<Option<Column>>) -> Result<Option<u64>> {
        let Some(column) = column.into().filter(|&column| !self.text(column).is_empty()) else { return Ok(None) };
        let refuse = || self.cell_error(column, "is not a plain whole number", "write it in digits alone");
        number::whole(self.text(column)).map(Some).ok_or_else(refuse)
    }

    pub fn place(&self) -> String {
        self.table.place(self.at)
    }

    pub fn error(&self, problem: impl Display, remedy: impl Display) -> Error {
        self.table.error_at(self.at, problem, remedy)
    }

    pub fn cell_error(&self, column: Column, problem: &str, remedy: &str) -> Error {
        let cell = match self.text(column).lines().next() {
            Some(text) => format!("`{text}`"),
            None => "the cell".to_owned(),
        };
        match self.table.header.cells[column.0].as_str() {
            "" => self.error(format_args!("{cell} in column {} {problem}", column.0 + 1), remedy),
            title => self.error(format_args!("{cell} in column `{title}` {problem}"), remedy),
        }
    }
}
