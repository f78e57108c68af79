tiered::tiered! {
    enum Nat { Z, S(Nat) }
    use Nat::*;

    fn double(n: &Nat) -> Nat {
        match n { Z => Z, S(n) => S(S(double(n))) }
    }

    fn exp(n: &Nat) -> Nat {
        match n {
            Z => S(Z),
            S(n) => double(exp(n)),
        }
    }

    // One mistake gives one error: the broken function still resolves, here and in `main`.
    fn twice(n: &Nat) -> Nat { exp(&exp(n)) }
}

fn main() {
    let _: Nat = twice(&exp(&Nat::Z));
}
