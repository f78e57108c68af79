// The BDD of a circuit can be exponentially larger than the circuit.
use tiered::tiered;

tiered! {
    pub enum Circuit { Input(u32), And(Circuit, Circuit), Or(Circuit, Circuit) }
    pub enum Bdd { False, True, If(u32, Bdd, Bdd) }
    use Bdd::*;

    /// The conjunction if `unit` is `True`, the disjunction if it is `False`.
    pub fn apply(f: &Bdd, g: &Bdd, unit: &Bdd) -> Bdd {
        let (If(x, f1, f0), If(y, g1, g0)) = (f, g) else {
            return if f == unit { g } else if g == unit || matches!(f, False | True) { f } else { g };
        };
        let (high, low) = if x < y {
            (apply(f1, g, unit), apply(f0, g, unit))
        } else if y < x {
            (apply(f, g1, unit), apply(f, g0, unit))
        } else {
            (apply(f1, g1, unit), apply(f0, g0, unit))
        };
        if high == low { low } else { If(x.min(y), high, low) }
    }

    pub fn bdd(circuit: &Circuit) -> Bdd {
        match circuit {
            Circuit::Input(pin) => If(*pin, True, False),
            Circuit::And(a, b) => apply(&bdd(a), &bdd(b), &True),
            Circuit::Or(a, b) => apply(&bdd(a), &bdd(b), &False),
        }
    }
}

fn main() {}
