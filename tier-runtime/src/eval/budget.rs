//! Stopping a computation that costs too much.

use super::meter;
use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::time::{Duration, Instant};

/// Limits on a computation, for when even a polynomial is too much.
///
/// A budget covers the tiered functions and constructors that this thread runs inside
/// [`run`](Self::run). Budgets nest: work counts against all of them, and the `run` of the one that
/// is spent returns the error. The store and any [`Cache`](crate::Cache) stay sound.
///
/// A computation is stopped by unwinding, without calling the panic hook; a `Mutex` that the
/// closure holds at the time is poisoned. **Under `panic = "abort"`** nothing can unwind, so a spent
/// budget ends the process with a message.
///
/// ```
/// # use tier_runtime as tiered;
/// use std::time::Duration;
///
/// let budget = tiered::Budget::new().steps(1_000_000).timeout(Duration::from_secs(1));
/// assert_eq!(budget.run(|| 6 * 7), Ok(42));
/// ```
#[derive(Clone, Copy, Debug, Default)]
#[must_use = "a budget limits only what `run` runs"]
pub struct Budget {
    steps: Option<u64>,
    nodes: Option<u64>,
    timeout: Option<Duration>,
}

/// Which limit of a [`Budget`] stopped a computation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Exhausted {
    /// It needed more steps.
    Steps,
    /// It made more nodes.
    Nodes,
    /// It ran past the deadline.
    Timeout,
}

impl Budget {
    /// A budget without limits.
    pub const fn new() -> Self {
        Self { steps: None, nodes: None, timeout: None }
    }

    /// Allows this many steps, as [`Cost::steps`](crate::Cost::steps) counts them.
    pub const fn steps(self, steps: u64) -> Self {
        Self { steps: Some(steps), ..self }
    }

    /// Allows this many new nodes, as [`Cost::nodes`](crate::Cost::nodes) counts them.
    pub const fn nodes(self, nodes: u64) -> Self {
        Self { nodes: Some(nodes), ..self }
    }

    /// Allows this much time from the start of each [`run`](Self::run).
    ///
    /// The clock is read at every outermost call, after every `#[trusted]` call, and about every
    /// thousand steps or iterations. Your own code, trusted or not, is never interrupted.
    pub const fn timeout(self, timeout: Duration) -> Self {
        Self { timeout: Some(timeout), ..self }
    }

    /// Runs `work` within the limits.
    ///
    /// # Errors
    ///
    /// The limit that was reached. A panic in `work` passes through.
    pub fn run<T>(&self, work: impl FnOnce() -> T) -> Result<T, Exhausted> {
        let outer = meter::limits().unwrap_or(Limits::NONE);
        let owner = Depth(outer.depth.0 + 1);
        let spent = meter::total();
        let _restore = meter::impose(Limits {
            steps: tighter(outer.steps, self.steps.and_then(|n| spent.steps.checked_add(n)), owner),
            nodes: tighter(outer.nodes, self.nodes.and_then(|n| spent.nodes.checked_add(n)), owner),
            deadline: tighter(outer.deadline, self.timeout.and_then(|t| Instant::now().checked_add(t)), owner),
            depth: owner,
            catches_from: if std::thread::panicking() && outer.catches_from.is_none() {
                Some(owner)
            } else {
                outer.catches_from
            },
        });
        catch_unwind(AssertUnwindSafe(work)).map_err(|payload| match payload.downcast_ref::<Stop>() {
            Some(stop) if stop.owner == owner => stop.reason,
            _ => resume_unwind(payload),
        })
    }
}

impl fmt::Display for Exhausted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Steps => "the budget of steps is exhausted",
            Self::Nodes => "the budget of nodes is exhausted",
            Self::Timeout => "the budget of time is exhausted",
        })
    }
}

impl std::error::Error for Exhausted {}

/// Names a budget by how many enclose it, counting from one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Depth(u32);

#[derive(Clone, Copy)]
struct Limit<T> {
    at: T,
    owner: Depth,
}

fn tighter<T: Ord + Copy>(outer: Option<Limit<T>>, own: Option<T>, owner: Depth) -> Option<Limit<T>> {
    outer.into_iter().chain(own.map(|at| Limit { at, owner })).min_by_key(|limit| limit.at)
}

/// The tightest limits of the budgets in force, against the thread's totals.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    steps: Option<Limit<u64>>,
    nodes: Option<Limit<u64>>,
    deadline: Option<Limit<Instant>>,
    depth: Depth,
    /// The outermost budget that was started by a destructor during unwinding.
    catches_from: Option<Depth>,
}

/// The payload that unwinds to the owner's `run`.
pub(super) struct Stop {
    reason: Exhausted,
    owner: Depth,
}

impl Limits {
    pub(super) const NONE: Self =
        Self { steps: None, nodes: None, deadline: None, depth: Depth(0), catches_from: None };

    #[inline]
    pub(super) fn any(&self) -> bool {
        self.depth.0 != 0
    }

    /// Whether the outcome could depend on the order of the steps.
    pub(super) fn counts_work(&self) -> bool {
        self.steps.is_some() || self.nodes.is_some()
    }

    pub(super) fn steps_left(&self) -> u64 {
        self.steps.map_or(u64::MAX, |limit| limit.at.saturating_sub(meter::total().steps))
    }

    pub(super) fn nodes_left(&self) -> u64 {
        self.nodes.map_or(u64::MAX, |limit| limit.at.saturating_sub(meter::total().nodes))
    }

    /// Stops if too many nodes were made or the deadline has passed.
    pub(super) fn enforce(&self) {
        if let Some(limit) = self.nodes.filter(|limit| meter::total().nodes > limit.at) {
            self.stop(Exhausted::Nodes, limit.owner);
        }
        if let Some(limit) = self.deadline.filter(|limit| Instant::now() >= limit.at) {
            self.stop(Exhausted::Timeout, limit.owner);
        }
    }

    /// Stops if no further step is allowed.
    pub(super) fn enforce_step(&self) {
        if let Some(limit) = self.steps.filter(|limit| meter::total().steps >= limit.at) {
            self.stop(Exhausted::Steps, limit.owner);
        }
    }

    fn stop(&self, reason: Exhausted, owner: Depth) {
        // Unwinding out of a destructor that runs during unwinding would abort the process.
        if std::thread::panicking() && self.catches_from.is_none_or(|first| owner < first) {
            return;
        }
        if cfg!(not(panic = "unwind")) {
            panic!("tiered: {reason}, and `Budget::run` cannot return under panic = \"abort\"");
        }
        resume_unwind(Box::new(Stop { reason, owner }));
    }
}
