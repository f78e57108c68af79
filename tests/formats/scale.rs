//! Deep terms, and parts that very many nodes share.

use crate::model::{Nat, Tree, Wide, full, nat};
use crate::on_small_stack;
use tiered::Term;

pub const DEPTH: usize = 1_000_000;

/// `n` nodes that all hold one vector of `n` elements and one string of `n` bytes.
pub fn wide(n: usize) -> Wide {
    let first = format!("Link(End, #1=[{}], #2=\"{}\")", "S(Z),".repeat(n), "x".repeat(n));
    format!("{}{first}{}", "Link(".repeat(n - 1), ", #1, #2)".repeat(n - 1)).parse().unwrap()
}

#[test]
fn a_million_levels_go_through_text() {
    on_small_stack(|| {
        let deep = nat(DEPTH);
        let text = deep.to_string();
        assert_eq!(text.len(), 3 * DEPTH + 1);
        assert!(format!("{deep:#?}").len() < 4 * DEPTH);
        assert!(text.parse() == Ok(deep));
        assert_eq!(text[..2 * DEPTH].parse::<Nat>().unwrap_err().offset(), 2 * DEPTH);
    });
}

#[test]
fn a_million_levels_are_drawn_and_ordered() {
    on_small_stack(|| {
        let deep = nat(DEPTH);
        assert_eq!(deep.to_dot().matches("->").count(), DEPTH);
        assert!(deep < Nat::S(deep.clone()));
    });
}

#[test]
fn shared_nodes_are_written_once() {
    let text = format!("{:?}", full(10_000));
    assert!(text.len() < 10_000 * 20);
    assert_eq!(text.parse::<Tree>(), Ok(full(10_000)));
}

#[test]
fn shared_vectors_and_strings_are_visited_once() {
    let n = 50_000;
    let term = wide(n);
    assert_eq!((term.dag_size(), term.height()), (n + 3, n + 1));
    assert_eq!(term.tree_size(), Some((n * (1 + 2 * n) + 1) as u128));
    assert!(term.to_dot().len() < 200 * n);
    let text = term.to_string();
    assert!(text.len() < 25 * n);
    assert_eq!(text.parse(), Ok(term));
}

#[test]
#[ignore = "needs a release build and about 1 GB"]
fn ten_million_levels_print() {
    on_small_stack(|| {
        let deep = nat(10 * DEPTH);
        assert_eq!(format!("{deep:?}").len(), 30 * DEPTH + 1);
        assert_eq!(deep.to_string().len(), 30 * DEPTH + 1);
    });
}
