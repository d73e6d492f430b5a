//! Tells which Java tests a change can break, and runs the likeliest to fail first.
