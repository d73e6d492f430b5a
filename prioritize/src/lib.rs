//! Selects and orders tests.
