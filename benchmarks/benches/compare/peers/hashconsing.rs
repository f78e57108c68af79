//! hashconsing, with a private table (so no lock), FxHash, and memos indexed by `uid`.

use hashconsing::{HConsed, HConsign, HashConsign};
use rustc_hash::FxBuildHasher;

use super::{Node, Store, memo::Dense};

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Inner(Node<HConsed<Inner>>);

pub struct Hashconsing {
    table: HConsign<Inner, FxBuildHasher>,
    /// Above every `uid` given out.
    uid_limit: usize,
}

impl Default for Hashconsing {
    fn default() -> Self {
        Self { table: HConsign::with_hasher(FxBuildHasher), uid_limit: 0 }
    }
}

impl Store for Hashconsing {
    type Term = HConsed<Inner>;
    type Ref<'a> = &'a HConsed<Inner>;
    type Memo<V: Clone + Default> = Dense<V>;

    #[inline]
    fn make(&mut self, node: Node<Self::Term>) -> Self::Term {
        let term = self.table.mk(Inner(node));
        self.uid_limit = self.uid_limit.max(Self::key(&&term) + 1);
        term
    }

    #[inline]
    fn view<'a>(&self, term: &Self::Ref<'a>) -> Node<Self::Ref<'a>> {
        term.get().0.as_ref()
    }

    fn borrow(term: &Self::Term) -> Self::Ref<'_> {
        term
    }

    fn own(term: &Self::Ref<'_>) -> Self::Term {
        (*term).clone()
    }

    fn key(term: &Self::Ref<'_>) -> usize {
        term.uid() as usize
    }

    fn memo<V: Clone + Default>(&self, _: usize) -> Dense<V> {
        Dense::for_keys_below(self.uid_limit)
    }

    fn reclaim(&mut self, _: &mut [Self::Term]) {
        self.table.collect();
    }
}
