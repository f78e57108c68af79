//! Terms, as users hold them and as generated code works on them.

mod atom;
pub(crate) mod encode;
mod handle;
mod node;
pub(crate) mod schema;
mod seq;
mod value;
pub(crate) mod walk;

pub use atom::{Atom, AtomType, Context, Literal};
pub use handle::{Handle, Stored, Variant};
pub use node::{Node, Opened};
pub use seq::{Seq, product, sum};
pub use value::{Flag, Scalar, Value, copy, scalar};

use walk::Subterm;

/// What every term can tell about its shape. Each method takes time in proportion to the DAG size.
///
/// `tiered!` implements this for each enum in which some variant has fields.
pub trait Term: Stored + Clone + Eq + std::hash::Hash + std::fmt::Debug + Send + Sync {
    /// The number of distinct nodes, of every type, counting the variants without fields.
    fn dag_size(&self) -> usize {
        walk::children_first(Subterm::of(self)).count()
    }

    /// The number of nodes in the tree that this term unfolds to, or `None` if it exceeds `u128`.
    fn tree_size(&self) -> Option<u128> {
        walk::fold(Subterm::of(self), Some(1u128), |sum, child| sum?.checked_add(child?))
    }

    /// The number of edges on the longest path down: 0 for a term without subterms.
    fn height(&self) -> usize {
        walk::fold(Subterm::of(self), 0, |height, child| height.max(child + 1))
    }

    /// Each distinct subterm of this type once, children first and left to right. The last one is
    /// the term itself.
    fn subterms(&self) -> Subterms<Self> {
        Subterms { walk: walk::children_first(Subterm::of(self)), _root: self.clone() }
    }
}

/// The iterator of [`Term::subterms`].
#[must_use = "iterators are lazy"]
pub struct Subterms<T> {
    walk: walk::ChildrenFirst,
    /// Keeps the nodes of the walk alive.
    _root: T,
}

impl<T: Term> Iterator for Subterms<T> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        let found = self.walk.find(|subterm| subterm.schema == T::schema())?;
        Some(Node::new(found.id).export())
    }
}

impl<T: Term> std::iter::FusedIterator for Subterms<T> {}

impl<T> std::fmt::Debug for Subterms<T> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Subterms").finish_non_exhaustive()
    }
}
