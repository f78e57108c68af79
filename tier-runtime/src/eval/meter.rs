//! Each thread's running totals, and the limits on them.

use super::budget::Limits;
use std::cell::Cell;

/// What a computation cost, as [`measure`] reports it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Cost {
    /// Function bodies evaluated by this thread. A memoised result takes no step.
    pub steps: u64,
    /// Nodes that this thread added to the store. Variants without fields are constants, and a
    /// node that is stored already is found, so neither counts.
    pub nodes: u64,
}

thread_local! {
    static TOTAL: Cell<Cost> = const { Cell::new(Cost { steps: 0, nodes: 0 }) };
    static LIMITS: Cell<Limits> = const { Cell::new(Limits::NONE) };
}

/// Runs `work` and reports what it cost.
///
/// ```
/// # use tier_runtime as tiered;
/// let (sum, cost) = tiered::measure(|| 1 + 1);
/// assert_eq!((sum, cost.steps, cost.nodes), (2, 0, 0));
/// ```
pub fn measure<T>(work: impl FnOnce() -> T) -> (T, Cost) {
    let before = total();
    let result = work();
    let after = total();
    (result, Cost { steps: after.steps - before.steps, nodes: after.nodes - before.nodes })
}

#[inline]
pub(super) fn total() -> Cost {
    TOTAL.get()
}

#[inline]
pub(super) fn add(steps: u64, nodes: u64) {
    let total = total();
    TOTAL.set(Cost { steps: total.steps + steps, nodes: total.nodes + nodes });
}

/// The limits in force, if a budget is.
#[inline]
pub(super) fn limits() -> Option<Limits> {
    LIMITS.with(|limits| Some(limits.get()).filter(Limits::any))
}

/// Puts the earlier limits back when dropped.
pub(super) struct Restore {
    limits: Limits,
    total: Option<Cost>,
}

pub(super) fn impose(limits: Limits) -> Restore {
    Restore { limits: LIMITS.replace(limits), total: None }
}

/// Neither limits nor counts what the thread does until the guard is dropped.
pub(super) fn suspend() -> Restore {
    Restore { limits: LIMITS.replace(Limits::NONE), total: Some(total()) }
}

impl Drop for Restore {
    fn drop(&mut self) {
        LIMITS.set(self.limits);
        if let Some(total) = self.total {
            TOTAL.set(total);
        }
    }
}
