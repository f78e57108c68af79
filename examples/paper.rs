//! The running examples of "General Ramified Recurrence is Sound for Polynomial Time": addition,
//! the mirror image of a tree, and the full binary tree that is as high as a word is long.

use tiered::{Term, measure, tiered};

tiered! {
    enum Nat { Zero, Succ(Nat) }
    enum Word { Empty, A(Word), B(Word) }
    enum Tree { Leaf, Node(Tree, Tree) }

    /// The recursion runs over `x`, so `x` is a tier above the result. `y` is only built upon.
    #[tiers((1, 0) -> 0)]
    fn sum(x: &Nat, y: &Nat) -> Nat {
        match x {
            Nat::Zero => y.clone(),
            Nat::Succ(rest) => Nat::Succ(sum(rest, y)),
        }
    }

    /// Exponential as a tree, but both children are the same node, made by one call.
    #[tiers((1) -> 0)]
    fn full(word: &Word) -> Tree {
        match word {
            Word::Empty => Tree::Leaf,
            Word::A(rest) | Word::B(rest) => Tree::Node(full(rest), full(rest)),
        }
    }

    /// An annotation is optional: these tiers are inferred to be `(1) -> 0`.
    fn mirror(tree: &Tree) -> Tree {
        match tree {
            Tree::Leaf => Tree::Leaf,
            Tree::Node(left, right) => Tree::Node(mirror(right), mirror(left)),
        }
    }
}

fn nat(n: u32) -> Nat {
    (0..n).fold(Nat::Zero, |n, _| Nat::Succ(n))
}

/// The word `abab…` of this length.
fn word(length: u32) -> Word {
    (0..length).rfold(Word::Empty, |rest, at| if at % 2 == 0 { Word::A(rest) } else { Word::B(rest) })
}

fn main() {
    let five = sum(&nat(2), &nat(3));
    println!("2 + 3: {five:?}");
    assert_eq!(five, nat(5));

    let tree = full(&word(1000));
    println!("nodes of the full tree with 2^1000 leaves: {}", tree.dag_size());
    assert_eq!(tree.dag_size(), 1001);

    let (image, cost) = measure(|| mirror(&tree));
    println!("steps to mirror it: {}", cost.steps);
    // Equal terms are the same node, so this comparison takes constant time.
    assert_eq!((image, cost.steps), (tree, 1001));
}

#[test]
fn runs() {
    main();
}

#[test]
fn sum_adds_in_a_step_for_each_node_of_its_first_argument() {
    for (x, y) in [(0, 0), (0, 7), (7, 0), (300, 4000)] {
        let (total, cost) = measure(|| sum(&nat(x), &nat(y)));
        assert_eq!((total, cost.steps), (nat(x + y), u64::from(x) + 1));
    }
}

#[test]
fn full_doubles_with_each_letter() {
    for length in [0, 1, 2, 100] {
        assert_eq!(full(&word(length)).tree_size(), Some((2 << length) - 1));
    }
}

#[test]
fn mirror_turns_a_left_comb_into_a_right_comb() {
    let left = (0..50).fold(Tree::Leaf, |comb, _| Tree::Node(comb, Tree::Leaf));
    let right = (0..50).fold(Tree::Leaf, |comb, _| Tree::Node(Tree::Leaf, comb));
    assert_eq!((mirror(&left), mirror(&right)), (right, left));
}
