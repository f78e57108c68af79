mod other {
    tiered::tiered! {
        pub enum Nat { Z, S(Nat) }
        pub fn zero() -> Nat { Nat::Z }
    }
}

tiered::tiered! {
    use other::{Nat, zero};

    #[rewrite]
    fn imported() -> Nat { zero() }

    #[rewrite]
    #[trusted]
    fn opaque() -> bool { true }

    #[rewrite]
    fn asks(n: &Nat) -> Nat { if opaque() { n } else { Nat::Z } }

    // One mistake in a helper gives one error, however many functions need it.
    fn helper(n: &Nat) -> Nat { let _count = 1; n }

    #[rewrite]
    fn first(n: &Nat) -> Nat { helper(n) }

    #[rewrite]
    fn second(n: &Nat) -> Nat { helper(n) }

    #[rewrite]
    fn taken(n: &Nat) -> Nat { n }

    fn taken_rewriting(n: &Nat) -> Nat { n }
}

fn main() {}
