#[derive(Clone, Copy, PartialEq)]
struct Slow;
const HUGE: Slow = Slow;

impl std::ops::Mul for Slow {
    type Output = Self;
    fn mul(self, _: Self) -> Self {
        loop {}
    }
}

tiered::tiered! {
    fn square() -> bool {
        let huge = HUGE;
        huge * huge == huge
    }
}

fn main() {}
