tiered::tiered! {
    enum Nat { Z, S(Nat) }
    use Nat::*;
    enum Tree { Leaf, Node(Tree, Tree) }
    use Tree::*;

    fn wrong_argument(t: &Tree) -> Nat { S(t) }

    fn wrong_branch(n: &Nat) -> u32 {
        match n { Z => 0, S(_) => false }
    }

    fn wrong_arity(t: &Tree) -> Tree {
        match t { Node(l) => Node(l), Leaf => Node(t) }
    }

    fn misspelt(t: &Tree) -> Tree {
        match t { Leef => Tree::Nod(t, t), Node(l, _) => left }
    }

    fn semicolon(n: &Nat) -> Nat { S(n); }

    fn missing_arm(t: &Tree) -> bool {
        match t { Leaf => true, Node(Leaf, _) => false }
    }

    fn missing_number(n: i8, flag: bool) -> u8 {
        match (n, flag) { (..0, _) => 0, (_, true) => 1, (0..=9, _) => 2 }
    }

    fn refutable(n: &Nat) -> Nat {
        let S(m) = n;
        m
    }

    fn slip(n: &Nat) -> Nat { S(n n) }

    fn wrong_error(n: Option<u8>) -> Result<u8, String> { Ok(n?) }
}

fn main() {
    slip(&Nat::Z);
}
