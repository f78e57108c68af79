//! Blocks that import from other blocks of the same crate.

use crate::verdicts::nat;
use tiered::{measure, tiered};

mod syntax {
    #[derive(Clone, PartialEq, Eq, Hash, Debug)]
    pub struct Name(pub u8);
    pub struct Scale(pub i64);

    tiered::tiered! {
        pub enum Op { Add, Sub }
        pub enum Expr { Num(i64), Var(Name), Binary { op: Op, left: Expr, right: Expr } }

        #[trusted]
        pub fn scaled(scale: &Scale, n: i64) -> i64 { scale.0 * n }

        /// Named like a macro of the standard library.
        pub fn concat(a: &Expr, b: &Expr) -> Expr { Expr::Binary { op: Op::Add, left: a, right: b } }
    }

    pub fn standard_macro() -> &'static str {
        concat!("a", "b")
    }
}

/// A module and a re-exported function of the same name.
mod size {
    tiered::tiered! {
        use super::syntax::Expr;

        pub fn size(e: &Expr) -> u64 {
            match e { Expr::Binary { left, right, .. } => size(left) + size(right), _ => 1 }
        }
    }
}
use size::size;
use syntax::{Name, Scale};

tiered! {
    use syntax::{Expr, Expr::*, Op as Operator, concat, scaled};
    use self::size;
    use crate::verdicts::{Nat, mul};

    enum Program { Done, Then(Expr, Operator, Program) }

    fn eval(e: &Expr, scale: &Scale) -> i64 {
        match e {
            Num(n) => scaled(scale, n),
            Var(_) => 0,
            Binary { op: Operator::Add, left, right } => eval(left, scale) + eval(right, scale),
            Binary { op: Operator::Sub, left, right } => eval(left, scale) - eval(right, scale),
        }
    }

    #[degree(2)]
    fn sizes(e: &Expr) -> u64 {
        match e { Binary { left, .. } => size(e) + sizes(left), _ => 0 }
    }

    fn doubled(n: &Nat, e: &Expr) -> Expr {
        match n { Nat::Z => e, Nat::S(n) => concat(doubled(n, e), doubled(n, e)) }
    }

    #[degree(2)]
    fn square(n: &Nat) -> Nat { mul(n, n) }
}

tiered! {
    use self::{Program, square, Nat};

    fn length(p: &Program) -> Nat {
        match p { Program::Done => Nat::Z, Program::Then(_, _, rest) => Nat::S(length(rest)) }
    }

    fn area(p: &Program) -> Nat { square(&length(p)) }
}

#[test]
fn imported_items_work_as_local_ones_do() {
    let expr = Expr::Binary(Operator::Sub, doubled(&nat(40), &Expr::Num(1)), Expr::Var(Name(0)));
    assert_eq!(eval(&expr, &Scale(3)), 3 << 40);
    let program = (0..3).fold(Program::Done, |rest, _| Program::Then(expr.clone(), Operator::Add, rest));
    assert_eq!(area(&program), nat(9));
    assert_eq!(syntax::standard_macro(), "ab");
}

#[test]
fn an_imported_function_shares_the_outermost_call() {
    let expr = doubled(&nat(40), &Expr::Num(1));
    let (total, cost) = measure(|| sizes(&expr));
    assert_eq!((total, cost.steps), ((1 << 41) - 2, 41 + 41));
}
