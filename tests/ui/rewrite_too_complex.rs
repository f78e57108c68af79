// Each function spans twice as many tiers as the one before, and needs an instance at each.
tiered::tiered! {
    enum Nat { Z, S(Nat) }

    fn f0(n: &Nat) -> Nat { match n { Nat::Z => Nat::Z, Nat::S(m) => Nat::S(f0(m)) } }
    fn f1(n: &Nat) -> Nat { f0(f0(n)) }
    fn f2(n: &Nat) -> Nat { f1(f1(n)) }
    fn f3(n: &Nat) -> Nat { f2(f2(n)) }
    fn f4(n: &Nat) -> Nat { f3(f3(n)) }
    fn f5(n: &Nat) -> Nat { f4(f4(n)) }
    fn f6(n: &Nat) -> Nat { f5(f5(n)) }
    fn f7(n: &Nat) -> Nat { f6(f6(n)) }
    fn f8(n: &Nat) -> Nat { f7(f7(n)) }
    fn f9(n: &Nat) -> Nat { f8(f8(n)) }
    fn f10(n: &Nat) -> Nat { f9(f9(n)) }
    fn f11(n: &Nat) -> Nat { f10(f10(n)) }
    fn f12(n: &Nat) -> Nat { f11(f11(n)) }
    fn f13(n: &Nat) -> Nat { f12(f12(n)) }
    fn f14(n: &Nat) -> Nat { f13(f13(n)) }
    fn f15(n: &Nat) -> Nat { f14(f14(n)) }

    #[rewrite]
    fn tall(n: &Nat) -> Nat { f15(n) }
}

fn main() {}
