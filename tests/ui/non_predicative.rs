tiered::tiered! {
    enum Nat { Z, S(Nat) }
    use Nat::*;
    enum Tree { Leaf, Node(Tree, Tree) }
    use Tree::*;
    enum List { Nil, Cons(u8, List) }
    use List::*;

    fn add(x: &Nat, y: &Nat) -> Nat {
        match x { Z => y, S(x) => S(add(x, y)) }
    }

    fn double(n: &Nat) -> Nat {
        match n { Z => Z, S(n) => S(S(double(n))) }
    }

    fn mul(x: &Nat, y: &Nat) -> Nat {
        match x { Z => Z, S(x) => add(y, mul(x, y)) }
    }

    fn append(xs: &List, ys: &List) -> List {
        match xs { Nil => ys, Cons(x, xs) => Cons(x, append(xs, ys)) }
    }

    fn factorial(n: &Nat) -> Nat {
        match n { Z => S(Z), S(m) => mul(n, factorial(m)) }
    }

    fn fibonacci(n: &Nat) -> Nat {
        match n { S(m @ S(k)) => add(fibonacci(m), fibonacci(k)), _ => n }
    }

    fn leaves(t: &Tree) -> Nat {
        match t { Leaf => S(Z), Node(l, r) => add(leaves(l), leaves(r)) }
    }

    fn flatten(t: &Tree) -> List {
        match t { Leaf => Cons(0, Nil), Node(l, r) => append(flatten(l), flatten(r)) }
    }

    fn accumulate(n: &Nat, total: &Nat) -> Nat {
        match n { Z => total, S(n) => accumulate(n, double(total)) }
    }

    fn next(n: &Nat) -> Nat { S(n) }

    fn roundabout(n: &Nat) -> Nat {
        let S(n) = n else { return Z };
        let inner = roundabout(n);
        let bigger = next(inner);
        double(double(bigger))
    }

    fn ping(n: &Nat) -> Nat {
        match n { Z => S(Z), S(n) => double(pong(n)) }
    }

    fn pong(n: &Nat) -> Nat { ping(n) }
}

fn main() {}
