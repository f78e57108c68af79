//! Several enums in one signature, and the declaration of the generated function.

use crate::terms::nat;

tiered::tiered! {
    use crate::terms::{Forest, List, Nat, Rose, Tree};

    fn full(n: &Nat) -> Tree {
        match n { Nat::Z => Tree::Leaf, Nat::S(m) => Tree::Node(full(m), full(m)) }
    }

    #[rewrite]
    fn spine(list: &List) -> Tree {
        match list {
            List::Nil => Tree::Leaf,
            List::Cons { head, tail } => Tree::Node(full(head), spine(tail)),
        }
    }

    #[rewrite]
    fn of_rose(Rose::Node(label, children): &Rose, end: &Tree) -> Tree {
        Tree::Node(full(label), of_forest(end, children))
    }

    #[rewrite]
    fn of_forest(end: &Tree, forest: &Forest) -> Tree {
        match forest {
            Forest::Nil => end,
            Forest::Cons(first, rest) => Tree::Node(of_rose(first, end), of_forest(end, rest)),
        }
    }

    #[rewrite]
    fn bump(rose: &Rose) -> Rose {
        let Rose::Node(label, children) = rose;
        Rose::Node(Nat::S(label), bump_all(children))
    }

    fn bump_all(forest: &Forest) -> Forest {
        let Forest::Cons(first, rest) = forest else { return Forest::Nil };
        Forest::Cons(bump(first), bump_all(rest))
    }

    enum Wide { Empty(), Of(Nat, Nat, Nat, Nat, Nat, Nat, Nat, Nat, Nat, Nat, Nat, Nat, Tree, Wide) }

    #[rewrite]
    fn wide(n: &Nat, t: &Tree) -> Wide {
        match n {
            Nat::Z => Wide::Empty(),
            Nat::S(m) => Wide::Of(n, m, n, n, m, m, Nat::Z, n, m, n, Nat::S(n), m, t, wide(m, t)),
        }
    }
}

mod agrees {
    agree! {
        spine, spine_rewriting(list);
        of_rose, of_rose_rewriting(rose, end);
        of_forest, of_forest_rewriting(end, forest);
        bump, bump_rewriting(rose);
        wide, wide_rewriting(n, t);
    }
}

#[test]
fn only_names_that_clash_are_qualified() {
    let rewriting = of_forest_rewriting(&Tree::Leaf, &Forest::Nil);
    let mut names: Vec<_> = rewriting.function().signature().symbols().iter().map(|symbol| symbol.name()).collect();
    names.sort_unstable();
    assert_eq!(names, ["Cons", "Leaf", "Nil", "Rose::Node", "S", "Tree::Node", "Z"]);
}

#[deny(warnings, missing_docs)]
mod declared {
    tiered::tiered! {
        use crate::terms::Nat;

        /// Takes one argument by value.
        #[rewrite]
        pub fn r#move(by_value: Nat, _: &Nat) -> Nat { Nat::S(by_value) }
    }
}

#[test]
fn visibility_and_parameters_are_those_of_the_function() {
    let start: fn(Nat, &Nat) -> tiered::rewrite::Rewriting<Nat> = declared::move_rewriting;
    assert_eq!(start(nat(2), &Nat::Z).finish(), nat(3));
}
