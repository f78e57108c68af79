//! Symbolic differentiation of an expression with 2^100 leaves, checked against dual numbers.

use tiered::{Term, measure, tiered};

tiered! {
    enum Expr { X, Num(f64), Add(Expr, Expr), Mul(Expr, Expr), Sin(Expr), Cos(Expr) }
    use Expr::*;

    /// The rules as a textbook gives them. The product rule copies its operands, which costs nothing here.
    #[degree(1)]
    fn derive(e: &Expr) -> Expr {
        match e {
            X => Num(1.0),
            Num(_) => Num(0.0),
            Add(a, b) => add(&derive(a), &derive(b)),
            Mul(a, b) => add(&mul(&derive(a), b), &mul(a, &derive(b))),
            Sin(a) => mul(&derive(a), &Cos(a.clone())),
            Cos(a) => mul(&mul(&Num(-1.0), &derive(a)), &Sin(a.clone())),
        }
    }

    // These two simplify as they build. They look only at the top of their operands: a simplifier
    // that recursed could not be given the results of `derive` from inside `derive`.
    fn add(a: &Expr, b: &Expr) -> Expr {
        match (a, b) {
            (Num(x), Num(y)) => Num(x + y),
            (Num(0.0), other) | (other, Num(0.0)) => other.clone(),
            _ if a == b => mul(&Num(2.0), a),
            _ => Add(a.clone(), b.clone()),
        }
    }

    fn mul(a: &Expr, b: &Expr) -> Expr {
        match (a, b) {
            (Num(x), Num(y)) => Num(x * y),
            (Num(0.0), _) | (_, Num(0.0)) => Num(0.0),
            (Num(1.0), other) | (other, Num(1.0)) => other.clone(),
            _ => Mul(a.clone(), b.clone()),
        }
    }

    #[degree(1)]
    fn eval(e: &Expr, x: f64) -> f64 {
        match e {
            X => x,
            Num(n) => *n,
            Add(a, b) => eval(a, x) + eval(b, x),
            Mul(a, b) => eval(a, x) * eval(b, x),
            Sin(a) => eval(a, x).sin(),
            Cos(a) => eval(a, x).cos(),
        }
    }
}

const ROUNDS: usize = 100;

/// A value with its derivative. Arithmetic on these differentiates without any expression.
#[derive(Clone, Copy)]
struct Dual {
    value: f64,
    slope: f64,
}

impl Dual {
    fn sin(self) -> Self {
        Self { value: self.value.sin(), slope: self.slope * self.value.cos() }
    }

    fn cos(self) -> Self {
        Self { value: self.value.cos(), slope: -self.slope * self.value.sin() }
    }

    fn times(self, other: Self) -> Self {
        Self { value: self.value * other.value, slope: self.slope * other.value + self.value * other.slope }
    }
}

fn main() {
    // Each round replaces f by sin f · cos f, and so doubles the leaves.
    let f = (0..ROUNDS).fold(Expr::X, |f, _| Expr::Mul(Expr::Sin(f.clone()), Expr::Cos(f)));
    let (slope, cost) = measure(|| derive(&f));
    println!("expression: 2^{ROUNDS} leaves in {} nodes", f.dag_size());
    println!("derivative: {} nodes, in {} steps", slope.dag_size(), cost.steps);

    for x in [0.01, 0.3, 2.0] {
        let symbolic = eval(&slope, x);
        let dual = (0..ROUNDS).fold(Dual { value: x, slope: 1.0 }, |f, _| f.sin().times(f.cos())).slope;
        println!("slope at {x}: {symbolic:.12} (dual numbers: {dual:.12})");
        assert!((symbolic / dual - 1.0).abs() < 1e-12);
    }
}

#[test]
fn runs() {
    main();
}

#[test]
fn the_derivative_is_simplified() {
    let times_x = |factor| Expr::Mul(factor, Expr::X);
    let parabola = Expr::Add(times_x(Expr::X), times_x(Expr::Num(3.0)));
    assert_eq!(derive(&parabola), Expr::Add(times_x(Expr::Num(2.0)), Expr::Num(3.0)));
    assert_eq!(derive(&derive(&parabola)), Expr::Num(2.0));
}
