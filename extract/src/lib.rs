//! Java sources to the program dictionary and the dependence graph.
//!
//! Invariant: all knowledge of Java's names and types lives in this crate, and no source needs to compile.

mod anchors;
mod bindings;
mod library;
mod outline;
mod resolve;
mod syntax;
