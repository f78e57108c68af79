//! Every form of case analysis and binding.

tiered::tiered! {
    use crate::terms::{Nat, Tree};
    use Nat::*;
    use Tree::*;

    #[rewrite]
    fn deep(t: &Tree) -> Tree {
        match t {
            Node(Node(Leaf, a), Node(b, _)) => Node(b, a),
            Node(l @ Node(_, Node(..)), r) => Node(deep(r), deep(l)),
            Node(Leaf, r) => Node(deep(r), t),
            other => Node(other, Leaf),
        }
    }

    #[rewrite]
    fn nested(t: &Tree, n: &Nat) -> Nat {
        match n {
            Z => match t {
                Leaf => S(Z),
                Node(_, r) => S(nested(r, n)),
            },
            S(m) => match t {
                Leaf => m,
                Node(l, _) => match nested(l, n) {
                    S(S(k)) => k,
                    small => S(S(S(small))),
                },
            },
        }
    }

    #[rewrite]
    fn alternatives(t: &Tree) -> Tree {
        match t {
            Node(Leaf, only) | Node(only, Leaf) => Node(alternatives(only), only),
            Node(Node(a, Leaf | Node(Leaf, _)), b) | Node(b, Node(_, a)) => Node(a, b),
            Leaf => Leaf,
        }
    }

    #[rewrite]
    fn tuples(a: &Nat, t: &Tree, b: &Nat) -> Nat {
        let (first, second) = match (a, (t, b)) {
            (Z, (Leaf, _)) => (b, a),
            (S(x), (_, S(y))) => (x, y),
            (_, pair) => (S(pair.1), S(S(a))),
        };
        match (first, second) {
            (Z, other) | (other, Z) => other,
            (S(_), both) => S(both),
        }
    }

    #[rewrite]
    fn early(t: &Tree, n: &Nat) -> Nat {
        let Node(l, r) = t else { return n };
        if let Node(Leaf, Leaf) = l {
            return S(early(r, n));
        }
        let below = match early(l, n) {
            Z => return S(S(Z)),
            S(k) => k,
        };
        S(if let S(S(_)) = below { return below } else { S(below) })
    }

    #[rewrite]
    fn chosen_child(n: &Nat, t: &Tree) -> Tree {
        let Node(l, r) = t else { return Leaf };
        let (kept, next) = if let S(Z) | Z = n { (l, r) } else { (r, l) };
        Node(chosen_child(n, next), kept)
    }

    #[rewrite]
    fn chained(a: &Nat, b: &Nat) -> Nat {
        if let S(x) = a && let S(S(y)) = b && let S(_) = x {
            y
        } else if let Z = b {
            S(a)
        } else {
            match a {
                S(x) if let S(y) = x => y,
                _ => b,
            }
        }
    }

    #[rewrite]
    fn bindings(t: &Tree) -> Tree {
        let _unused = deep(t);
        let t = Node(t, Leaf);
        let twice = { let t = Node(t, t); Node(t, Leaf) };
        match twice {
            Leaf => t,
            Node(l, _) => Node(l.clone(), *&twice),
        }
    }
}

mod agrees {
    agree! {
        deep, deep_rewriting(t);
        nested, nested_rewriting(t, n);
        alternatives, alternatives_rewriting(t);
        tuples, tuples_rewriting(a, t, b);
        early, early_rewriting(t, n);
        chosen_child, chosen_child_rewriting(n, t);
        chained, chained_rewriting(a, b);
        bindings, bindings_rewriting(t);
    }
}

/// A function that repeats a statement for each of the tokens.
macro_rules! repeated {
    ($($round:tt)*) => {
        tiered::tiered! {
            use crate::terms::Tree;

            #[rewrite]
            fn doubling(t: &Tree) -> Tree {
                $(let $round = t; let t = Tree::Node(t, t);)*
                t
            }

            #[rewrite]
            fn falling_through(t: &Tree) -> Tree {
                $(
                    if let Tree::Node(Tree::Node(Tree::Leaf, $round), Tree::Node(Tree::Node(..), _)) = t {
                        return t;
                    }
                    let t = match t {
                        Tree::Node(Tree::Leaf, x) | Tree::Node(x, Tree::Leaf) => x,
                        Tree::Node(l, r) => Tree::Node(r, l),
                        Tree::Leaf => t,
                    };
                )*
                t
            }
        }
    };
}

mod long {
    repeated!(_ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _);

    mod agrees {
        agree! { falling_through, falling_through_rewriting(t); }
    }

    #[test]
    fn a_let_is_computed_once() {
        let mut rewriting = doubling_rewriting(&Tree::Leaf);
        let run = rewriting.run_to_end();
        assert_eq!(run.size(), 31);
        assert!(run.steps() <= 5 * 30, "{}", run.steps());
        assert_eq!(rewriting.finish(), doubling(&Tree::Leaf));
    }

    #[test]
    fn code_after_a_choice_is_translated_once() {
        let rules = falling_through_rewriting(&Tree::Leaf).system().rules().count();
        assert!(rules <= 60 * 30, "{rules}");
    }
}
