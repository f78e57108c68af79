//! Which parts of a term get a label in its text.

use crate::STORE;
use crate::term::part::Part;
use crate::term::schema::Shape;
use crate::term::walk::{Atoms, PartMap};
use foldhash::HashMap;

/// The greatest unfolded weight of a term that is printed as a tree.
const SMALL: usize = 1000;
/// The bytes of a string or an atom that weigh as much as a node.
const BYTES: usize = 32;

/// How a part is written at one of its uses.
pub(super) enum Mark {
    Plain,
    /// In full, after `#n=`.
    Define(usize),
    /// As `#n`.
    Refer(usize),
}

/// What a part adds to a tree each time it is repeated, apart from its children.
pub(crate) fn weight(part: Part) -> usize {
    match part.shape {
        Shape::Seq(_) => part.contents().len(),
        Shape::String => part.text().len() / BYTES,
        Shape::Atom(atom) => atom().debug_text(&*STORE.atom(part.id)).len() / BYTES,
        _ => 1,
    }
}

/// Gives up as soon as the answer is no, so it needs no table.
pub(super) fn is_small(root: Part) -> bool {
    let (mut stack, mut total) = (vec![root], 0);
    while let Some(part) = stack.pop() {
        total += weight(part);
        if total > SMALL {
            return false;
        }
        Atoms::Opened.for_each_child(part, |child| stack.push(child));
    }
    true
}

/// Numbers the shared parts in the order in which they are written.
#[derive(Default)]
pub(super) struct Labels {
    shared: HashMap<Part, Mark>,
    count: usize,
}

impl Labels {
    pub(super) fn of(root: Part) -> Self {
        let (mut labels, mut seen, mut stack) = (Self::default(), PartMap::new(), vec![root]);
        while let Some(part) = stack.pop() {
            Atoms::Opened.for_each_child(part, |child| {
                if child.id.is_leaf() {
                } else if seen.get(child).is_none() {
                    seen.insert(child, ());
                    stack.push(child);
                } else {
                    labels.shared.insert(child, Mark::Plain);
                }
            });
        }
        labels.shared.retain(|&part, _| weight(part) > 0);
        labels
    }

    pub(super) fn mark(&mut self, part: Part) -> Mark {
        match self.shared.get_mut(&part) {
            None => Mark::Plain,
            Some(&mut Mark::Refer(label)) => Mark::Refer(label),
            Some(unwritten) => {
                self.count += 1;
                *unwritten = Mark::Refer(self.count);
                Mark::Define(self.count)
            }
        }
    }
}
