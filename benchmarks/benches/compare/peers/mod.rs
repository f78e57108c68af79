//! The alternatives to tiered. Each supplies a [`Store`]; the algorithms are written once, as
//! native recursion, and compiled for each.

mod algorithms;
mod arena;
mod hashconsing;
mod internment;
mod memo;
mod merc;

pub use self::{hashconsing::Hashconsing, internment::Internment};
pub use algorithms::Peer;
pub use arena::Arena;
pub use merc::Merc;

use memo::Memo;

/// A node of a circuit or of a BDD, whose children are `T`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Node<T> {
    Const(bool),
    Input(u32),
    Not(T),
    And(T, T),
    Branch(u32, T, T),
}

impl<T> Node<T> {
    #[inline(always)]
    fn map<U>(self, mut f: impl FnMut(T) -> U) -> Node<U> {
        match self {
            Self::Const(value) => Node::Const(value),
            Self::Input(index) => Node::Input(index),
            Self::Not(a) => Node::Not(f(a)),
            Self::And(a, b) => Node::And(f(a), f(b)),
            Self::Branch(variable, low, high) => Node::Branch(variable, f(low), f(high)),
        }
    }

    #[inline(always)]
    fn as_ref(&self) -> Node<&T> {
        match self {
            Self::Const(value) => Node::Const(*value),
            Self::Input(index) => Node::Input(*index),
            Self::Not(a) => Node::Not(a),
            Self::And(a, b) => Node::And(a, b),
            Self::Branch(variable, low, high) => Node::Branch(*variable, low, high),
        }
    }
}

pub trait Store: Default {
    /// A handle that keeps its node alive.
    type Term: Clone + Eq + 'static;
    /// A handle that costs nothing to make or drop, for traversals.
    type Ref<'a>;
    /// The fastest table that this store's keys allow.
    type Memo<V: Clone + Default>: Memo<V>;

    fn make(&mut self, node: Node<Self::Term>) -> Self::Term;

    #[inline]
    fn make_from_borrowed(&mut self, node: Node<&Self::Term>) -> Self::Term {
        self.make(node.map(Clone::clone))
    }

    fn view<'a>(&self, term: &Self::Ref<'a>) -> Node<Self::Ref<'a>>;
    fn borrow(term: &Self::Term) -> Self::Ref<'_>;
    fn own(term: &Self::Ref<'_>) -> Self::Term;
    /// Distinct for distinct live nodes.
    fn key(term: &Self::Ref<'_>) -> usize;
    /// A table for a traversal of about `nodes` nodes that exist already.
    fn memo<V: Clone + Default>(&self, nodes: usize) -> Self::Memo<V>;
    /// Frees what `roots` do not reach, and may move them.
    fn reclaim(&mut self, roots: &mut [Self::Term]);
}
