//! The checker and compiler behind `tiered!`.
