tiered::tiered! {
    enum Nat { Z, S(Nat) }
    use Nat::*;

    fn same(x: &Nat) -> Nat { same(x) }

    fn grows(x: &Nat) -> Nat {
        match x { Z => Z, S(x) => grows(S(S(x))) }
    }

    fn countdown(n: u32) -> u32 {
        if n == 0 { 0 } else { countdown(n - 1) }
    }

    fn shadowed(x: &Nat) -> Nat {
        let S(smaller) = x else { return Z };
        let smaller = S(smaller);
        shadowed(smaller)
    }

    fn in_guard(x: &Nat) -> bool {
        match x { S(_) if in_guard(x) => true, _ => false }
    }

    fn here(x: &Nat) -> Nat { there(x) }

    fn there(x: &Nat) -> Nat { here(x) }

    fn sometimes(x: &Nat, stay: bool) -> Nat {
        match x { Z => Z, S(y) => sometimes(if stay { x } else { y }, stay) }
    }

    fn restarts(x: &Nat) -> Nat {
        match x { Z => restarts(S(Z)), S(x) => restarts(x) }
    }

    fn ackermann(m: &Nat, n: &Nat) -> Nat {
        match (m, n) {
            (Z, _) => S(n),
            (S(m), Z) => ackermann(m, S(Z)),
            (S(less), S(n)) => ackermann(less, ackermann(m, n)),
        }
    }
}

fn main() {}
