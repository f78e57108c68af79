//! Binary decision diagrams, and the eight queens.
//!
//! Hash-consing is the unique table of a BDD package, and memoisation its computed table, so only
//! the algorithms are left to write.
//!
//! One `and` is quadratic, but a chain of them can square the size again and again. So the loop that
//! chains them is plain Rust: `docs/examples.md` shows `tiered!` refusing it as a recursion.

use tiered::{Term, measure, tiered};

tiered! {
    /// Variables increase along every path, and no test has equal branches. Then each Boolean
    /// function has one diagram, and `==` decides equivalence.
    enum Bdd { False, True, If { var: u32, high: Bdd, low: Bdd } }
    use Bdd::*;

    fn branch(var: u32, high: Bdd, low: Bdd) -> Bdd {
        if high == low { low } else { If { var, high, low } }
    }

    #[degree(1)]
    fn not(f: &Bdd) -> Bdd {
        match f {
            False => True,
            True => False,
            If { var, high, low } => If { var: *var, high: not(high), low: not(low) },
        }
    }

    /// Recurses on both arguments: at most one call for each pair of nodes.
    #[degree(2)]
    fn and(f: &Bdd, g: &Bdd) -> Bdd {
        match (f, g) {
            (False, _) | (_, False) => False,
            (True, other) | (other, True) => other.clone(),
            (If { var: x, high: f1, low: f0 }, If { var: y, high: g1, low: g0 }) => {
                if x < y {
                    branch(*x, and(f1, g), and(f0, g))
                } else if y < x {
                    branch(*y, and(f, g1), and(f, g0))
                } else {
                    branch(*x, and(f1, g1), and(f0, g0))
                }
            }
        }
    }

    fn or(f: &Bdd, g: &Bdd) -> Bdd {
        not(&and(&not(f), &not(g)))
    }

    /// How many assignments to the variables `0..vars` satisfy `f`, for `vars` below 128.
    #[degree(1)]
    fn models(f: &Bdd, vars: u32) -> u128 {
        match f {
            False => 0,
            True => 1 << vars,
            // Neither branch depends on the variable, so half the models of each give it the right value.
            If { high, low, .. } => models(high, vars) / 2 + models(low, vars) / 2,
        }
    }
}

fn var(index: u32) -> Bdd {
    Bdd::If(index, Bdd::True, Bdd::False)
}

/// The placements of `n` queens. Variable `row * n + column` says that a queen stands there.
fn queens(n: u32) -> Bdd {
    let attacks = |a: u32, b: u32| {
        let (rows, columns) = ((a / n).abs_diff(b / n), (a % n).abs_diff(b % n));
        a != b && (rows == 0 || columns == 0 || rows == columns)
    };
    // A queen stands on this square, and none on a square that it attacks.
    let safe_queen = |square| {
        let attacked = (0..n * n).rev().filter(|&other| attacks(square, other));
        and(&var(square), &attacked.fold(Bdd::True, |empty, other| and(&not(&var(other)), &empty)))
    };
    let row = |row| (0..n).fold(Bdd::False, |any, column| or(&any, &safe_queen(row * n + column)));
    (0..n).map(row).fold(Bdd::True, |board, row| and(&board, &row))
}

fn main() {
    let (board, cost) = measure(|| queens(8));
    let solutions = models(&board, 64);
    println!("solutions: {solutions}");
    println!("nodes: {}", board.dag_size());
    println!("steps: {}", cost.steps);
    assert_eq!(solutions, 92);
}

#[test]
fn runs() {
    main();
}

#[test]
fn smaller_boards_have_their_known_counts() {
    assert_eq!([1, 2, 3, 4, 5, 6].map(|n| models(&queens(n), n * n)), [1, 0, 0, 2, 10, 4]);
}

#[test]
fn equivalent_formulas_are_equal_diagrams() {
    let [a, b, c] = [2, 0, 1].map(var);
    assert_eq!(and(&a, &or(&b, &c)), or(&and(&c, &a), &and(&a, &b)));
    assert_eq!(or(&a, &not(&a)), Bdd::True);
    assert_eq!(models(&or(&a, &b), 127), 3 << 125);
}
