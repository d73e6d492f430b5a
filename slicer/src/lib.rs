//! The change set and its affected slice graph.
