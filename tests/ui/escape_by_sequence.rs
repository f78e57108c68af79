tiered::tiered! {
    enum Nat { Z, S(Nat) }
    use Nat::*;
    enum Rose { Node(Vec<Rose>) }

    fn double(n: &Nat) -> Nat {
        match n { Z => Z, S(n) => S(S(double(n))) }
    }

    // Each of these would be exponential.

    fn by_element(n: &Nat) -> Nat {
        match n { Z => S(Z), S(n) => double(vec![by_element(n)][0]) }
    }

    fn by_map(n: &Nat) -> Vec<Nat> {
        match n { Z => vec![S(Z)], S(n) => by_map(n).iter().map(double).collect() }
    }

    fn by_fold(xs: &[u8]) -> Nat {
        xs.iter().fold(S(Z), |total, _| double(total))
    }

    fn by_zip(n: &Nat, xs: &[u8]) -> Vec<Nat> {
        match n { Z => vec![S(Z)], S(n) => xs.iter().zip(by_zip(n, xs)).map(|(_, x)| double(x)).collect() }
    }

    fn by_index(t: &Rose, path: usize) -> usize {
        let Rose::Node(children) = t;
        children.iter().enumerate().map(|(i, child)| by_index(child, 2 * path + i)).max().unwrap_or(path)
    }

    fn by_accumulator(t: &Rose, path: u64) -> u64 {
        let Rose::Node(children) = t;
        children.iter().fold(path + 1, |path, child| by_accumulator(child, path))
    }

    fn by_flat_map(n: &Nat) -> Vec<u8> {
        match n { Z => vec![0], S(n) => by_flat_map(n).iter().flat_map(|x| vec![x, x]).collect() }
    }

    fn by_rebuilding(xs: &[Nat]) -> u8 {
        by_rebuilding(xs.iter().map(double).collect())
    }
}

fn main() {}
