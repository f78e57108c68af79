//! The accepted programs of the manual's table. Each states its exact degree: the macro's own tests
//! read this block and see every `#[degree]` refused when lowered by one.

use tiered::{Term, measure, tiered};

tiered! {
    pub enum Nat { Z, S(Nat) }
    pub enum Tree { Leaf, Node(Tree, Tree) }
    pub enum List { Nil, Cons(u32, List) }
    pub enum Rabbits { None, Adult(Rabbits, Rabbits), Baby(Rabbits) }
    pub enum Formula { Var(u32), Not(Formula), And(Formula, Formula), Or(Formula, Formula) }
    pub enum Expr { X, Num(i64), Add(Expr, Expr), Mul(Expr, Expr) }
    pub enum Bdd { False, True, If { var: u32, high: Bdd, low: Bdd } }
    pub enum Lambda { Var(u32), Abs(Lambda), App(Lambda, Lambda) }
    pub enum Rose { Node(u32, Vec<Rose>) }
    use Nat::*;
    use Tree::*;
    use List::*;

    #[tiers((1, 0) -> 0)]
    #[degree(1)]
    pub fn add(x: &Nat, y: &Nat) -> Nat {
        match x { Z => y, S(x) => S(add(x, y)) }
    }

    #[degree(1)]
    pub fn mirror(t: &Tree) -> Tree {
        match t { Leaf => Leaf, Node(l, r) => Node(mirror(r), mirror(l)) }
    }

    #[tiers((1) -> 0)]
    #[degree(1)]
    pub fn full(n: &Nat) -> Tree {
        match n { Z => Leaf, S(m) => Node(full(m), full(m)) }
    }

    #[degree(1)]
    pub fn append(xs: &List, ys: &List) -> List {
        match xs { Nil => ys, Cons(x, xs) => Cons(x, append(xs, ys)) }
    }

    #[degree(1)]
    pub fn map(xs: &List) -> List {
        match xs { Nil => Nil, Cons(x, xs) => Cons(x * 2, map(xs)) }
    }

    #[degree(1)]
    pub fn map_rose(t: &Rose) -> Rose {
        let Rose::Node(label, children) = t;
        Rose::Node(label + 1, children.iter().map(map_rose).collect())
    }

    #[degree(1)]
    pub fn map_rose_twice(t: &Rose) -> Rose {
        map_rose(&map_rose(t))
    }

    #[degree(2)]
    pub fn mul(x: &Nat, y: &Nat) -> Nat {
        match x { Z => Z, S(x) => add(y, &mul(x, y)) }
    }

    #[degree(3)]
    pub fn cube(x: &Nat) -> Nat {
        mul(x, &mul(x, x))
    }

    #[degree(1)]
    pub fn adult(n: &Nat) -> Rabbits {
        match n { Z => Rabbits::None, S(n) => Rabbits::Adult(adult(n), baby(n)) }
    }

    #[degree(1)]
    pub fn baby(n: &Nat) -> Rabbits {
        match n { Z => Rabbits::None, S(n) => Rabbits::Baby(adult(n)) }
    }

    #[degree(1)]
    pub fn fibtree(n: &Nat) -> Tree {
        match n { S(previous @ S(m)) => Node(fibtree(previous), fibtree(m)), _ => Leaf }
    }

    #[degree(1)]
    pub fn leaves(t: &Tree) -> u64 {
        match t { Leaf => 1, Node(l, r) => leaves(l).saturating_add(leaves(r)) }
    }

    #[degree(1)]
    pub fn rev(xs: &List, done: &List) -> List {
        match xs { Nil => done, Cons(x, xs) => rev(xs, &Cons(x, done)) }
    }

    #[degree(1)]
    pub fn nnf(f: &Formula, negate: bool) -> Formula {
        match (f, negate) {
            (Formula::Var(_), false) => f,
            (Formula::Var(_), true) => Formula::Not(f),
            (Formula::Not(g), _) => nnf(g, !negate),
            (Formula::And(a, b), false) | (Formula::Or(a, b), true) => Formula::And(nnf(a, negate), nnf(b, negate)),
            (Formula::Or(a, b), false) | (Formula::And(a, b), true) => Formula::Or(nnf(a, negate), nnf(b, negate)),
        }
    }

    fn plus(a: &Expr, b: &Expr) -> Expr {
        match (a, b) { (Expr::Num(0), e) | (e, Expr::Num(0)) => e, _ => Expr::Add(a, b) }
    }

    fn times(a: &Expr, b: &Expr) -> Expr {
        match (a, b) {
            (Expr::Num(0), _) | (_, Expr::Num(0)) => Expr::Num(0),
            (Expr::Num(1), e) | (e, Expr::Num(1)) => e,
            _ => Expr::Mul(a, b),
        }
    }

    #[degree(1)]
    pub fn derive(e: &Expr) -> Expr {
        match e {
            Expr::X => Expr::Num(1),
            Expr::Num(_) => Expr::Num(0),
            Expr::Add(a, b) => plus(&derive(a), &derive(b)),
            Expr::Mul(a, b) => plus(&times(&derive(a), b), &times(a, &derive(b))),
        }
    }

    #[degree(2)]
    pub fn lcs(xs: &List, ys: &List) -> u32 {
        match (xs, ys) {
            (Cons(x, xt), Cons(y, yt)) if x == y => 1 + lcs(xt, yt),
            (Cons(_, xt), Cons(_, yt)) => lcs(xt, ys).max(lcs(xs, yt)),
            _ => 0,
        }
    }

    #[degree(2)]
    pub fn and(a: &Bdd, b: &Bdd) -> Bdd {
        match (a, b) {
            (Bdd::False, _) | (_, Bdd::False) => Bdd::False,
            (Bdd::True, other) | (other, Bdd::True) => other,
            (Bdd::If { var: x, high: a1, low: a0 }, Bdd::If { var: y, high: b1, low: b0 }) => {
                let (high, low) = if x < y {
                    (and(a1, b), and(a0, b))
                } else if y < x {
                    (and(a, b1), and(a, b0))
                } else {
                    (and(a1, b1), and(a0, b0))
                };
                if high == low { low } else { Bdd::If { var: x.min(y), high, low } }
            }
        }
    }

    #[degree(2)]
    pub fn shift(t: &Lambda, by: u32, cutoff: u32) -> Lambda {
        match t {
            Lambda::Var(i) if i >= cutoff => Lambda::Var(i + by),
            Lambda::Var(_) => t,
            Lambda::Abs(body) => Lambda::Abs(shift(body, by, cutoff + 1)),
            Lambda::App(f, x) => Lambda::App(shift(f, by, cutoff), shift(x, by, cutoff)),
        }
    }

    fn le(x: &Nat, y: &Nat) -> bool {
        match (x, y) { (Z, _) => true, (S(x), S(y)) => le(x, y), _ => false }
    }

    #[degree(2)]
    pub fn height(t: &Tree) -> Nat {
        match t {
            Leaf => Z,
            Node(l, r) => S(if le(&height(l), &height(r)) { height(r) } else { height(l) }),
        }
    }
}

pub fn nat(n: u32) -> Nat {
    (0..n).fold(Nat::Z, |n, _| Nat::S(n))
}

fn list(items: impl DoubleEndedIterator<Item = u32>) -> List {
    items.rfold(List::Nil, |tail, head| List::Cons(head, tail))
}

fn var(index: u32) -> Bdd {
    Bdd::If(index, Bdd::True, Bdd::False)
}

/// Asserts that doubling the input multiplies the steps by about `2^degree`.
#[track_caller]
fn grows_with<I, T>(degree: i32, input: impl Fn(u32) -> I, work: impl Fn(&I) -> T) {
    let [small, large] = [32, 64].map(|n| {
        let input = input(n);
        measure(|| work(&input)).1.steps as f64
    });
    let exponent = (large / small).log2();
    assert!((exponent - f64::from(degree)).abs() < 0.15, "{small} steps, then {large}");
}

#[test]
fn the_full_tree_is_as_cheap_as_its_distinct_nodes() {
    let tree = full(&nat(1000));
    assert_eq!((tree.dag_size(), tree.height(), tree.tree_size()), (1001, 1000, None));
    let (mirrored, cost) = measure(|| mirror(&tree));
    assert_eq!((mirrored, cost.steps, cost.nodes), (tree, 1001, 0));
    assert_eq!(full(&nat(100)).tree_size(), Some((1 << 101) - 1));
    grows_with(1, nat, full);
}

#[test]
fn mirror_swaps() {
    let fork = Tree::Node(Tree::Leaf, Tree::Leaf);
    assert_eq!(mirror(&Tree::Node(fork.clone(), Tree::Leaf)), Tree::Node(Tree::Leaf, fork));
    grows_with(1, |n| fibtree(&nat(n)), mirror);
}

#[test]
fn arithmetic() {
    assert_eq!(add(&nat(3), &nat(4)), nat(7));
    assert_eq!(mul(&nat(3), &nat(4)), nat(12));
    assert_eq!(cube(&nat(5)), nat(125));
    grows_with(1, nat, |n| add(n, n));
    grows_with(2, nat, |n| mul(n, n));
    grows_with(3, nat, cube);
}

#[test]
fn lists() {
    assert_eq!(append(&list(0..3), &list(3..5)), list(0..5));
    assert_eq!(map(&list(0..3)), list([0, 2, 4].into_iter()));
    assert_eq!(rev(&list(0..4), &List::Nil), list((0..4).rev()));
    grows_with(1, |n| list(0..n), |xs| append(xs, xs));
    grows_with(1, |n| list(0..n), map);
    grows_with(1, |n| list(0..n), |xs| rev(xs, xs));
}

#[test]
fn a_map_over_an_n_ary_tree_is_linear() {
    let rose = |from, n| (0..n).fold(Rose::Node(from, vec![]), |child, _| Rose::Node(from, vec![child; 5]));
    assert_eq!(map_rose_twice(&rose(0, 50)), rose(2, 50));
    grows_with(1, |n| rose(0, n), map_rose_twice);
}

#[test]
fn mutual_recursion() {
    let young = Rabbits::Adult(Rabbits::None, Rabbits::None);
    assert_eq!(adult(&nat(2)), Rabbits::Adult(young.clone(), Rabbits::Baby(Rabbits::None)));
    assert_eq!(baby(&nat(2)), Rabbits::Baby(young));
    grows_with(1, nat, adult);
}

#[test]
fn deeper_parts_and_scalar_results() {
    assert_eq!(leaves(&fibtree(&nat(89))), 2_880_067_194_370_816_120);
    assert_eq!(leaves(&full(&nat(1000))), u64::MAX);
    grows_with(1, nat, fibtree);
    grows_with(1, |n| full(&nat(n)), leaves);
}

#[test]
fn a_flag_may_flip() {
    let (a, b) = (Formula::Var(0), Formula::Var(1));
    let formula = Formula::Not(Formula::And(a.clone(), Formula::Not(b.clone())));
    assert_eq!(nnf(&formula, false), Formula::Or(Formula::Not(a.clone()), b));
    let tower = |n| (0..n).fold(a.clone(), |f, _| Formula::And(Formula::Not(f.clone()), f));
    grows_with(1, tower, |f| nnf(f, false));
}

#[test]
fn derivative() {
    assert_eq!(derive(&Expr::Mul(Expr::X, Expr::X)), Expr::Add(Expr::X, Expr::X));
    assert_eq!(derive(&Expr::Mul(Expr::Num(3), Expr::X)), Expr::Num(3));
    grows_with(1, |n| (0..n).fold(Expr::X, |e, _| Expr::Mul(e.clone(), e)), derive);
}

#[test]
fn two_drivers() {
    let word = |text: &str| list(text.chars().map(u32::from));
    assert_eq!(lcs(&word("ramified"), &word("tiered")), 3);
    grows_with(2, |n| (list(0..n), list(n..2 * n)), |(xs, ys)| lcs(xs, ys));

    assert_eq!(and(&var(1), &var(0)), Bdd::If(0, var(1), Bdd::False));
    assert_eq!(and(&var(0), &Bdd::If(0, Bdd::False, Bdd::True)), Bdd::False);
    // "Some variable is set, and the first one is number i" against the same on other variables.
    let choice = |n: u32, side: u32| {
        let outcome = |i| var(1000 + 2 * i + side);
        (0..n).rfold(Bdd::False, |rest, i| Bdd::If(100 * side + i, outcome(i), rest))
    };
    grows_with(2, |n| (choice(n, 0), choice(n, 1)), |(a, b)| and(a, b));
}

#[test]
fn a_counter_may_step() {
    let term = |free| Lambda::Abs(Lambda::App(Lambda::Var(0), Lambda::Var(free)));
    assert_eq!(shift(&term(1), 5, 0), term(6));
    let tower = |n| (0..n).fold(Lambda::Var(0), |t, _| Lambda::App(Lambda::Abs(t.clone()), t));
    grows_with(2, tower, |t| shift(t, 1, 0));
}

#[test]
fn a_recursive_result_may_drive_a_test() {
    assert_eq!(height(&fibtree(&nat(40))), nat(39));
    // Two combs whose heights are compared afresh at every level.
    let comb = |n| (0..n).fold(Tree::Leaf, |t, _| Tree::Node(t, Tree::Leaf));
    let spine = |n| (0..n).fold(comb(4 * n), |t, i| Tree::Node(t, comb(4 * n - i)));
    let [small, large] = [16, 32].map(|n| measure(|| height(&spine(n))).1.steps);
    assert!((3 * small..=4 * small).contains(&large), "{small} steps, then {large}");
}
