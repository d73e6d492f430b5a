//! Coupling values to three weights.
