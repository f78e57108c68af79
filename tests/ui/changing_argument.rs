tiered::tiered! {
    enum Nat { Z, S(Nat) }
    use Nat::*;
    enum Tree { Leaf, Node(Tree, Tree), L(Tree), R(Tree) }
    use Tree::*;

    fn forks(n: &Nat, path: &Tree) -> Tree {
        match n { Z => path, S(n) => Node(forks(n, L(path)), forks(n, R(path))) }
    }

    fn nested(n: &Nat, a: &Nat) -> Nat {
        match n { Z => S(a), S(n) => nested(n, nested(n, a)) }
    }

    fn numbered(t: &Tree, k: u64) -> u64 {
        match t { Node(l, r) => numbered(l, 2 * k) + numbered(r, 2 * k + 1), _ => k }
    }

    fn elsewhere(t: &Tree, path: &Tree) -> Tree {
        match t {
            Leaf => path,
            L(t) => elsewhere(t, L(path)),
            R(t) => elsewhere(t, R(path)),
            Node(l, r) => Node(elsewhere(l, path), elsewhere(r, path)),
        }
    }

    fn after_guard(t: &Tree, k: u64) -> bool {
        match t {
            Node(l, _) if after_guard(l, 2 * k) => true,
            Node(_, r) => after_guard(r, k + 1),
            _ => false,
        }
    }

    fn retried(t: &Tree, path: &Tree) -> bool {
        matches!(t, Node(x, _) | Node(_, x) if retried(x, Node(x, path)))
    }
}

fn main() {}
