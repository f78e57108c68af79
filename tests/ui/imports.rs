mod library {
    tiered::tiered! {
        pub enum Nat { Z, S(Nat) }
        use Nat::*;

        pub fn double(n: &Nat) -> Nat {
            match n { Z => Z, S(n) => S(S(double(n))) }
        }
    }
}

mod imported {
    tiered::tiered! {
        use crate::library::{Nat, Nat::*, double};

        fn exp(n: &Nat) -> Nat {
            match n { Z => S(Z), S(n) => double(exp(n)) }
        }
    }
}

mod not_imported {
    use crate::library::Nat;

    tiered::tiered! {
        use crate::library::double;

        fn is_zero(n: &Nat) -> bool {
            match n { Nat::Z => true, Nat::S(_) => false }
        }

        fn twice(n: &Nat) -> bool { double(n) == double(n) }
    }
}

fn main() {}
