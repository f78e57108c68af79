//! The runtime of the `tiered` crate.

pub mod rewrite;
