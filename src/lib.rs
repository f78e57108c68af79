//! Recursive functions on shared trees.

/// The macro.
pub use tier_macros::tiered;
pub use tier_runtime::{Budget, Cache, Cost, Exhausted, Subterms, Term, collect, live_nodes, measure, rewrite};
pub use tier_runtime::{ParseError, ParseErrorKind, convert};

#[doc(hidden)]
pub use tier_runtime::__private;
