tiered::tiered! {
    enum Nat { Z, S(Nat) }
    use Nat::*;

    fn double(n: &Nat) -> Nat {
        match n { Z => Z, S(n) => S(S(double(n))) }
    }

    #[tiers((0, 0) -> 0)]
    fn add(x: &Nat, y: &Nat) -> Nat {
        match x { Z => y, S(x) => S(add(x, y)) }
    }

    #[tiers((0) -> 1)]
    fn identity(x: &Nat) -> Nat { x }

    #[tiers((1, 0) -> 0)]
    fn mul(x: &Nat, y: &Nat) -> Nat {
        match x { Z => Z, S(x) => add(y, mul(x, y)) }
    }

    // An annotation is a contract: callers see it, not the body.
    #[tiers((1) -> 0)]
    fn guarded(x: &Nat) -> Nat { x }

    fn copy(n: &Nat) -> Nat {
        match n { Z => Z, S(n) => S(guarded(copy(n))) }
    }

    #[tiers((1, 0) -> 0)]
    fn miscounted(x: &Nat) -> Nat { x }

    #[tiers(1 -> 0)]
    #[degree(high)]
    fn malformed(x: &Nat) -> Nat { x }
}

fn main() {}
