tiered::tiered! {
    enum Nat { Z, S(Nat) }
    enum Rose { Node(Forest) }
    enum Forest { Nil, Cons(Rose, Forest) }
    use Nat::*;

    #[rewrite]
    fn half(n: &Nat) -> Nat {
        match n { S(S(m)) => S(half(m)), _ => Z }
    }

    #[rewrite]
    fn onto(n: &Nat, sum: &Nat) -> Nat {
        match n { Z => sum, S(m) => onto(m, S(sum)) }
    }

    #[rewrite]
    fn min(a: &Nat, b: &Nat) -> Nat {
        match (a, b) { (S(x), S(y)) => S(min(x, y)), _ => Z }
    }

    #[rewrite]
    fn even(n: &Nat) -> Nat {
        match n { Z => S(Z), S(m) => odd(m) }
    }

    fn odd(n: &Nat) -> Nat {
        match n { Z => Z, S(m) => even(m) }
    }

    fn double(n: &Nat) -> Nat {
        match n { Z => Z, S(m) => S(S(double(m))) }
    }

    #[rewrite]
    fn low(Rose::Node(forest): &Rose) -> Nat {
        double(high(forest))
    }

    fn high(forest: &Forest) -> Nat {
        match forest {
            Forest::Nil => Z,
            Forest::Cons(first, rest) => match low(first) { Z => S(high(rest)), S(_) => Z },
        }
    }
}

fn main() {}
