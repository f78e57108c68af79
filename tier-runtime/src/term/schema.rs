//! Descriptions of the user's enums, for the code that works on terms of any type.

use super::{AtomSchema, Value};
use std::hash::{Hash, Hasher};

/// An enum whose values are terms. There is one for each such enum, in a `static`.
pub struct Schema {
    /// The enum's name, without `r#`.
    pub name: &'static str,
    /// The path of its module, which tells it from a namesake.
    pub module: &'static str,
    /// Its `Stored::SALT`.
    pub salt: u32,
    /// Its variants, in order.
    pub variants: &'static [VariantSchema],
}

impl PartialEq for Schema {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Eq for Schema {}

impl Hash for Schema {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::ptr::hash(self, state);
    }
}

/// One variant of a [`Schema`].
pub struct VariantSchema {
    /// The variant's name, without `r#`.
    pub name: &'static str,
    /// The names of its fields, if they have names.
    pub names: &'static [&'static str],
    /// The types of its fields, stored as a tuple of them is.
    pub fields: &'static [Shape],
}

/// An enum without fields.
pub struct FlagSchema {
    /// The enum's name, without `r#`.
    pub name: &'static str,
    /// Its variants' names, in order.
    pub variants: &'static [&'static str],
    /// Their discriminants, or nothing if these rise with the variants.
    pub discriminants: &'static [i128],
}

/// A flag that a block declared.
pub trait DescribedFlag {
    /// Its names.
    const SCHEMA: &'static FlagSchema;
}

/// The type of a field. The implementations of [`Value`] say how each is laid out.
#[derive(Clone, Copy)]
#[allow(missing_docs)]
pub enum Shape {
    Term(fn() -> &'static Schema),
    Flag(&'static FlagSchema),
    Bool,
    Scalar(ScalarType),
    String,
    Atom(fn() -> AtomSchema),
    Seq(&'static Shape),
    Tuple(&'static [Shape]),
    Option(&'static Shape),
    Result(&'static Shape, &'static Shape),
}

/// By structure, since each field that mentions a type has a `Shape` of its own.
impl PartialEq for Shape {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
            || match (self, other) {
                (Self::Term(a), Self::Term(b)) => a() == b(),
                (Self::Flag(a), Self::Flag(b)) => (a.name, a.variants) == (b.name, b.variants),
                (Self::Bool, Self::Bool) | (Self::String, Self::String) => true,
                (Self::Scalar(a), Self::Scalar(b)) => a == b,
                (Self::Atom(a), Self::Atom(b)) => a().type_id == b().type_id,
                (Self::Seq(a), Self::Seq(b)) | (Self::Option(a), Self::Option(b)) => a == b,
                (Self::Tuple(a), Self::Tuple(b)) => a == b,
                (Self::Result(a, x), Self::Result(b, y)) => (a, x) == (b, y),
                _ => false,
            }
    }
}

impl Eq for Shape {}

impl Hash for Shape {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::mem::discriminant(self).hash(state);
        match self {
            Self::Term(schema) => schema().hash(state),
            Self::Seq(element) => element.hash(state),
            _ => {}
        }
    }
}

macro_rules! scalar_types {
    ($($name:ident $type:ty),*) => {
        /// A primitive number or `char`.
        #[derive(Clone, Copy, PartialEq, Eq)]
        #[allow(missing_docs)]
        pub enum ScalarType { $($name),* }

        impl ScalarType {
            pub(crate) fn words(self) -> usize {
                match self { $(Self::$name => <$type>::DATA),* }
            }

            pub(crate) fn name(self) -> &'static str {
                match self { $(Self::$name => stringify!($type)),* }
            }

            pub(crate) fn bits(self) -> usize {
                match self { $(Self::$name => 8 * size_of::<$type>()),* }
            }
        }
    };
}

scalar_types!(
    U8 u8, U16 u16, U32 u32, U64 u64, U128 u128, Usize usize,
    I8 i8, I16 i16, I32 i32, I64 i64, I128 i128, Isize isize,
    F32 f32, F64 f64, Char char
);

impl ScalarType {
    /// Whether it is a signed integer.
    pub(crate) fn is_signed(self) -> bool {
        matches!(self, Self::I8 | Self::I16 | Self::I32 | Self::I64 | Self::I128 | Self::Isize)
    }

    /// The value of a signed integer with these bits.
    pub(crate) fn sign_extend(self, bits: u128) -> i128 {
        let unused = 128 - self.bits();
        (bits << unused).cast_signed() >> unused
    }
}

/// How many words of each sort a value takes.
#[derive(Clone, Copy, Default)]
pub(crate) struct Layout {
    pub(crate) refs: usize,
    pub(crate) data: usize,
}

impl Layout {
    const WORD: Self = Self { refs: 0, data: 1 };

    pub(crate) fn of(shapes: &[Shape]) -> Self {
        shapes.iter().map(Shape::layout).fold(Self::default(), Self::and)
    }

    fn and(self, other: Self) -> Self {
        Self { refs: self.refs + other.refs, data: self.data + other.data }
    }
}

impl Shape {
    /// The type of term that an atom is, if it is one; otherwise the shape itself.
    pub(crate) fn opened(&self) -> &Self {
        let Self::Atom(atom) = self else { return self };
        atom().term.map_or(self, |term| term.shape)
    }

    pub(crate) fn layout(&self) -> Layout {
        match self {
            Self::Term(_) | Self::String | Self::Atom(_) | Self::Seq(_) => Layout { refs: 1, data: 0 },
            Self::Flag(_) | Self::Bool | Self::Tuple([]) => Layout::WORD,
            Self::Scalar(scalar) => Layout { refs: 0, data: scalar.words() },
            Self::Tuple(parts) => Layout::of(parts),
            Self::Option(some) => Layout::WORD.and(some.layout()),
            Self::Result(ok, err) => Layout::WORD.and(ok.layout()).and(err.layout()),
        }
    }
}
