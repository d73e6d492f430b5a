//! Runs a Java project's tests and records what each one used.
