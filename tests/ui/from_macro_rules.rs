macro_rules! on_numbers {
    ($name:ident($smaller:pat) -> $result:ty = $step:expr) => {
        tiered::tiered! {
            enum Nat { Z, S(Nat) }

            fn double(n: &Nat) -> Nat {
                match n { Nat::Z => Nat::Z, Nat::S(n) => Nat::S(Nat::S(double(n))) }
            }

            fn $name(n: &Nat) -> $result {
                match n { Nat::Z => Nat::S(Nat::Z), Nat::S($smaller) => $step }
            }
        }
    };
}

on_numbers!(exp(m) -> Nat = double(exp(m)));

fn main() {}
