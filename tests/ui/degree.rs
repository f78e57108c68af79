tiered::tiered! {
    enum Nat { Z, S(Nat) }
    use Nat::*;

    fn add(x: &Nat, y: &Nat) -> Nat {
        match x { Z => y, S(x) => S(add(x, y)) }
    }

    #[degree(1)]
    fn mul(x: &Nat, y: &Nat) -> Nat {
        match x { Z => Z, S(x) => add(y, mul(x, y)) }
    }

    #[degree(2)]
    fn cube(x: &Nat) -> Nat { mul(x, mul(x, x)) }

    #[degree(1)]
    fn pairs(xs: &[u8], ys: &[u8]) -> usize {
        xs.iter().map(|x| ys.iter().filter(|y| x < y).count()).sum()
    }
}

fn main() {}
