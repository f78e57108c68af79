//! When to collect, and marking.
//!
//! Nodes never change, so an old node cannot refer to a young one. A collection of the young nodes
//! alone therefore needs no record of writes, and costs nothing for the old ones.

use super::node::Kind;
use super::nursery::{LEAF_WORDS, Pool, Run};
use super::{AtomValue, Id, NODE_BYTES, Store, lock};
use crate::sync::{LONG_INTERVAL, MutexGuard, SHORT_INTERVAL, drop_atoms};
use std::sync::Arc;
use std::sync::atomic::Ordering::{Relaxed, SeqCst};

/// A bit for each node number.
pub(super) struct Marks(Vec<u64>);

impl Marks {
    #[inline]
    pub(super) fn has(&self, id: Id) -> bool {
        self.0[id.0 as usize / 64] >> (id.0 % 64) & 1 != 0
    }

    #[inline]
    fn set(&mut self, id: Id) {
        self.0[id.0 as usize / 64] |= 1 << (id.0 % 64);
    }

    pub(super) fn marked(&self, run: Run) -> Run {
        Run { bits: run.bits & self.0[run.word as usize], ..run }
    }

    pub(super) fn unmarked(&self, run: Run) -> Run {
        Run { bits: run.bits & !self.0[run.word as usize], ..run }
    }
}

impl Run {
    /// Its numbers, highest first.
    pub(super) fn ids(mut self) -> impl Iterator<Item = Id> {
        std::iter::from_fn(move || {
            let bit = self.bits.checked_ilog2()?;
            self.bits ^= 1 << bit;
            Some(Id(self.word * 64 + bit))
        })
    }
}

/// Which nodes a collection looks at.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Scope {
    /// Those made since the last collection. Atoms and spilled nodes among them all survive.
    Young,
    All,
}

/// Amounts of memory, in nodes.
pub(super) struct Schedule {
    /// The debt at which the next collection is due.
    interval: usize,
    /// What survived the last full collection.
    live: usize,
    /// What has survived since. Once that is as much again, the next collection is a full one.
    promoted: usize,
}

impl Schedule {
    pub(super) const FIRST: Self = Self { interval: SHORT_INTERVAL, live: 0, promoted: 0 };

    fn due(&self, debt: usize) -> Option<Scope> {
        (debt >= self.interval).then_some(if self.promoted + debt >= self.live { Scope::All } else { Scope::Young })
    }
}

impl Store {
    /// Reclaims unreachable nodes. Says whether that dropped an atom.
    pub(crate) fn collect(&self, scope: Scope) -> bool {
        self.collect_with(lock(&self.pool), scope)
    }

    pub(super) fn collect_if_due(&self) {
        let pool = lock(&self.pool);
        if let Some(scope) = pool.schedule.due(self.debt.load(Relaxed)) {
            self.collect_with(pool, scope);
        }
    }

    fn collect_with(&self, mut pool: MutexGuard<'_, Pool>, scope: Scope) -> bool {
        let dead = self.mark_and_sweep(&mut pool, scope);
        drop(pool);
        let any = !dead.is_empty();
        drop_atoms(dead);
        any
    }

    fn mark_and_sweep(&self, pool: &mut Pool, scope: Scope) -> Vec<AtomValue> {
        let Pool { free, nurseries, .. } = pool;
        free.resize(free.len().max(LEAF_WORDS), 0);
        let mut marks = Marks(std::mem::take(&mut pool.old));
        marks.0.resize(free.len(), 0);
        marks.0[..LEAF_WORDS].fill(u64::MAX);
        let young = std::mem::take(&mut pool.young);
        let mut runs = young.clone();
        if scope == Scope::All {
            marks.0[LEAF_WORDS..].fill(0);
            runs = (LEAF_WORDS..free.len()).map(|word| Run { word: word as u32, bits: u64::MAX }).collect();
            pool.survivors = 0;
        }

        let mut stocks: Vec<_> = nurseries.iter().map(|nursery| lock(&nursery.0)).collect();
        // Decided while they are locked: after that, one may make a node and then be abandoned.
        let in_use: Vec<_> = nurseries.iter().map(|nursery| Arc::strong_count(nursery) > 1).collect();
        for (stock, &is_in_use) in stocks.iter_mut().zip(&in_use) {
            stock.surrender().for_each(|run| free[run.word as usize] |= run.bits);
            let known = if scope == Scope::All { 0 } else { stock.old_pins };
            stock.pins[known..].iter().filter(|_| is_in_use).for_each(|&id| marks.set(id));
            (stock.terms, stock.old_pins) = (0, stock.pins.len());
        }
        pool.cursor = runs.first().map_or(pool.cursor, |first| first.word as usize);
        runs.iter_mut().for_each(|run| run.bits &= !free[run.word as usize]);

        self.collecting.store(true, SeqCst);
        pool.survivors += self.mark(&runs, &mut marks, scope);
        let mut dead = Vec::new();
        let bytes = self.sweep(&runs, &marks, scope, &mut dead);
        self.collecting.store(false, SeqCst);

        runs.iter().for_each(|&run| free[run.word as usize] |= marks.unmarked(run).bits);
        let count = |runs: &[Run], select: fn(&Marks, Run) -> Run| -> usize {
            runs.iter().map(|&run| select(&marks, run).bits.count_ones() as usize).sum()
        };
        let (kept, kept_young, freed) =
            (count(&runs, Marks::marked), count(&young, Marks::marked), count(&runs, Marks::unmarked));
        drop(stocks);
        let mut in_use = in_use.into_iter();
        nurseries.retain(|_| in_use.next().unwrap_or(true));
        pool.old = marks.0;

        let (debt, schedule) = (self.debt.swap(0, Relaxed), &mut pool.schedule);
        // Other threads wait while one marks, so marking is kept to a small share of the work.
        schedule.interval = (16 * kept_young).clamp(SHORT_INTERVAL, LONG_INTERVAL);
        match scope {
            Scope::Young => schedule.promoted += debt.saturating_sub(freed),
            Scope::All => (schedule.live, schedule.promoted) = (kept + bytes / NODE_BYTES, 0),
        }
        dead
    }

    /// Marks all of `runs` that the marked nodes and the handles reach, and counts the terms among them.
    ///
    /// Most children have lower numbers than their parents, so one pass from the top does most of
    /// the work in address order. Only a child that the pass has left behind goes on the stack.
    fn mark(&self, runs: &[Run], marks: &mut Marks, scope: Scope) -> usize {
        let is_root = |id: Id| {
            let header = || self.body(id).header();
            self.links.at(id.0).handles.load(SeqCst) != 0
                || (scope == Scope::Young && (header().is_spilled() || header().is(Kind::Atom)))
        };
        let mut terms = 0;
        let mut behind = Vec::new();
        for front in runs.iter().rev().flat_map(|run| run.ids()) {
            if !marks.has(front) && !is_root(front) {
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
        terms
    }
}
