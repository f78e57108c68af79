//! Where a call starts, and whether a plan is likely to pay from there.
//!
//! A plan visits each node twice, so it is slower than a recursion that finds its nodes in cache.
//! There is one only if the nodes seem to lie far apart.

use super::Missing;
use super::demand::Demands;
use crate::STORE;
use crate::store::{Id, Run};
use crate::term::{Node, Seq, Stored};

/// Nodes that span fewer numbers than this are likely to fit in cache.
const SPAN: u32 = 1 << 19;
/// A child this far below its parent is not loaded along with it.
const FAR: u32 = 1 << 12;
/// The length of the path that is sampled. A term without one is small.
const PATH: usize = 12;
/// With fewer roots than this, each is judged alone.
const MANY: usize = 32;

/// Nodes on which a function is about to be called, and that may lie far apart.
#[derive(Clone, Copy)]
pub struct Roots(Start);

#[derive(Clone, Copy)]
enum Start {
    Node(Id),
    Sequence(Id),
}

impl Roots {
    /// One node.
    #[inline(always)]
    #[must_use]
    pub fn one<T>(node: Node<T>) -> Option<Self> {
        (node.id().0 >= SPAN).then_some(Self(Start::Node(node.id())))
    }

    /// The elements of a sequence.
    #[inline]
    #[must_use]
    pub fn many<T: Stored>(nodes: Seq<Node<T>>) -> Option<Self> {
        (nodes.len() >= MANY).then_some(Self(Start::Sequence(nodes.id())))
    }

    pub(super) fn for_each(self, mut visit: impl FnMut(Id)) {
        match self.0 {
            Start::Node(root) => visit(root),
            Start::Sequence(roots) => STORE.references(STORE.read(roots)).for_each(visit),
        }
    }

    #[inline(always)]
    pub(super) fn only(self) -> Option<Id> {
        if let Start::Node(root) = self.0 { Some(root) } else { None }
    }

    pub(super) fn seem_scattered(self, demands: Demands, missing: Missing<'_>) -> bool {
        let is_open = |id: Id| !id.is_leaf() && missing(Run::of(id)).bits != 0;
        if let Some(root) = self.only() {
            return keeps_reaching_far(root, demands, is_open);
        }
        let (mut lowest, mut highest) = (u32::MAX, 0);
        self.for_each(|root| {
            if is_open(root) {
                (lowest, highest) = (lowest.min(root.0), highest.max(root.0));
            }
        });
        highest.saturating_sub(lowest) >= SPAN
    }
}

/// Whether at least every other node on a path down has a far child, and no result yet. The path
/// takes the youngest child each time, which tends to make it the longest.
fn keeps_reaching_far(mut node: Id, demands: Demands, is_open: impl Fn(Id) -> bool) -> bool {
    let mut was_far = true;
    for _ in 0..PATH {
        let (mut youngest, mut is_far) = (Id(0), false);
        demands.for_each_child(STORE.body(node), |child| {
            youngest = youngest.max(child);
            is_far |= !child.is_leaf() && node.0.abs_diff(child.0) >= FAR;
        });
        let goes_on = if is_far { is_open(node) } else { was_far };
        if !goes_on || youngest.is_leaf() {
            return false;
        }
        (node, was_far) = (youngest, is_far);
    }
    true
}
