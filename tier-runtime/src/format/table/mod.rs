//! The serde form: `[version, kinds, nodes]`, a flat table with children first.
//!
//! It is made of sequences, since these keep their order and tell their length in every format.

mod kinds;
mod read;
mod write;

pub use read::deserialize;
pub use serde;
pub use write::serialize;

use crate::term::AtomSchema;
use crate::term::atom_schema::typed;
use std::any::Any;

const VERSION: u32 = 1;

pub(crate) type Write = fn(&dyn Any) -> &dyn erased_serde::Serialize;
pub(crate) type Read = fn(&mut dyn erased_serde::Deserializer<'_>) -> erased_serde::Result<Box<dyn Any>>;

impl AtomSchema {
    /// For an enum that derives `Serialize`.
    pub fn derive_serialize<T: serde::Serialize + 'static>(&mut self) {
        self.serialize = Some(|value| typed::<T>(value));
    }

    /// For an enum that derives `Deserialize`.
    pub fn derive_deserialize<T: serde::de::DeserializeOwned + 'static>(&mut self) {
        self.deserialize = Some(|input| Ok(Box::new(erased_serde::deserialize::<T>(input)?)));
    }

    /// Only an atom inside an atom that is a term can lack what its root derives.
    fn lacks(&self, derive: &str) -> String {
        format!("the enum that holds an atom of type `{}` must derive `{derive}`", self.name)
    }
}

/// An enum of the form with two variants, of one value each.
#[derive(Clone, Copy)]
struct Choice {
    name: &'static str,
    sides: &'static [&'static str; 2],
}

#[derive(Clone, Copy)]
enum Side {
    First,
    Second,
}

const RESULT: Choice = Choice { name: "Result", sides: &["Ok", "Err"] };
/// A string, an atom or a sequence: in full, or by its position among those that ended before it.
const SHARED: Choice = Choice { name: "Shared", sides: &["new", "same"] };
