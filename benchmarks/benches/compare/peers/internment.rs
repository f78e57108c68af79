//! internment's `ArcIntern`, whose own table always hashes with aHash. Memos are keyed by address.

use std::ptr;

use internment::ArcIntern;

use super::{Node, Store, memo::Hashed};

#[derive(PartialEq, Eq, Hash)]
pub struct Inner(Node<ArcIntern<Inner>>);

#[derive(Default)]
pub struct Internment;

impl Store for Internment {
    type Term = ArcIntern<Inner>;
    type Ref<'a> = &'a ArcIntern<Inner>;
    type Memo<V: Clone + Default> = Hashed<V>;

    #[inline]
    fn make(&mut self, node: Node<Self::Term>) -> Self::Term {
        ArcIntern::new(Inner(node))
    }

    #[inline]
    fn view<'a>(&self, term: &Self::Ref<'a>) -> Node<Self::Ref<'a>> {
        term.0.as_ref()
    }

    fn borrow(term: &Self::Term) -> Self::Ref<'_> {
        term
    }

    fn own(term: &Self::Ref<'_>) -> Self::Term {
        (*term).clone()
    }

    fn key(term: &Self::Ref<'_>) -> usize {
        ptr::from_ref::<Inner>(term).addr()
    }

    fn memo<V: Clone + Default>(&self, nodes: usize) -> Hashed<V> {
        Hashed::with_capacity(nodes)
    }

    /// A node has gone with its last handle already.
    fn reclaim(&mut self, _: &mut [Self::Term]) {}
}
