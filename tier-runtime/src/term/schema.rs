//! Descriptions of the user's enums, for the code that works on terms of any type.

use super::Value;

/// An enum whose values are terms. There is one for each such enum, in a `static`.
pub struct Schema {
    /// The enum's name, without `r#`.
    pub name: &'static str,
    /// Its variants, in order.
    pub variants: &'static [VariantSchema],
}

impl PartialEq for Schema {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Eq for Schema {}

impl std::hash::Hash for Schema {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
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
}

/// A flag that a block declared.
pub trait DescribedFlag {
    /// Its names.
    const SCHEMA: &'static FlagSchema;
}

/// What can be done with the atoms of one type.
pub struct AtomSchema {
    /// The type as the user wrote it.
    pub name: &'static str,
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
        }
    };
}

scalar_types!(
    U8 u8, U16 u16, U32 u32, U64 u64, U128 u128, Usize usize,
    I8 i8, I16 i16, I32 i32, I64 i64, I128 i128, Isize isize,
    F32 f32, F64 f64, Char char
);

/// How many words of each sort a value takes.
#[derive(Clone, Copy, Default)]
pub(crate) struct Layout {
    pub(crate) refs: usize,
    pub(crate) data: usize,
}

impl Layout {
    const WORD: Self = Self { refs: 0, data: 1 };

    fn and(self, other: Self) -> Self {
        Self { refs: self.refs + other.refs, data: self.data + other.data }
    }
}

impl Shape {
    pub(crate) fn layout(&self) -> Layout {
        match self {
            Self::Term(_) | Self::String | Self::Atom(_) | Self::Seq(_) => Layout { refs: 1, data: 0 },
            Self::Flag(_) | Self::Bool | Self::Tuple([]) => Layout::WORD,
            Self::Scalar(scalar) => Layout { refs: 0, data: scalar.words() },
            Self::Tuple(parts) => parts.iter().map(Self::layout).fold(Layout::default(), Layout::and),
            Self::Option(some) => Layout::WORD.and(some.layout()),
            Self::Result(ok, err) => Layout::WORD.and(ok.layout()).and(err.layout()),
        }
    }
}
