//! Atoms as text.

use super::literal::{Quoted, unquote};
use crate::eval::with_room;
use crate::term::AtomSchema;
use std::any::Any;
use std::fmt::{self, Formatter};

impl AtomSchema {
    /// The atom's `Debug`, without options. An atom may hold a term, so its code gets room to recurse.
    pub(super) fn debug_text(&self, value: &dyn Any) -> String {
        with_room(|| format!("{:?}", (self.debug)(value)))
    }

    /// A text that the type is seen to read back as an equal value.
    fn spelling(&self, value: &dyn Any) -> Option<String> {
        let parse = self.parse?;
        let reads_back = |text: &String| parse(text).is_ok_and(|read| (self.equal)(&*read, value));
        self.show.map(|show| show(value)).filter(reads_back).or_else(|| {
            let debug = self.debug_text(value);
            without_quotes(&debug).into_iter().chain([debug]).find(reads_back)
        })
    }

    /// For a type that can be parsed. A value that would come back changed gets a mark that stops the reader.
    pub(super) fn write_exact(&self, value: &dyn Any, f: &mut Formatter<'_>) -> fmt::Result {
        match with_room(|| self.spelling(value)) {
            Some(text) => Quoted('`', &text).fmt(f),
            None => f.write_str("?").and_then(|()| Quoted('`', &self.debug_text(value)).fmt(f)),
        }
    }
}

/// The contents of `text`, if it is one string literal.
fn without_quotes(text: &str) -> Option<String> {
    let (contents, len) = text.starts_with('"').then(|| unquote(text))?.ok()?;
    (len == text.len()).then_some(contents)
}
