//! CSV as we write it, and as people and spreadsheets save it. Every CSV artifact goes through this module.
//!
//! Invariant: what can be read in two ways is refused with its file, line and cause.

mod cell;
mod decode;
mod layout;
mod matrix;
mod number;
mod read;
mod sheet;
mod write;

pub(crate) use layout::Layout;
pub(crate) use matrix::Axis;
pub(crate) use number::{Decimals, whole};
pub(crate) use read::Table;
pub use sheet::{Sheet, Value};
pub(crate) use write::{Cell, save, write};
