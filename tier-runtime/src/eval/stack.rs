//! Native recursion without a depth limit: when the stack runs low, a call moves to a new one.

/// Room kept for a frame of ordinary size, a trusted function and a panic's backtrace.
const RESERVE: usize = 128 << 10;
/// Further room that is given up bit by bit; see [`Floor::on_new_stack`].
const SLACK: usize = 32 << 10;
const SEGMENT: usize = 16 << 20;

/// The address below which the current stack is too low.
#[derive(Clone, Copy, Default)]
pub(super) struct Floor {
    soft: usize,
    hard: usize,
}

#[inline(always)]
fn position() -> usize {
    let marker = std::mem::MaybeUninit::<u8>::uninit();
    marker.as_ptr() as usize
}

impl Floor {
    #[inline]
    pub(super) fn here() -> Self {
        let end = position().saturating_sub(stacker::remaining_stack().unwrap_or(0));
        Self { soft: end + RESERVE + SLACK, hard: end + RESERVE }
    }

    /// Whether `frame` more bytes would go below the floor.
    #[inline(always)]
    pub(super) fn is_reached(self, frame: usize) -> bool {
        position() < self.soft + frame
    }

    /// As `is_reached`, with a margin for the frames between here and the next such question.
    pub(super) fn is_near(self, frame: usize) -> bool {
        self.is_reached(frame + SLACK / 32)
    }

    /// Runs `work` on a new stack, and gives the floor to use afterwards. That is a little lower,
    /// so that a wide node which sits right at the floor does not map a stack for each child.
    pub(super) fn on_new_stack<T>(self, frame: usize, work: impl FnOnce(Self) -> T) -> (T, Self) {
        let result = stacker::grow(SEGMENT + 2 * frame, || {
            let floor = Self::here();
            // On a platform where stacks cannot be measured or switched, carry on regardless.
            work(if floor.is_reached(frame) { Self::default() } else { floor })
        });
        (result, Self { soft: self.soft.saturating_sub(SLACK / 16).max(self.hard), ..self })
    }
}

pub(crate) fn with_room<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(RESERVE, SEGMENT, work)
}
