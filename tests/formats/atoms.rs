//! Atoms in text, whatever their types offer.

use std::convert::Infallible;
use std::fmt::{self, Display, Formatter};
use std::path::PathBuf;
use std::str::FromStr;
use std::sync::Arc;
use tiered::{ParseErrorKind, Term, tiered};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Point {
    x: i8,
    y: i8,
}

/// Reads any text, but shows it trimmed.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Symbol(String);

impl Display for Symbol {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(self.0.trim())
    }
}

impl FromStr for Symbol {
    type Err = Infallible;

    fn from_str(text: &str) -> Result<Self, Infallible> {
        Ok(Self(text.into()))
    }
}

tiered! {
    pub enum Holder { At(Point), Name(Symbol), Other(PathBuf, Arc<str>) }
}

crate::model::terms! {
    pub enum Ping { Stop, Ping(Pong, Pong) }
}

crate::model::terms! {
    pub enum Pong { Left(Ping), Right(Ping) }
}

/// Each level is an atom of the next, and is reached in two ways.
pub fn rally(levels: usize) -> Ping {
    (0..levels).fold(Ping::Stop, |ping, _| Ping::Ping(Pong::Left(ping.clone()), Pong::Right(ping)))
}

#[test]
fn an_atom_cannot_be_taken_for_syntax() {
    let term = Holder::Name(Symbol("`), #1 \"\\".into()));
    assert_eq!(term.to_string(), r#"Name(`\`), #1 "\\`)"#);
    for term in [term, Holder::Other("a b/c)".into(), "d, \"".into())] {
        for text in [format!("{term}"), format!("{term:?}"), format!("{term:#?}")] {
            assert_eq!(text.parse(), Ok(term.clone()), "{text}");
        }
    }
}

#[test]
fn an_atom_that_would_change_is_refused() {
    let text = Holder::Name(Symbol(" padded".into())).to_string();
    assert_eq!(text, r#"Name(?`Symbol(" padded")`)"#);
    for text in [&text, "Name(Other(1))"] {
        assert_eq!(text.parse::<Holder>().unwrap_err().kind(), ParseErrorKind::Atom);
    }
}

#[test]
fn an_atom_without_from_str_prints_and_says_why_it_cannot_be_read() {
    let term = Holder::At(Point { x: 1, y: 2 });
    assert_eq!(format!("{term:#?}"), "At(\n    Point {\n        x: 1,\n        y: 2,\n    },\n)");
    assert_eq!(
        term.to_string().parse::<Holder>().unwrap_err().to_string(),
        "line 1, column 4: cannot read a `Point`: implement `Display` and `FromStr` for it"
    );
}

#[test]
fn terms_of_other_blocks_share_the_labels() {
    assert_eq!(rally(1).to_string(), "Ping(Left(Stop), Right(Stop))");
    crate::on_small_stack(|| {
        let term = rally(5000);
        let text = format!("{term:?}");
        assert!(text.len() < 5000 * 40);
        assert_eq!(term.dag_size(), 1);
        assert_eq!(term.to_dot().matches("->").count(), 4 * 5000);
        assert_eq!(text.parse(), Ok(term));
    });
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Wrapper(Nest);

tiered! {
    pub enum Nest { Core, Twice(Wrapper, Wrapper) }
}

#[test]
fn an_atom_that_wraps_a_term_is_printed_once() {
    let nest = |levels| (0..levels).fold(Nest::Core, |nest, _| Nest::Twice(Wrapper(nest.clone()), Wrapper(nest)));
    assert_eq!(format!("{:?}", nest(1)), "Twice(Wrapper(Core), Wrapper(Core))");
    crate::on_small_stack(move || assert!((300..1300).contains(&format!("{:?}", nest(300)).matches("Twice").count())));
}
