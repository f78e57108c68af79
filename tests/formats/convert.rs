//! Conversion from and to the user's own trees.

use crate::model::{Nat, NatView, Tree, TreeView, Wide, WideView, full, nat};
use crate::scale::{DEPTH, wide};
use std::rc::Rc;
use tiered::convert::{Folder, Share, Sharer, ToTerm, Unfold, Unfolder, share, to_term, unfold};

struct Chain(Option<Box<Chain>>);

impl Drop for Chain {
    fn drop(&mut self) {
        while let Some(mut next) = self.0.take() {
            self.0 = next.0.take();
        }
    }
}

impl ToTerm for Chain {
    type Term = Nat;

    fn to_term(&self, children: &mut Folder) -> Nat {
        self.0.as_ref().map_or(Nat::Z, |next| Nat::S(children.boxed(next)))
    }
}

impl Unfold for Chain {
    type Term = Nat;

    fn unfold(term: &Nat, children: &mut Unfolder) -> Self {
        match term.view() {
            NatView::Z => Self(None),
            NatView::S(next) => Self(Some(children.boxed(&next))),
        }
    }
}

struct Counted(Option<(Rc<Counted>, Rc<Counted>)>);

impl Drop for Counted {
    fn drop(&mut self) {
        let mut stack = Vec::from_iter(self.0.take());
        while let Some((left, right)) = stack.pop() {
            stack.extend([left, right].into_iter().filter_map(|child| Rc::into_inner(child)?.0.take()));
        }
    }
}

impl ToTerm for Counted {
    type Term = Tree;

    fn to_term(&self, children: &mut Folder) -> Tree {
        self.0.as_ref().map_or(Tree::Leaf, |(left, right)| Tree::Node(children.rc(left), children.rc(right)))
    }
}

impl Share for Counted {
    type Term = Tree;

    fn share(term: &Tree, children: &mut Sharer) -> Self {
        match term.view() {
            TreeView::Leaf => Self(None),
            TreeView::Node(left, right) => Self(Some((children.rc(&left), children.rc(&right)))),
        }
    }
}

/// The number of elements in a `Wide`.
#[derive(Debug, PartialEq)]
struct Elements(usize);

impl Unfold for Elements {
    type Term = Wide;

    fn unfold(term: &Wide, children: &mut Unfolder) -> Self {
        match term.view() {
            WideView::End => Self(0),
            WideView::Link(rest, elements, _) => Self(children.owned::<Self>(&rest).0 + elements.len()),
        }
    }
}

#[test]
fn a_million_boxes_go_both_ways() {
    crate::on_small_stack(|| {
        let chain: Chain = unfold(&nat(DEPTH), DEPTH + 1).unwrap();
        assert_eq!(std::iter::successors(Some(&chain), |link| link.0.as_deref()).count(), DEPTH + 1);
        assert!(to_term(&chain) == nat(DEPTH));
    });
}

#[test]
fn a_million_shared_levels_go_both_ways() {
    crate::on_small_stack(|| {
        let term = full(DEPTH);
        let tree: Counted = share(&term);
        assert!(tree.0.as_ref().is_some_and(|(left, right)| Rc::ptr_eq(left, right)));
        assert!(to_term(&tree) == term);
    });
}

#[test]
fn the_limit_counts_nodes_elements_and_long_strings() {
    let size = 1 + 64 * (1 + 64 * 3 + 2);
    assert_eq!(unfold(&wide(64), size), Ok(Elements(64 * 64)));
    let error = unfold::<Elements>(&wide(64), size - 1).unwrap_err();
    assert_eq!((error.size, error.limit), (Some(size as u128), size - 1));
}

#[test]
fn a_freed_address_is_not_mistaken_for_a_shared_node() {
    struct Temporaries;

    impl ToTerm for Temporaries {
        type Term = Tree;

        fn to_term(&self, children: &mut Folder) -> Tree {
            let [left, right] = [0, 1].map(|height| children.rc(&Rc::new(share::<Counted>(&full(height)))));
            Tree::Node(left, right)
        }
    }

    assert_eq!(to_term(&Temporaries), Tree::Node(full(0), full(1)));
}
