//! Calls at the tiers that the caller needs, and copies between tiers.

use crate::terms::nat;
use tiered::rewrite::Rewriting;

tiered::tiered! {
    use crate::terms::{Nat, Tree};
    use Nat::*;
    use Tree::*;

    #[rewrite]
    fn add(x: &Nat, y: &Nat) -> Nat {
        match x { Z => y, S(m) => S(add(m, y)) }
    }

    #[rewrite]
    fn mul(y: &Nat, x: &Nat) -> Nat {
        match x { Z => Z, S(m) => add(y, mul(y, m)) }
    }

    #[rewrite]
    fn cube(x: &Nat) -> Nat {
        mul(x, mul(x, x))
    }

    fn double(x: &Nat) -> Nat {
        match x { Z => Z, S(m) => S(S(double(m))) }
    }

    #[rewrite]
    fn at_many_tiers(x: &Nat) -> Nat {
        let twice = double(x);
        add(double(double(twice)), add(x, twice))
    }

    #[rewrite]
    fn triangle(n: &Nat) -> Nat {
        match n { Z => n, S(m) => add(n, triangle(m)) }
    }

    #[rewrite]
    fn subtrees(t: &Tree) -> Tree {
        match t { Leaf => t, Node(l, r) => Node(Node(subtrees(l), t), r) }
    }

    fn parity(n: &Nat) -> Nat {
        match n { Z => Z, S(m) => match parity(m) { Z => S(Z), S(_) => Z } }
    }

    fn choose(n: &Nat, even: &Nat, odd: &Nat) -> Nat {
        match parity(double(parity(n))) {
            Z => match parity(n) { Z => even, S(_) => odd },
            S(_) => Z,
        }
    }

    /// Its recursive result drives recursions that are only matched, so it cannot be at tier 0.
    #[rewrite]
    fn inspecting(n: &Nat, y: &Nat) -> Nat {
        match n {
            Z => y,
            S(m) => {
                let below = inspecting(m, y);
                choose(below, S(below), S(S(S(below))))
            }
        }
    }

    #[rewrite]
    fn after_inspecting(n: &Nat) -> Nat {
        add(inspecting(n, n), inspecting(n, Z))
    }

    #[rewrite]
    #[tiers((1) -> 0)]
    fn lowered(t: &Tree) -> Tree {
        t
    }

    #[rewrite]
    fn constant() -> Nat {
        double(S(S(Z)))
    }
}

mod agrees {
    agree! {
        add, add_rewriting(x, y);
        mul, mul_rewriting(x, y);
        cube, cube_rewriting(x);
        at_many_tiers, at_many_tiers_rewriting(x);
        triangle, triangle_rewriting(n);
        subtrees, subtrees_rewriting(t);
        inspecting, inspecting_rewriting(n, y);
        after_inspecting, after_inspecting_rewriting(n);
        lowered, lowered_rewriting(t);
    }
}

#[test]
fn tiers_are_the_least_that_work() {
    fn shown<T>(rewriting: Rewriting<T>) -> String {
        rewriting.function().to_string()
    }
    assert_eq!(shown(add_rewriting(&Nat::Z, &Nat::Z)), "add: (1, 0) -> 0");
    assert_eq!(shown(mul_rewriting(&Nat::Z, &Nat::Z)), "mul: (1, 1) -> 0");
    assert_eq!(shown(cube_rewriting(&Nat::Z)), "cube: (2) -> 0");
    assert_eq!(shown(inspecting_rewriting(&Nat::Z, &Nat::Z)), "inspecting: (4, 3) -> 3");
}

#[test]
fn a_copy_keeps_sharing() {
    let tree = (0..50).fold(Tree::Leaf, |tree, _| Tree::Node(tree.clone(), tree));
    let mut rewriting = lowered_rewriting(&tree);
    let sizes = |run: &tiered::rewrite::Run| run.tier_sizes().map(|(tier, size)| (tier.0, size)).collect::<Vec<_>>();
    assert_eq!(sizes(rewriting.run()), [(1, 51)]);
    assert_eq!(sizes(rewriting.run_to_end()), [(0, 51)]);
}

#[test]
fn a_function_may_have_no_parameter() {
    assert_eq!(constant_rewriting().finish(), nat(4));
}
