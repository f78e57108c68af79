mod other {
    tiered::tiered! {
        pub enum Bit { Off, On(Bit) }
        pub enum Word { End, Next(Bit, Word) }
        pub fn off() -> Bit { Bit::Off }
    }
}

tiered::tiered! {
    use other::Word;

    enum Nat { Z, S(Nat) }
    enum List { Nil, Cons(u32, List) }

    #[rewrite]
    fn parameter(n: &Nat, flag: bool) -> Nat { n }

    #[rewrite]
    fn result(n: &Nat) -> Option<Nat> { Some(n) }

    #[rewrite]
    fn field(list: &List) -> List { list }

    #[rewrite]
    fn half_imported(word: &Word) -> Word { word }

    #[rewrite]
    fn comparison(a: &Nat, b: &Nat) -> Nat { if a == b { a } else { Nat::Z } }

    #[rewrite]
    fn condition(n: &Nat) -> Nat { if matches!(n, Nat::Z) { n } else { Nat::Z } }

    #[rewrite]
    fn sequence(n: &Nat) -> Nat { let _all = vec![n, n]; n }

    #[rewrite]
    fn partial(n: &Nat) -> Nat { match n { Nat::S(m) => m, Nat::Z => panic!("zero") } }

    #[rewrite]
    fn retried(a: &Nat, b: &Nat) -> Nat {
        match (a, b) {
            (Nat::S(x), _) | (_, Nat::S(x)) if let Nat::Z = x => a,
            _ => b,
        }
    }
}

fn main() {
    // A refused function still resolves.
    let _: Nat = partial_rewriting(&Nat::Z).finish();
}
