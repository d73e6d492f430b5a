//! Scores test orders against known faults.
