#[derive(Clone, PartialEq, Eq, Hash, Debug)]
struct Big(Vec<u8>);
struct Solver;

tiered::tiered! {
    enum Nat { Z, S(Nat) }
    use Nat::*;

    // Each of these could be exponential.

    fn by_string(n: &Nat) -> String {
        match n { Z => "x".to_string(), S(n) => by_string(n) + &by_string(n) }
    }

    fn by_method(n: &Nat) -> String {
        match n { Z => "x".to_string(), S(n) => by_method(n).repeat(2) }
    }

    fn by_atom(n: &Nat, two: Big) -> Big {
        match n { Z => two, S(n) => by_atom(n, two) * by_atom(n, two) }
    }

    fn by_context(solver: &Solver) -> bool { solver.search() }

    #[trusted]
    fn launder(n: &Nat) -> Nat { n.clone() }

    #[trusted]
    fn count_to(n: u64) -> Vec<u64> { (0..n).collect() }

    #[trusted]
    fn step(path: &str, right: bool) -> String { format!("{path}{right}") }

    fn by_fresh_atoms(n: &Nat, path: &str) -> bool {
        match n { Z => false, S(n) => by_fresh_atoms(n, step(path, false)) || by_fresh_atoms(n, step(path, true)) }
    }
}

fn main() {}
