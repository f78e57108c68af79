//! When to collect, and how much.

use super::Scope;
use crate::sync::{LONG_INTERVAL, SHORT_INTERVAL};

/// Amounts are of memory, in nodes. The *debt* is what has been taken since the last collection.
pub(super) struct Schedule {
    /// The debt at which the next collection is due.
    interval: usize,
    /// What the last full collection left for the next one to look at.
    live: usize,
    /// What has survived since. Once that is as much again, the next collection is a full one.
    promoted: usize,
    /// Nearly everything survived even the longest interval, and has survived since.
    is_growing: bool,
}

/// What a collection found.
pub(super) struct Outcome {
    pub(super) scope: Scope,
    pub(super) debt: usize,
    pub(super) freed: usize,
    pub(super) kept: usize,
    /// The part of `kept` that was made since the last collection.
    pub(super) kept_young: usize,
    pub(super) nurseries: usize,
    /// Those that had taken numbers since then. Each gave its spare ones back, and will take more.
    pub(super) busy: usize,
}

impl Schedule {
    pub(super) const FIRST: Self = Self { interval: SHORT_INTERVAL, live: 0, promoted: 0, is_growing: false };

    pub(super) fn due(&self, debt: usize) -> Option<Scope> {
        (debt >= self.interval).then_some(if self.promoted + debt >= self.live { Scope::All } else { Scope::Young })
    }

    pub(super) fn record(&mut self, outcome: Outcome) {
        let Outcome { scope, debt, freed, kept, kept_young, nurseries, busy } = outcome;
        // Waiting lets more nodes die before they are marked, unless they are not going to.
        self.is_growing = freed < debt / 8 && (self.is_growing || debt >= LONG_INTERVAL);
        // Other threads wait while one collects, so that is kept to a small share of the work.
        let avoidable = nurseries + if self.is_growing { 0 } else { kept_young };
        let wanted = avoidable.saturating_mul(16).max(busy.saturating_mul(SHORT_INTERVAL));
        self.interval = wanted.clamp(SHORT_INTERVAL, LONG_INTERVAL);
        match scope {
            Scope::Young => self.promoted += debt.saturating_sub(freed),
            Scope::All => (self.live, self.promoted) = (kept, 0),
        }
    }
}
