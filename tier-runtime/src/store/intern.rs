//! Finding a node, or making it.

use super::node::{Kind, VACANT};
use super::nursery::Stock;
use super::{Header, INLINE, Id, Nursery, Record, Store};
use crate::sync::prefetch;
use hashbrown::hash_table::Entry;
use std::hash::BuildHasher;
use std::sync::atomic::Ordering::{AcqRel, Acquire, Relaxed};

/// How the caller keeps the node alive.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Hold {
    /// With a handle, which it must release.
    Handle,
    /// With a pin in its nursery.
    Pin,
}

#[derive(Clone, Copy)]
pub(crate) struct Interned {
    pub(crate) id: Id,
    pub(crate) is_new: bool,
}

impl Store {
    /// The node with these words, of which the first `refs` are live nodes.
    pub(crate) fn intern(&self, nursery: &Nursery, header: Header, words: &[u32], refs: usize, hold: Hold) -> Interned {
        if words.len() > INLINE {
            return self.intern_spilled(nursery, header, words, refs, hold);
        }
        let mut inline = [0; INLINE];
        inline[..words.len()].copy_from_slice(words);
        self.intern_inline(nursery, Record::inline(header, inline, words.len(), refs), hold)
    }

    #[inline(always)]
    pub(crate) fn intern_inline(&self, nursery: &Nursery, record: Record, hold: Hold) -> Interned {
        prefetch(&self.links.at(record.host().0).parents);
        let mut stock = self.stocked(nursery);
        let spare = stock.next();
        let id = match self.find_in_slots(record, spare, hold) {
            Some(id) => id,
            None => self.find_in_overflow(record, spare, hold),
        };
        self.settle(&mut stock, id, record.header, hold)
    }

    /// Looks in the host's parent slots, and publishes `spare` in the first vacant one.
    #[inline(always)]
    fn find_in_slots(&self, record: Record, spare: Id, hold: Hold) -> Option<Id> {
        let host = record.host();
        if host.is_leaf() {
            return None;
        }
        let slots = &self.links.at(host.0).parents;
        prefetch(self.body(Id(slots[1].load(Relaxed))));
        for slot in slots {
            let mut parent = slot.load(Acquire);
            if parent == VACANT {
                self.prepare(spare, record, hold);
                match slot.compare_exchange(VACANT, spare.0, AcqRel, Acquire) {
                    Ok(_) => return Some(spare),
                    Err(winner) => parent = winner,
                }
            }
            if self.read(Id(parent)) == record {
                return Some(Id(parent));
            }
        }
        None
    }

    #[inline(never)]
    fn find_in_overflow(&self, record: Record, spare: Id, hold: Hold) -> Id {
        let hash = self.hash_record(record);
        let mut table = self.overflow.lock(hash);
        match table.entry(hash, |&id| self.read(id) == record, |&id| self.hash_record(self.read(id))) {
            Entry::Occupied(found) => *found.get(),
            Entry::Vacant(place) => {
                self.prepare(spare, record, hold);
                place.insert(spare);
                spare
            }
        }
    }

    #[inline]
    pub(super) fn hash_record(&self, record: Record) -> u64 {
        self.hasher().hash_one(record.bits())
    }

    /// Fills in a node that no other thread can see yet.
    #[inline(always)]
    pub(super) fn prepare(&self, id: Id, record: Record, hold: Hold) {
        self.bodies.at(id.0).write(record);
        let links = self.links.at(id.0);
        links.handles.store(u32::from(hold == Hold::Handle), Relaxed);
        for slot in &links.parents {
            slot.store(VACANT, Relaxed);
        }
    }

    /// Takes hold of the node that a lookup ended in, before the nursery is unlocked.
    #[inline(always)]
    pub(super) fn settle(&self, stock: &mut Stock, id: Id, header: Header, hold: Hold) -> Interned {
        let is_new = id == stock.next();
        if is_new {
            stock.advance();
            stock.terms += usize::from(header.is(Kind::Term));
        }
        match hold {
            Hold::Pin => stock.pins.push(id),
            Hold::Handle if is_new => {}
            Hold::Handle => self.count_handle(id),
        }
        Interned { id, is_new }
    }
}
