//! Recursive functions on shared trees.

pub use tier_runtime::rewrite;
