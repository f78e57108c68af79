//! Why a text is not a term.

use std::fmt;

/// The error of a term's `FromStr`. Its `Display` gives the position and the cause.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ParseError {
    kind: ParseErrorKind,
    offset: usize,
    line: usize,
    column: usize,
    message: String,
}

/// The sort of mistake behind a [`ParseError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ParseErrorKind {
    /// The text stops before the term does.
    UnexpectedEnd,
    /// Something else belongs here, such as a value of another type.
    Unexpected,
    /// The enum has no variant of this name.
    UnknownVariant,
    /// There are too many fields or too few.
    Arity,
    /// A number is malformed or out of range, or a quote has a bad escape.
    Literal,
    /// A label is undefined, defined twice, used inside its own value, or of another type.
    Label,
    /// An atom's type cannot be read, or refuses the text.
    Atom,
}

impl ParseError {
    pub(super) fn new(kind: ParseErrorKind, source: &str, offset: usize, message: String) -> Self {
        let before = source[..offset].trim_start_matches('\u{feff}');
        let line = 1 + before.matches(['\n', '\r']).count() - before.matches("\r\n").count();
        let column = 1 + before.chars().rev().take_while(|c| !matches!(c, '\n' | '\r')).count();
        Self { kind, offset, line, column, message }
    }

    /// The sort of mistake.
    #[must_use]
    pub fn kind(&self) -> ParseErrorKind {
        self.kind
    }

    /// The position in bytes, from 0.
    #[must_use]
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// The line, from 1.
    #[must_use]
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column in characters, from 1.
    #[must_use]
    pub fn column(&self) -> usize {
        self.column
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}, column {}: {}", self.line, self.column, self.message)
    }
}

impl std::error::Error for ParseError {}

/// Input inside a message: cut short, and with invisible characters spelled out.
pub(super) fn excerpt(text: &str) -> String {
    let mut chars = text.chars();
    let mut shown = String::from("`");
    for c in chars.by_ref().take(40) {
        match c {
            '"' | '\'' | '\\' => shown.push(c),
            _ => shown.extend(c.escape_debug()),
        }
    }
    shown + if chars.next().is_some() { "…`" } else { "`" }
}

/// Says that an enum has no variant `name`, and what it has.
pub(super) fn unknown_variant<'a>(of: &str, name: &str, mut known: impl Iterator<Item = &'a str>) -> String {
    let first: Vec<_> = known.by_ref().take(12).collect();
    let more = if known.next().is_some() { ", …" } else { "" };
    format!("`{of}` has no variant {}; it has {}{more}", excerpt(name), first.join(", "))
}
