//! Terms as text.

use crate::term::Stored;
use std::fmt;

/// `Debug` for a term.
pub fn debug<T: Stored>(term: &T, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let variant = crate::term::Node::of(term).open().variant();
    f.write_str(T::schema().variants[usize::from(variant)].name)
}
