//! Java text to a [`ast::Unit`].

pub mod ast;
