// A chain that keeps only its first error still hands on a term, at that term's tier.
use tiered::tiered;

tiered! {
    pub enum Nat { Z, S(Nat) }

    fn double(n: &Nat) -> Nat {
        match n { Nat::Z => Nat::Z, Nat::S(m) => Nat::S(Nat::S(double(m))) }
    }

    pub fn exp(n: &Nat, once: &[u8]) -> Nat {
        let Nat::S(m) = n else { return Nat::S(Nat::Z) };
        let smaller = exp(m, once);
        match once.iter().map(|_| Err(smaller)).collect::<Result<(), Nat>>() {
            Ok(()) => Nat::Z,
            Err(smuggled) => double(&smuggled),
        }
    }
}

fn main() {}
