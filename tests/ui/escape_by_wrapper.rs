tiered::tiered! {
    enum Nat { Z, S(Nat) }
    use Nat::*;

    fn double(n: &Nat) -> Nat {
        match n { Z => Z, S(n) => S(S(double(n))) }
    }

    // Each of these would be exponential.

    fn by_tuple(n: &Nat) -> (Nat, u8) {
        match n { Z => (S(Z), 0), S(n) => (double(by_tuple(n).0), 0) }
    }

    fn by_option(n: &Nat) -> Option<Nat> {
        match n { Z => Some(S(Z)), S(n) => Some(double(by_option(n)?)) }
    }

    fn by_default(n: &Nat) -> Nat {
        match n { Z => S(Z), S(n) => double(None.unwrap_or(by_default(n))) }
    }

    fn by_error(n: &Nat) -> Result<u8, Nat> {
        match n { Z => Err(S(Z)), S(n) => Err(double(by_error(n).unwrap_err())) }
    }

    fn by_optional_number(n: &Nat, k: Option<u64>) -> u64 {
        let (S(n), Some(k)) = (n, k) else { return 1 };
        by_optional_number(n, Some(2 * k)) + by_optional_number(n, Some(2 * k + 1))
    }
}

fn main() {}
