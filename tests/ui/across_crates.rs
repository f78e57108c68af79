tiered::tiered! {
    use consumer::{Nat, add};

    fn exp(n: &Nat) -> Nat {
        match n { Nat::Z => Nat::S(Nat::Z), Nat::S(n) => add(exp(n), exp(n)) }
    }

    #[degree(1)]
    fn mul(x: &Nat, y: &Nat) -> Nat {
        match x { Nat::Z => Nat::Z, Nat::S(x) => add(y, mul(x, y)) }
    }
}

fn main() {}
