//! Reading the table. No length in the input is trusted: memory grows only as values arrive.

use super::kinds::{Enums, Kind};
use super::{Choice, RESULT, SHARED, Side, VERSION};
use crate::eval::enter_uncached;
use crate::format::build::Builder;
use crate::format::error::{excerpt, unknown_variant};
use crate::format::literal::{integer, number};
use crate::store::Id;
use crate::term::part::Part;
use crate::term::schema::{ScalarType, Shape};
use crate::term::{Node, Stored};
use serde::de::{
    Deserialize, DeserializeSeed, Deserializer, EnumAccess, Error, SeqAccess, Unexpected, VariantAccess, Visitor,
};
use std::fmt::{self, Display, Formatter};

/// `Deserialize` for a term.
pub fn deserialize<'de, T: Stored, D: Deserializer<'de>>(input: D) -> Result<T, D::Error> {
    enter_uncached(|call| {
        let mut table = Table { builder: Builder::new(call), kinds: Vec::new(), rows: Vec::new(), others: Vec::new() };
        let root = Part::shape_of::<T>();
        In(&mut table, List::Whole(root)).deserialize(input)?;
        match table.rows.last() {
            Some(last) if last.shape == root => Ok(Node::<T>::new(last.id).export()),
            _ => Err(D::Error::custom(format_args!("the table does not end in a node of `{}`", T::schema().name))),
        }
    })
}

struct Table<'c> {
    builder: Builder<'c>,
    kinds: Vec<Kind>,
    rows: Vec<Part>,
    /// The strings, atoms and sequences so far.
    others: Vec<Part>,
}

impl Table<'_> {
    fn error<E: Error>(&self, message: impl Display) -> E {
        E::custom(format_args!("node {}: {message}", self.rows.len()))
    }

    fn earlier<E: Error>(&self, parts: &[Part], noun: &str, position: u32, shape: &Shape) -> Result<Id, E> {
        match parts.get(position as usize) {
            Some(part) if part.shape == shape => Ok(part.id),
            Some(_) => Err(self.error(format_args!("{noun} {position} is not of the field's type"))),
            None => Err(self.error(format_args!("refers to {noun} {position}, which does not come before it"))),
        }
    }

    fn scalar<'de, D: Deserializer<'de>>(&self, scalar: ScalarType, input: D) -> Result<u128, D::Error> {
        use ScalarType::{Char, F32, F64, I128, U128};
        let value: i128 = match scalar {
            F32 | F64 | I128 | U128 if input.is_human_readable() => {
                return number(scalar, &String::deserialize(input)?).map_err(|message| self.error(message));
            }
            I128 | U128 => {
                return <(u64, u64)>::deserialize(input).map(|(high, low)| u128::from(high) << 64 | u128::from(low));
            }
            Char => return char::deserialize(input).map(u128::from),
            _ if scalar.is_signed() => i64::deserialize(input)?.into(),
            _ => u64::deserialize(input)?.into(),
        };
        integer(scalar, value < 0, value.unsigned_abs())
            .ok_or_else(|| self.error(format_args!("{value} is out of the range of `{}`", scalar.name())))
    }

    /// Reads exactly one value for each shape.
    fn values<'de, A: SeqAccess<'de>>(&mut self, shapes: &'static [Shape], mut items: A) -> Result<(), A::Error> {
        for (count, shape) in shapes.iter().enumerate() {
            let value = items.next_element_seed(In(self, shape))?;
            value.ok_or_else(|| self.error(format_args!("expected {} fields, found {count}", shapes.len())))?;
        }
        items.next_element_seed(In(self, Surplus)).map(drop)
    }
}

/// Something to read as a piece of a table.
struct In<'t, 'c, T>(&'t mut Table<'c>, T);

/// A value where none belongs.
struct Surplus;

impl<'de> DeserializeSeed<'de> for In<'_, '_, Surplus> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, _: D) -> Result<(), D::Error> {
        Err(self.0.error("too many values"))
    }
}

impl<'de> DeserializeSeed<'de> for In<'_, '_, &'static Shape> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, input: D) -> Result<(), D::Error> {
        let Self(table, field) = self;
        match field.opened() {
            shape @ Shape::Term(_) => {
                let id = table.earlier(&table.rows, "node", u32::deserialize(input)?, shape)?;
                table.builder.reference(field, id);
            }
            Shape::Flag(flag) => {
                let (name, known) = (String::deserialize(input)?, flag.variants.iter().copied());
                let index = known.clone().position(|known| known == name);
                let index = index.ok_or_else(|| table.error(unknown_variant(flag.name, &name, known)))?;
                table.builder.word(index as u32);
            }
            Shape::Bool => table.builder.word(bool::deserialize(input)?),
            &Shape::Scalar(scalar) => {
                let bits = table.scalar(scalar, input)?;
                table.builder.scalar(scalar, bits);
            }
            Shape::Tuple(parts) => In(table, List::Tuple(parts)).deserialize(input)?,
            Shape::Option(some) => In(table, List::Option(some)).deserialize(input)?,
            Shape::Result(..) => input.deserialize_enum(RESULT.name, RESULT.sides, In(table, field))?,
            Shape::String | Shape::Atom(_) | Shape::Seq(_) => {
                input.deserialize_enum(SHARED.name, SHARED.sides, In(table, field))?;
            }
        }
        Ok(())
    }
}

/// For the shapes that are written as a [`Choice`].
impl<'de> Visitor<'de> for In<'_, '_, &'static Shape> {
    type Value = ();

    fn expecting(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let choice = if matches!(self.1, Shape::Result(..)) { RESULT } else { SHARED };
        choice.expecting(f)
    }

    fn visit_enum<A: EnumAccess<'de>>(self, input: A) -> Result<(), A::Error> {
        let Self(table, shape) = self;
        if let &Shape::Result(ok, err) = shape {
            let (side, value) = input.variant_seed(RESULT)?;
            table.builder.word(matches!(side, Side::First));
            return match side {
                Side::First => value.newtype_variant_seed(In(table, ok)).map(|()| table.builder.skip(err)),
                Side::Second => {
                    table.builder.skip(ok);
                    value.newtype_variant_seed(In(table, err))
                }
            };
        }
        let id = match input.variant_seed(SHARED)? {
            (Side::First, value) => {
                let id = value.newtype_variant_seed(In(table, InFull(shape)))?;
                table.others.push(Part { shape, id });
                id
            }
            (Side::Second, value) => table.earlier(&table.others, "value", value.newtype_variant()?, shape)?,
        };
        table.builder.reference(shape, id);
        Ok(())
    }
}

/// A string, an atom or a sequence at its first use.
struct InFull(&'static Shape);

impl<'de> DeserializeSeed<'de> for In<'_, '_, InFull> {
    type Value = Id;

    fn deserialize<D: Deserializer<'de>>(self, input: D) -> Result<Id, D::Error> {
        let Self(table, InFull(shape)) = self;
        match shape {
            Shape::Seq(element) => {
                let start = table.builder.start();
                In(table, List::Elements(element)).deserialize(input)?;
                Ok(table.builder.sequence(start))
            }
            Shape::Atom(atom) => {
                let read = atom().deserialize.ok_or_else(|| table.error(atom().lacks("Deserialize")))?;
                let value = table.builder.outside(|| read(&mut <dyn erased_serde::Deserializer>::erase(input)));
                let value = value.map_err(|error| table.error(error))?;
                Ok(table.builder.atom(&atom(), &*value))
            }
            _ => Ok(table.builder.string(&String::deserialize(input)?)),
        }
    }
}

/// What is written as a sequence.
#[derive(Clone, Copy)]
enum List {
    Whole(&'static Shape),
    Kinds(&'static Shape),
    Rows,
    Row,
    Tuple(&'static [Shape]),
    Option(&'static Shape),
    Elements(&'static Shape),
}

impl<'de> DeserializeSeed<'de> for In<'_, '_, List> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, input: D) -> Result<(), D::Error> {
        input.deserialize_seq(self)
    }
}

impl<'de> Visitor<'de> for In<'_, '_, List> {
    type Value = ();

    fn expecting(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.1 {
            List::Whole(_) => f.write_str("a term as [version, kinds, nodes]"),
            List::Kinds(_) => f.write_str("a list of the names of variants"),
            List::Rows => f.write_str("a list of nodes"),
            _ => write!(f, "a list for node {}", self.0.rows.len()),
        }
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        let Self(table, list) = self;
        match list {
            List::Whole(root) => {
                let missing = |what| A::Error::custom(format_args!("the table ends before its {what}"));
                let version: u32 = items.next_element()?.ok_or_else(|| missing("version"))?;
                if version != VERSION {
                    return Err(A::Error::custom(format_args!(
                        "the table has version {version}, but this release of tiered reads up to version {VERSION}"
                    )));
                }
                items.next_element_seed(In(table, List::Kinds(root)))?.ok_or_else(|| missing("kinds"))?;
                items.next_element_seed(In(table, List::Rows))?.ok_or_else(|| missing("nodes"))?;
                table.values(&[], items)?;
            }
            List::Kinds(root) => {
                let enums = Enums::below(root);
                while let Some(name) = items.next_element::<String>()? {
                    let at = table.kinds.len();
                    let kind =
                        enums.resolve(&name).map_err(|why| A::Error::custom(format_args!("kind {at}: {why}")))?;
                    table.kinds.push(kind);
                }
            }
            List::Rows => while items.next_element_seed(In(table, List::Row))?.is_some() {},
            List::Row => {
                let kind: u32 = items.next_element()?.ok_or_else(|| table.error("it has no kind"))?;
                let found = table.kinds.get(kind as usize).copied();
                let kind = found.ok_or_else(|| table.error(format_args!("there is no kind {kind}")))?;
                let start = table.builder.start();
                table.values(kind.variant().fields, items)?;
                table.rows.push(Part { shape: kind.shape, id: table.builder.term(start, kind.schema, kind.index) });
            }
            List::Tuple(parts) => {
                if parts.is_empty() {
                    table.builder.word(false);
                }
                table.values(parts, items)?;
            }
            List::Option(some) => match items.next_element_seed(In(table, Present(some)))? {
                Some(()) => table.values(&[], items)?,
                None => {
                    table.builder.word(false);
                    table.builder.skip(some);
                }
            },
            List::Elements(element) => while items.next_element_seed(In(table, element))?.is_some() {},
        }
        Ok(())
    }
}

/// The value of a `Some`.
struct Present(&'static Shape);

impl<'de> DeserializeSeed<'de> for In<'_, '_, Present> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, input: D) -> Result<(), D::Error> {
        let Self(table, Present(shape)) = self;
        table.builder.word(true);
        In(table, shape).deserialize(input)
    }
}

impl<'de> DeserializeSeed<'de> for Choice {
    type Value = Side;

    fn deserialize<D: Deserializer<'de>>(self, input: D) -> Result<Side, D::Error> {
        input.deserialize_identifier(self)
    }
}

impl Visitor<'_> for Choice {
    type Value = Side;

    fn expecting(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "`{}` or `{}`", self.sides[0], self.sides[1])
    }

    fn visit_u64<E: Error>(self, index: u64) -> Result<Side, E> {
        match index {
            0 => Ok(Side::First),
            1 => Ok(Side::Second),
            _ => Err(E::invalid_value(Unexpected::Unsigned(index), &self)),
        }
    }

    fn visit_str<E: Error>(self, name: &str) -> Result<Side, E> {
        match self.sides.iter().position(|&side| side == name) {
            Some(index) => self.visit_u64(index as u64),
            None => Err(E::invalid_value(Unexpected::Other(&excerpt(name)), &self)),
        }
    }

    fn visit_bytes<E: Error>(self, name: &[u8]) -> Result<Side, E> {
        self.visit_str(&String::from_utf8_lossy(name))
    }
}
