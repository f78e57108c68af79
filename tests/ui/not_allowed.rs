fn helper(n: u8) -> u8 {
    n
}

tiered::tiered! {
    enum Nat { Z, S(Nat) }
    use Nat::*;

    fn loops(xs: &[u8]) -> u8 {
        for _ in xs {}
        while false {}
        loop {}
    }

    fn mutation(n: u8) -> u8 {
        let mut total = n;
        total += 1;
        total
    }

    fn foreign(n: u8) -> u8 { helper(n) }

    fn macros(n: u8) -> u8 {
        println!("{n}");
        panic!("{n} is wrong")
    }

    fn inner_item() -> u8 {
        fn inner() -> u8 { 1 }
        inner()
    }

    fn not_safe() -> u8 { unsafe { 1 } }

    fn closure(n: u8) -> u8 {
        let f = |x| x;
        f(n)
    }

    fn counting(n: usize) -> (usize, Vec<u8>) { ((0..n).sum(), vec![0; n]) }

    fn boxed(n: &Nat) -> Nat { S(Box::new(n)) }

    fn slices(xs: &[u8]) -> u8 {
        match xs { [first, ..] => first, _ => 0 }
    }

    struct Point(u8);
}

fn main() {
    let _ = (Point(helper(0)).0, foreign(1));
}
