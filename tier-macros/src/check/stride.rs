//! The amounts by which a counter steps.
//!
//! Steps of 1, 2, 4, 8 and so on reach a different sum for each path through a term, so a counter has
//! few values only if it has few strides: at most the depth to the power of their number.

use super::flow::ValueId;
use std::collections::BTreeSet;

/// The largest literal that counts as a step of about one.
const SHORT: u128 = 16;

/// One value that the text fixes, whatever its sign.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Amount {
    Number(u128),
    /// A constant from outside the block.
    Named(String),
    /// What one expression of the named function always gives.
    Expression(String, ValueId),
}

pub type Amounts = BTreeSet<Amount>;

impl Amount {
    /// Short steps land near each other, so they all make one stride.
    pub fn stride(&self) -> Self {
        match self {
            Self::Number(0..=SHORT) => Self::Number(1),
            other => other.clone(),
        }
    }
}
