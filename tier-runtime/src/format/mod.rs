//! Terms in and out: text, serde and DOT, and their order.

mod atom;
mod dot;
mod labels;
mod literal;
mod order;
mod print;

pub(crate) use dot::dot;
pub use order::{cmp, partial_cmp};
pub use print::{debug, display};

/// Lets a derive insist that the enums in its fields have the same derive. Only then does every
/// atom below have the trait, and no hand-written implementation is passed over.
#[allow(missing_docs)]
pub mod derived {
    #[diagnostic::on_unimplemented(
        message = "`{Self}` must derive the same trait as the enum that holds it",
        label = "this derive reaches into `{Self}`",
        note = "add the trait to a `#[derive(..)]` on `{Self}`, in its `tiered!` block"
    )]
    pub trait Derives<Trait> {}

    pub enum PartialOrd {}
    pub enum Ord {}
    pub enum Serialize {}
    pub enum Deserialize {}

    pub const fn require<T: Derives<Trait>, Trait>() {}
}
