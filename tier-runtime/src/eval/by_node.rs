//! An array over node numbers, whose cost follows the nodes visited and not the size of the store.

use super::memo::KEPT_BYTES;
use crate::memory;
use crate::store::{Id, Run};
use foldhash::fast::RandomState;
use std::collections::HashMap;

/// Neighbouring node numbers that get their entries together.
const PAGE: usize = Run::LEN;

/// Which entries of a page are filled, and where they start. A page with none filled has no entries.
/// A plain tuple, since a vector of these is allocated as zeroes that cost nothing until touched.
type Page = (u64, usize);

/// Pages of the directory that one entry pays for.
const PAGES_EARNED: usize = 32;

pub(super) struct ByNode<V> {
    pages: Vec<Page>,
    /// The pages in use, in the order of their entries.
    used: Vec<u32>,
    entries: Vec<V>,
    /// Nodes beyond the directory. In a large store the directory is large, so it grows only once
    /// enough of these have come, in this call or earlier ones, to pay for it.
    beyond: Option<HashMap<Id, V, RandomState>>,
    earned: usize,
}

impl<V> ByNode<V> {
    pub(super) const fn new() -> Self {
        Self { pages: Vec::new(), used: Vec::new(), entries: Vec::new(), beyond: None, earned: 0 }
    }
}

impl<V: Copy> ByNode<V> {
    #[inline(always)]
    pub(super) fn get(&self, id: Id) -> Option<V> {
        let offset = id.0 as usize % PAGE;
        let Some(&(filled, start)) = self.pages.get(id.0 as usize / PAGE) else { return self.get_beyond(id) };
        if filled >> offset & 1 == 0 {
            // The entry is about to be written.
            memory::prefetch(self.entries.as_ptr().wrapping_add(start + offset));
            return None;
        }
        self.entries.get(start + offset).copied()
    }

    #[inline(always)]
    pub(super) fn insert(&mut self, id: Id, value: V) {
        let offset = id.0 as usize % PAGE;
        match self.pages.get_mut(id.0 as usize / PAGE) {
            Some((filled, start)) if *filled != 0 => {
                if let Some(entry) = self.entries.get_mut(*start + offset) {
                    (*filled, *entry) = (*filled | 1 << offset, value);
                }
            }
            _ => self.open_page(id, value),
        }
    }

    /// The nodes of the run that have no entry.
    #[inline]
    pub(super) fn missing(&self, run: Run) -> Run {
        match (self.pages.get(run.word as usize), &self.beyond) {
            (Some(&(filled, _)), _) => Run { bits: run.bits & !filled, ..run },
            (None, Some(beyond)) => run.filter(|id| !beyond.contains_key(&id)),
            (None, None) => run,
        }
    }

    /// A guess at an entry, without a branch on whether it is filled.
    #[inline(always)]
    pub(super) fn peek(&self, id: Id) -> Option<V> {
        let &(_, start) = self.pages.get(id.0 as usize / PAGE)?;
        self.entries.get(start + id.0 as usize % PAGE).copied()
    }

    /// Starts loading an entry.
    #[inline(always)]
    pub(super) fn prefetch(&self, id: Id) {
        if let Some(&(_, start)) = self.pages.get(id.0 as usize / PAGE) {
            memory::prefetch(self.entries.as_ptr().wrapping_add(start + id.0 as usize % PAGE));
        }
    }

    /// Makes room for entries on this many more pages.
    pub(super) fn reserve(&mut self, pages: usize) {
        self.used.reserve(pages);
        self.entries.reserve(pages * PAGE);
        memory::advise_huge_pages(self.entries.spare_capacity_mut().as_mut_ptr_range());
    }

    #[cold]
    #[inline(never)]
    fn get_beyond(&self, id: Id) -> Option<V> {
        self.beyond.as_ref()?.get(&id).copied()
    }

    fn insert_beyond(&mut self, id: Id, value: V) {
        let beyond = self.beyond.get_or_insert_default();
        beyond.insert(id, value);
        self.earned += PAGES_EARNED;
        if self.earned <= id.0 as usize / PAGE {
            return;
        }
        let highest = beyond.keys().max().map_or(0, |id| id.0 as usize / PAGE);
        let mut pages = vec![(0, 0); (highest.min(2 * self.earned) + 1).next_power_of_two()];
        self.used.iter().for_each(|&used| pages[used as usize] = self.pages[used as usize]);
        self.pages = pages;
        let reach = self.pages.len() * PAGE;
        let reached: Vec<_> = beyond.extract_if(|id, _| (id.0 as usize) < reach).collect();
        reached.into_iter().for_each(|(id, value)| self.insert(id, value));
    }

    #[cold]
    #[inline(never)]
    fn open_page(&mut self, id: Id, value: V) {
        let (page, offset) = (id.0 as usize / PAGE, id.0 as usize % PAGE);
        if page >= self.pages.len() {
            return self.insert_beyond(id, value);
        }
        let start = self.used.len() * PAGE;
        if start == self.entries.len() {
            self.entries.resize(start + PAGE, value);
        }
        self.entries[start + offset] = value;
        self.pages[page] = (1 << offset, start);
        self.used.push(page as u32);
    }

    pub(super) fn clear(&mut self) {
        if self.entries.capacity() * size_of::<V>() > KEPT_BYTES || self.used.len() * PAGE > KEPT_BYTES {
            *self = Self::new();
        }
        self.beyond = None;
        self.used.drain(..).for_each(|page| self.pages[page as usize] = (0, 0));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_a_hash_map_near_and_far() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut table = ByNode::new();
        for round in 0..200u32 {
            let (mut model, spread) = (HashMap::new(), 1 << random.u32(4..24));
            for value in 0..random.u32(..3000) {
                let id = Id(random.u32(..spread));
                assert_eq!(table.get(id), model.get(&id).copied());
                model.entry(id).or_insert_with(|| {
                    table.insert(id, (round, value));
                    (round, value)
                });
            }
            assert!(model.iter().all(|(&id, &value)| table.get(id) == Some(value)));
            table.clear();
        }
    }

    #[test]
    fn a_few_high_numbers_take_little_memory() {
        let mut table = ByNode::new();
        [0, 5, u32::MAX, u32::MAX - 100].into_iter().for_each(|id| table.insert(Id(id), id));
        assert_eq!(table.get(Id(u32::MAX)), Some(u32::MAX));
        assert!(table.pages.len() <= 256);
    }
}
