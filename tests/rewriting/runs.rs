//! Stepping, printing and measuring a run.

use crate::terms::nat;
use tiered::rewrite::{Strategy, Tier};

tiered::tiered! {
    use crate::terms::{Nat, Tree};

    #[rewrite]
    fn full(n: &Nat) -> Tree {
        match n { Nat::Z => Tree::Leaf, Nat::S(m) => Tree::Node(full(m), full(m)) }
    }

    #[rewrite]
    fn pair(l: &Tree, r: &Tree) -> Tree {
        Tree::Node(r, l)
    }
}

#[test]
fn each_step_can_be_printed() {
    let mut rewriting = full_rewriting(&nat(1));
    let mut shown = vec![rewriting.to_string()];
    while rewriting.step().is_some() {
        shown.push(rewriting.to_string());
    }
    let expected = [
        "*full(S¹(Z¹))",
        "full[S](Z¹, *full[Z])",
        "*full[S](Z¹, Leaf⁰)",
        "s[Node](*p[2,2](#1=Z¹, #2=Leaf⁰), p[2,2](#1, #2))",
        "s[Node](#1=Leaf⁰, *p[2,2](Z¹, #1))",
        "*s[Node](#1=Leaf⁰, #1)",
        "Node⁰(#1=Leaf⁰, #1)",
    ];
    assert_eq!(shown, expected);
    assert!(rewriting.run().to_dot().contains("step 6, size 2"));
}

#[test]
fn a_full_tree_takes_linear_steps_and_space() {
    let mut rewriting = full_rewriting(&nat(40));
    let run = rewriting.run_to_end();
    assert_eq!((run.steps(), run.peak_size(), run.size_at(Tier(0))), (162, 83, 41));
    assert_eq!(rewriting.finish(), full(&nat(40)));
}

#[test]
fn a_new_strategy_starts_again() {
    let mut rewriting = full_rewriting(&nat(1));
    rewriting.run_to_end();
    let mut rewriting = rewriting.with_strategy(Strategy::Outermost);
    assert_eq!(rewriting.run().steps(), 0);
    rewriting.step();
    assert_eq!(rewriting.to_string(), "*full[S](Z¹, full[Z])");
}

#[test]
fn arguments_share_vertices_with_each_other() {
    let rewriting = pair_rewriting(&full(&nat(30)), &full(&nat(20)));
    assert_eq!(rewriting.run().size(), 1 + 31);
}

#[test]
fn a_run_needs_neither_its_arguments_nor_a_deep_stack() {
    let rewriting = full_rewriting(&nat(20_000));
    tiered::collect();
    let thread = std::thread::Builder::new().stack_size(128 << 10).spawn(|| rewriting.finish());
    assert_eq!(thread.unwrap().join().unwrap(), full(&nat(20_000)));
}
