#![allow(non_upper_case_globals)]

const zero: u32 = 0;

tiered::tiered! {
    fn bare(n: u32) -> bool {
        match n { zero => true, _ => false }
    }

    fn by_path(n: u32) -> bool {
        match n { self::zero => true, _ => false }
    }
}

fn main() {}
