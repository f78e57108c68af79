//! Mark and sweep.

use super::node::{Kind, VACANT};
use super::nursery::{LEAF_WORDS, Pool};
use super::{AtomValue, Id, NODE_BYTES, Store, lock};
use crate::sync::{MIN_ALLOWANCE, MutexGuard, drop_atoms};
use std::sync::Arc;
use std::sync::atomic::Ordering::{Relaxed, SeqCst};

/// A bit for each node number.
struct Marks(Vec<u64>);

impl Marks {
    #[inline]
    fn has(&self, id: Id) -> bool {
        self.0[id.0 as usize / 64] >> (id.0 % 64) & 1 != 0
    }

    #[inline]
    fn set(&mut self, id: Id) {
        self.0[id.0 as usize / 64] |= 1 << (id.0 % 64);
    }
}

/// The numbers whose bits are set in one word of a bitmap, highest first.
fn descending(word: usize, mut bits: u64) -> impl Iterator<Item = Id> {
    std::iter::from_fn(move || {
        let bit = bits.checked_ilog2()?;
        bits ^= 1 << bit;
        Some(Id(word as u32 * 64 + bit))
    })
}

impl Store {
    /// Reclaims every unreachable node. Says whether that dropped an atom.
    pub(crate) fn collect(&self) -> bool {
        self.collect_with(lock(&self.pool))
    }

    pub(super) fn collect_if_due(&self) {
        let pool = lock(&self.pool);
        if self.debt.load(Relaxed) >= pool.allowance {
            self.collect_with(pool);
        }
    }

    fn collect_with(&self, mut pool: MutexGuard<'_, Pool>) -> bool {
        let dead = self.mark_and_sweep(&mut pool);
        drop(pool);
        let any = !dead.is_empty();
        drop_atoms(dead);
        any
    }

    fn mark_and_sweep(&self, pool: &mut Pool) -> Vec<AtomValue> {
        let Pool { free, nurseries, .. } = pool;
        free.resize(free.len().max(LEAF_WORDS), 0);
        let mut marks = Marks(vec![0; free.len()]);
        marks.0[..LEAF_WORDS].fill(u64::MAX);

        let abandoned = |nursery: &Arc<_>| Arc::strong_count(nursery) == 1;
        let mut stocks: Vec<_> = nurseries.iter().map(|nursery| lock(&nursery.0)).collect();
        for (stock, nursery) in stocks.iter_mut().zip(&*nurseries) {
            stock.terms = 0;
            stock.surrender().for_each(|run| free[run.word as usize] |= run.bits);
            if !abandoned(nursery) {
                stock.pins.iter().for_each(|&id| marks.set(id));
            }
        }

        self.collecting.store(true, SeqCst);
        let survivors = self.mark(free, &mut marks);
        let mut dead = Vec::new();
        self.sweep_inline(&marks);
        let bytes = self.sweep_spilled(|id| marks.has(id)) + self.sweep_atoms(|id| marks.has(id), &mut dead);
        self.collecting.store(false, SeqCst);

        free.iter_mut().zip(&marks.0).for_each(|(free, marked)| *free = !marked);
        let live: usize = marks.0[LEAF_WORDS..].iter().map(|bits| bits.count_ones() as usize).sum();
        // Decided while they are locked: after that, one may make a node and then be abandoned.
        let mut kept = nurseries.iter().map(|nursery| !abandoned(nursery)).collect::<Vec<_>>().into_iter();
        drop(stocks);
        nurseries.retain(|_| kept.next().unwrap_or(true));
        pool.cursor = LEAF_WORDS;
        pool.survivors = survivors;
        pool.allowance = MIN_ALLOWANCE.max(live + bytes / NODE_BYTES);
        self.debt.store(0, Relaxed);
        dead
    }

    /// Marks all that the marked nodes and the handles reach, and counts the terms among them.
    ///
    /// Most children have lower numbers than their parents, so one pass from the top does most of
    /// the work in address order. Only a child that the pass has left behind goes on the stack.
    fn mark(&self, free: &[u64], marks: &mut Marks) -> usize {
        let mut terms = 0;
        let mut behind = Vec::new();
        for word in (LEAF_WORDS..free.len()).rev() {
            for front in descending(word, !free[word]) {
                if !marks.has(front) && self.links.at(front.0).handles.load(SeqCst) == 0 {
                    continue;
                }
                marks.set(front);
                let mut next = Some(front);
                while let Some(id) = next {
                    let record = self.read(id);
                    terms += usize::from(record.header.is(Kind::Term));
                    for index in 0..record.refs() {
                        let child = Id(self.word(&record, index));
                        if child > front && !marks.has(child) {
                            behind.push(child);
                        }
                        marks.set(child);
                    }
                    next = behind.pop();
                }
            }
        }
        terms
    }

    /// Takes dead nodes out of the parent slots and the overflow table.
    fn sweep_inline(&self, marks: &Marks) {
        let mut any_vacated = false;
        for (word, &bits) in marks.0.iter().enumerate().skip(LEAF_WORDS) {
            for id in descending(word, bits) {
                let slots = &self.links.at(id.0).parents;
                let [first, second] = [&slots[0], &slots[1]].map(|slot| slot.load(Relaxed));
                let kept = match (marks.has(Id(first)), marks.has(Id(second))) {
                    (true, true) => continue,
                    (true, false) => first,
                    (false, true) => second,
                    (false, false) => VACANT,
                };
                slots[0].store(kept, Relaxed);
                slots[1].store(VACANT, Relaxed);
                any_vacated = true;
            }
        }
        // A lookup stops at a vacant slot, so no node may stay in the table while its host has one.
        let keep = |&mut id: &mut Id| marks.has(id) && !(any_vacated && self.move_to_slot(id));
        self.overflow.sweep(keep, |&id| self.hash_record(self.read(id)));
    }

    fn move_to_slot(&self, id: Id) -> bool {
        let host = self.read(id).host();
        !host.is_leaf() && {
            let vacant = self.links.at(host.0).parents.iter().find(|slot| slot.load(Relaxed) == VACANT);
            vacant.map(|slot| slot.store(id.0, Relaxed)).is_some()
        }
    }
}
