//! Affected component coupling of every node of a slice.
