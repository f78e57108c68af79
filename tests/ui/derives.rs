use tiered::tiered;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Opaque;

tiered! {
    #[derive(PartialOrd, Ord)]
    pub enum Weight { Grams(f64) }

    #[derive(PartialOrd)]
    pub enum Holder { Hold(Opaque, Inner) }

    pub enum Inner { Byte(u8) }
}

tiered! {
    #[tiered(no_debug)]
    pub enum Quiet { Word(u8) }
}

fn main() {}
