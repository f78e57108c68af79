// The manual shows how to write these two with fuel.
tiered::tiered! {
    enum Nat { Z, S(Nat) }
    enum List { Nil, Cons(u32, List) }
    use {List::*, Nat::*};

    fn insert(x: u32, sorted: &List) -> List {
        match sorted { Cons(y, rest) if y < x => Cons(y, insert(x, rest)), _ => Cons(x, sorted) }
    }

    fn sort(xs: &List) -> List {
        match xs { Nil => Nil, Cons(x, rest) => insert(x, sort(rest)) }
    }

    fn minus(x: &Nat, y: &Nat) -> Nat {
        match (x, y) { (S(x), S(y)) => minus(x, y), _ => x }
    }

    fn quot(x: &Nat, y: &Nat) -> Nat {
        match x { Z => Z, S(_) => S(quot(minus(x, y), y)) }
    }
}

fn main() {}
