//! Finding a node, or making it.

use super::node::{Kind, VACANT};
use super::nursery::Stock;
use super::{Header, INLINE, Id, Nursery, Packed, Record, Store};
use crate::sync::{AtomicU32, prefetch};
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
        let record = Record::inline(header, inline, words.len(), refs);
        self.intern_inline(nursery, record.pack(), record.host(), hold)
    }

    /// The caller works out the host, since it knows the node's shape at compile time.
    #[inline(always)]
    pub(crate) fn intern_inline(&self, nursery: &Nursery, node: Packed, host: Id, hold: Hold) -> Interned {
        let slots = &self.links.at(host.0).parents;
        prefetch(slots);
        let mut stock = self.stocked(nursery);
        let spare = stock.next();
        let slotted = if host.is_leaf() { None } else { self.find_in_slots(slots, node, spare, hold) };
        let id = slotted.unwrap_or_else(|| self.find_in_overflow(node, spare, hold));
        self.settle(&mut stock, id, node.unpack().header, hold)
    }

    /// Starts loading what it takes to look for a parent of each of these hosts.
    pub(crate) fn prefetch_lookups(&self, hosts: &[Id]) {
        let slots = hosts.iter().map(|host| &self.links.at(host.0).parents);
        slots.clone().for_each(|slots| prefetch(slots));
        slots.flatten().for_each(|slot| self.prefetch_body(Id(slot.load(Relaxed))));
    }

    /// Looks in the host's parent slots, and publishes `spare` in the first vacant one.
    #[inline(always)]
    fn find_in_slots(&self, slots: &[AtomicU32; 2], node: Packed, spare: Id, hold: Hold) -> Option<Id> {
        let record = node.unpack();
        self.prefetch_body(Id(slots[1].load(Relaxed)));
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
    fn find_in_overflow(&self, node: Packed, spare: Id, hold: Hold) -> Id {
        let record = node.unpack();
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

    /// Nodes that differ only in the lowest bits of their first word get neighbouring buckets, since
    /// leaves are often numbered in order.
    #[inline]
    pub(super) fn hash_record(&self, mut record: Record) -> u64 {
        const NEIGHBOURS: u32 = 8;
        let place = record.words[0] % NEIGHBOURS;
        record.words[0] -= place;
        // The table finds a bucket by the lowest bits, and tells entries apart by the highest seven.
        self.hasher().hash_one(record.pack()) ^ (u64::from(place) * (1 << 57 | 1))
    }

    /// Fills in a node that no other thread can see yet.
    #[inline(always)]
    pub(super) fn prepare(&self, id: Id, record: Record, hold: Hold) {
        let (body, links) = (self.bodies.at(id.0), self.links.at(id.0));
        // The next numbers are usually the next nodes', and an atomic operation waits for every store.
        prefetch(std::ptr::from_ref(body).wrapping_add(16));
        prefetch(std::ptr::from_ref(links).wrapping_add(16));
        body.write(record);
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
