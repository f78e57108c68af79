//! The work, as a user of any hash-consing store would write it.

use rustc_hash::FxHashMap;

use super::{Node, Store, memo::Memo};
use crate::contender::{Contender, mix};

pub struct Peer<S: Store> {
    store: S,
    nodes: usize,
    no: S::Term,
    yes: S::Term,
    /// Empty between calls, but its room is kept.
    conjunctions: FxHashMap<(usize, usize), S::Term>,
}

impl<S: Store> Peer<S> {
    /// Replaces each node by `step` of its children's values.
    fn fold<V: Copy + Default>(&self, roots: &[S::Term], step: impl Fn(Node<V>) -> V) -> Vec<V> {
        let mut memo = self.store.memo(self.nodes);
        let value = |root| self.fold_one(S::borrow(root), &mut memo, &step);
        roots.iter().map(value).collect()
    }

    /// Inlined into its own recursion, so that a hit costs no call.
    #[inline(always)]
    fn fold_one<V: Copy + Default>(&self, term: S::Ref<'_>, memo: &mut S::Memo<V>, step: &impl Fn(Node<V>) -> V) -> V {
        match memo.get(S::key(&term)) {
            Some(&value) => value,
            None => self.fold_new(term, memo, step),
        }
    }

    fn fold_new<V: Copy + Default>(&self, term: S::Ref<'_>, memo: &mut S::Memo<V>, step: &impl Fn(Node<V>) -> V) -> V {
        // A `step` in each arm lets the compiler merge its `match` with this one.
        let value = match self.store.view(&term) {
            Node::And(a, b) => step(Node::And(self.fold_one(a, memo, step), self.fold_one(b, memo, step))),
            Node::Not(a) => step(Node::Not(self.fold_one(a, memo, step))),
            other => step(other.map(|child| self.fold_one(child, memo, step))),
        };
        memo.set(S::key(&term), value);
        value
    }

    /// A fold whose `step` makes nodes.
    fn rebuild(&mut self, roots: &[S::Term], step: impl Fn(&mut Self, Node<S::Term>) -> S::Term) -> Vec<S::Term> {
        let mut memo = self.store.memo(self.nodes);
        let copy = |root| self.rebuild_one(S::borrow(root), &mut memo, &step);
        roots.iter().map(copy).collect()
    }

    fn rebuild_one(
        &mut self,
        term: S::Ref<'_>,
        memo: &mut S::Memo<Option<S::Term>>,
        step: &impl Fn(&mut Self, Node<S::Term>) -> S::Term,
    ) -> S::Term {
        if let Some(Some(copy)) = memo.get(S::key(&term)) {
            return copy.clone();
        }
        let node = self.store.view(&term).map(|child| self.rebuild_one(child, memo, step));
        let copy = step(self, node);
        memo.set(S::key(&term), Some(copy.clone()));
        copy
    }

    fn constant(&self, value: bool) -> S::Term {
        if value { &self.yes } else { &self.no }.clone()
    }

    fn conjunction(&mut self, a: &S::Ref<'_>, b: &S::Ref<'_>) -> S::Term {
        let [no, yes] = [&self.no, &self.yes].map(|leaf| S::key(&S::borrow(leaf)));
        let (i, j) = (S::key(a), S::key(b));
        if i == no || j == yes || i == j {
            return S::own(a);
        }
        if j == no || i == yes {
            return S::own(b);
        }
        let key = (i.min(j), i.max(j));
        if let Some(known) = self.conjunctions.get(&key) {
            return known.clone();
        }
        let (Node::Branch(x, a0, a1), Node::Branch(y, b0, b1)) = (self.store.view(a), self.store.view(b)) else {
            unreachable!("a BDD that is no leaf is a branch");
        };
        let (a0, a1) = if x <= y { (&a0, &a1) } else { (a, a) };
        let (b0, b1) = if y <= x { (&b0, &b1) } else { (b, b) };
        let (low, high) = (self.conjunction(a0, b0), self.conjunction(a1, b1));
        let result = if low == high { low } else { self.store.make(Node::Branch(x.min(y), low, high)) };
        self.conjunctions.insert(key, result.clone());
        result
    }
}

impl<S: Store> Contender for Peer<S> {
    type Aig = S::Term;
    type Bdd = S::Term;

    fn new(nodes: usize) -> Self {
        let mut store = S::default();
        let [no, yes] = [false, true].map(|value| store.make(Node::Const(value)));
        Self { store, nodes, no, yes, conjunctions: FxHashMap::default() }
    }

    fn input(&mut self, index: u32) -> S::Term {
        self.store.make(Node::Input(index))
    }

    fn not(&mut self, a: &S::Term) -> S::Term {
        self.store.make_from_borrowed(Node::Not(a))
    }

    fn and(&mut self, a: &S::Term, b: &S::Term) -> S::Term {
        self.store.make_from_borrowed(Node::And(a, b))
    }

    fn depth(&mut self, outputs: &[S::Term]) -> u32 {
        let depths = self.fold::<u32>(outputs, |node| match node {
            Node::Not(a) => a,
            Node::And(a, b) => a.max(b) + 1,
            _ => 0,
        });
        depths.into_iter().max().unwrap_or(0)
    }

    fn simulate(&mut self, outputs: &[S::Term], words: &[u64]) -> Vec<u64> {
        self.fold::<u64>(outputs, |node| match node {
            Node::Const(value) => u64::MAX * u64::from(value),
            Node::Input(index) => words[index as usize],
            Node::Not(a) => !a,
            Node::And(a, b) => a & b,
            Node::Branch(..) => unreachable!("a circuit has no branch"),
        })
    }

    fn rename(&mut self, outputs: &[S::Term], shift: u32) -> Vec<S::Term> {
        self.rebuild(outputs, |peer, node| match node {
            Node::Input(index) => peer.input(index + shift),
            node => peer.store.make(node),
        })
    }

    fn propagate(&mut self, outputs: &[S::Term], fixed: &[Option<bool>], shift: u32) -> Vec<S::Term> {
        self.rebuild(outputs, |peer, node| match node {
            Node::Input(index) => match fixed[index as usize] {
                Some(value) => peer.constant(value),
                None => peer.input(index + shift),
            },
            Node::Not(a) if a == peer.no || a == peer.yes => peer.constant(a == peer.no),
            Node::And(a, b) if a == peer.no || b == peer.yes => a,
            Node::And(a, b) if b == peer.no || a == peer.yes => b,
            node => peer.store.make(node),
        })
    }

    fn fingerprints(&mut self, outputs: &[S::Term]) -> Vec<u64> {
        self.fold(outputs, |node| match node {
            Node::Const(value) => value.into(),
            Node::Input(index) => mix(2, index.into()),
            Node::Not(a) => mix(3, a),
            Node::And(a, b) => mix(a, b),
            Node::Branch(..) => unreachable!("a circuit has no branch"),
        })
    }

    fn leaf(&mut self, value: bool) -> S::Term {
        self.constant(value)
    }

    fn branch(&mut self, variable: u32, low: &S::Term, high: &S::Term) -> S::Term {
        self.store.make_from_borrowed(Node::Branch(variable, low, high))
    }

    fn conjoin(&mut self, a: &S::Term, b: &S::Term) -> S::Term {
        let result = self.conjunction(&S::borrow(a), &S::borrow(b));
        self.conjunctions.clear();
        result
    }

    fn paths(&mut self, bdd: &S::Term) -> u64 {
        self.fold(std::slice::from_ref(bdd), |node| match node {
            Node::Const(value) => value.into(),
            Node::Branch(_, low, high) => low + high,
            _ => unreachable!("a BDD has no gate"),
        })[0]
    }

    fn reclaim(&mut self, survivors: &mut Vec<S::Term>) {
        survivors.extend([self.no.clone(), self.yes.clone()]);
        self.store.reclaim(survivors);
        let leaves = survivors.split_off(survivors.len() - 2);
        (self.no, self.yes) = (leaves[0].clone(), leaves[1].clone());
    }
}
