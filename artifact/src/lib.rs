//! The type of every file that passes between stages, with its one reader and writer.
//!
//! Invariant: no analysis happens here.

pub mod asg;
pub mod atomic;
pub mod binary;
pub mod coverage;
pub mod dictionary;
mod digest;
mod error;
pub mod graph;

pub use binary::Artifact;
pub use digest::Digest;
pub use error::{Error, Result, exit_code};
