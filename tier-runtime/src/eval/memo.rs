//! Memo tables.

use crate::store::Id;
use crate::term::Node;
use foldhash::fast::RandomState;
use std::any::Any;
use std::collections::HashMap;
use std::hash::Hash;

/// The memo tables of one group of functions.
pub trait Tables: Any + Send {
    /// Forgets every result.
    fn clear(&mut self);
}

/// What a cleared table may keep of its memory, for the next call.
const KEPT_BYTES: usize = 256 << 10;

/// The results of a function, by all its arguments.
pub struct Memo<K, V>(HashMap<K, V, RandomState>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(HashMap::default())
    }
}

impl<K: Hash + Eq, V: Copy> Memo<K, V> {
    /// The result for these arguments, if it is known.
    #[inline]
    pub fn get(&self, key: K) -> Option<V> {
        self.0.get(&key).copied()
    }

    /// Remembers a result.
    #[inline]
    pub fn insert(&mut self, key: K, value: V) {
        self.0.insert(key, value);
    }

    /// Forgets every result, at a cost in proportion to how many there were.
    #[inline]
    pub fn clear(&mut self) {
        let (len, capacity) = (self.0.len(), self.0.capacity());
        if len == 0 {
        } else if capacity * size_of::<(K, V)>() > KEPT_BYTES || capacity > 16 * len + 64 {
            *self = Self::default();
        } else {
            self.0.clear();
        }
    }
}

/// Neighbouring node numbers that get their entries together.
const PAGE: usize = 64;

/// Which entries of a page are filled, and where they start. A page with none filled has no entries.
/// A plain tuple, since a vector of these is allocated as zeroes that cost nothing until touched.
type Page = (u64, usize);

/// The results of a function with a term among its arguments.
///
/// The first call on each node is found by the node's number, without hashing. Only calls that
/// repeat the node with other arguments `K` go to a hash table. Entries come in pages, so memory and
/// clearing follow the nodes visited and not the size of the store.
pub struct NodeMemo<K, V> {
    pages: Vec<Page>,
    /// The pages in use, in the order of their entries.
    used: Vec<u32>,
    entries: Vec<(K, V)>,
    repeats: Memo<(Id, K), V>,
}

impl<K, V> Default for NodeMemo<K, V> {
    fn default() -> Self {
        Self { pages: Vec::new(), used: Vec::new(), entries: Vec::new(), repeats: Memo::default() }
    }
}

impl<K: Copy + Hash + Eq, V: Copy> NodeMemo<K, V> {
    /// The result for this node and these other arguments, if it is known.
    #[inline(always)]
    pub fn get<T>(&self, node: Node<T>, rest: K) -> Option<V> {
        self.get_by_id(node.id(), rest)
    }

    /// Remembers a result.
    #[inline(always)]
    pub fn insert<T>(&mut self, node: Node<T>, rest: K, value: V) {
        self.insert_by_id(node.id(), rest, value);
    }

    #[inline(always)]
    pub(crate) fn get_by_id(&self, id: Id, rest: K) -> Option<V> {
        let offset = id.0 as usize % PAGE;
        let &(filled, start) = self.pages.get(id.0 as usize / PAGE)?;
        if filled >> offset & 1 == 0 {
            return None;
        }
        let &(first, value) = self.entries.get(start + offset)?;
        if first == rest { Some(value) } else { self.repeats.get((id, rest)) }
    }

    #[inline(always)]
    pub(crate) fn insert_by_id(&mut self, id: Id, rest: K, value: V) {
        let offset = id.0 as usize % PAGE;
        match self.pages.get_mut(id.0 as usize / PAGE) {
            Some((filled, start)) if *filled != 0 => {
                if size_of::<K>() != 0 && *filled >> offset & 1 != 0 {
                    return self.repeats.insert((id, rest), value);
                }
                *filled |= 1 << offset;
                if let Some(entry) = self.entries.get_mut(*start + offset) {
                    *entry = (rest, value);
                }
            }
            _ => self.open_page(id, (rest, value)),
        }
    }

    #[cold]
    #[inline(never)]
    fn open_page(&mut self, id: Id, entry: (K, V)) {
        let (page, offset) = (id.0 as usize / PAGE, id.0 as usize % PAGE);
        if page >= self.pages.len() {
            let mut pages = vec![(0, 0); (page + 1).next_power_of_two()];
            self.used.iter().for_each(|&used| pages[used as usize] = self.pages[used as usize]);
            self.pages = pages;
        }
        let start = self.used.len() * PAGE;
        if start == self.entries.len() {
            self.entries.resize(start + PAGE, entry);
        }
        self.entries[start + offset] = entry;
        self.pages[page] = (1 << offset, start);
        self.used.push(page as u32);
    }

    /// Forgets every result, at a cost in proportion to how many there were.
    pub fn clear(&mut self) {
        if self.entries.len() * size_of::<(K, V)>().max(1) > KEPT_BYTES {
            *self = Self::default();
        }
        self.used.drain(..).for_each(|page| self.pages[page as usize] = (0, 0));
        self.repeats.clear();
    }
}
