//! A single-threaded arena: a `Vec` of 12-byte nodes, an `FxHashMap` to find them, and dense memos.

use std::hash::{Hash, Hasher};
use std::{mem, num::NonZeroU32};

use rustc_hash::FxHashMap;

use super::{Node, Store, memo::Dense};

/// One more than a position, so that an `Option` of it takes four bytes.
type Id = NonZeroU32;

/// `label` is one of the constants below, or else the variable of a branch.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Packed {
    label: u32,
    a: Id,
    b: Id,
}

const FALSE: u32 = u32::MAX;
const TRUE: u32 = u32::MAX - 1;
const INPUT: u32 = u32::MAX - 2;
const NOT: u32 = u32::MAX - 3;
const AND: u32 = u32::MAX - 4;

impl Hash for Packed {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u32(self.label);
        state.write_u64(u64::from(self.a.get()) << 32 | u64::from(self.b.get()));
    }
}

#[derive(Default)]
pub struct Arena {
    nodes: Vec<Packed>,
    ids: FxHashMap<Packed, Id>,
}

impl Arena {
    fn copy(&mut self, old: &Self, id: Id, moved: &mut [Option<Id>]) -> Id {
        if let Some(copy) = moved[Self::key(&id)] {
            return copy;
        }
        let node = old.view(&id).map(|child| self.copy(old, child, moved));
        *moved[Self::key(&id)].insert(self.make(node))
    }
}

impl Store for Arena {
    type Term = Id;
    type Ref<'a> = Id;
    type Memo<V: Clone + Default> = Dense<V>;

    #[inline(always)]
    fn make(&mut self, node: Node<Id>) -> Id {
        let (label, a, b) = match node {
            Node::Const(value) => (if value { TRUE } else { FALSE }, Id::MIN, Id::MIN),
            Node::Input(index) => (INPUT, Id::MIN.saturating_add(index), Id::MIN),
            Node::Not(a) => (NOT, a, Id::MIN),
            Node::And(a, b) => (AND, a, b),
            Node::Branch(variable, low, high) => (variable, low, high),
        };
        let packed = Packed { label, a, b };
        *self.ids.entry(packed).or_insert_with(|| {
            let id = Id::MIN.saturating_add(self.nodes.len() as u32);
            self.nodes.push(packed);
            id
        })
    }

    #[inline(always)]
    fn view<'a>(&self, term: &Self::Ref<'a>) -> Node<Self::Ref<'a>> {
        let Packed { label, a, b } = self.nodes[Self::key(term)];
        match label {
            AND => Node::And(a, b),
            NOT => Node::Not(a),
            INPUT => Node::Input(a.get() - 1),
            FALSE | TRUE => Node::Const(label == TRUE),
            variable => Node::Branch(variable, a, b),
        }
    }

    fn borrow(term: &Id) -> Id {
        *term
    }

    fn own(term: &Id) -> Id {
        *term
    }

    fn key(term: &Id) -> usize {
        term.get() as usize - 1
    }

    fn memo<V: Clone + Default>(&self, _: usize) -> Dense<V> {
        Dense::for_keys_below(self.nodes.len())
    }

    /// An arena cannot free one node, so the survivors move to a new one, which has no gaps.
    fn reclaim(&mut self, roots: &mut [Id]) {
        let old = mem::take(self);
        // The other stores keep the room in their tables too.
        self.ids.reserve(old.ids.len());
        let mut moved = vec![None; old.nodes.len()];
        for root in roots {
            *root = self.copy(&old, *root, &mut moved);
        }
    }
}
