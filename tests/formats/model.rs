//! An enum with every sort of field, as a term and as an ordinary enum to compare it with.

use fastrand::Rng;
use std::net::Ipv4Addr;
use tiered::tiered;

/// Declares the enums in a block, with the serde derives if they can be had.
macro_rules! terms {
    ($($(#[$attr:meta])* pub enum $name:ident { $($variants:tt)* })*) => {
        #[cfg(feature = "serde")]
        tiered::tiered! {
            $($(#[$attr])* #[derive(serde::Serialize, serde::Deserialize)] pub enum $name { $($variants)* })*
        }
        #[cfg(not(feature = "serde"))]
        tiered::tiered! { $($(#[$attr])* pub enum $name { $($variants)* })* }
    };
}
pub(crate) use terms;

terms! {
    #[derive(PartialOrd, Ord)]
    pub enum Tree { Leaf, Node(Tree, Tree) }
    #[derive(PartialOrd, Ord)]
    pub enum Nat { Z, S(Nat) }
    #[derive(PartialOrd, Ord)]
    pub enum Wide { End, Link(Wide, Vec<Nat>, String) }
}

pub fn full(height: usize) -> Tree {
    (0..height).fold(Tree::Leaf, |tree, _| Tree::Node(tree.clone(), tree))
}

pub fn nat(n: usize) -> Nat {
    (0..n).fold(Nat::Z, |n, _| Nat::S(n))
}

macro_rules! both {
    ($($variants:tt)*) => {
        terms! {
            #[derive(PartialOrd)]
            pub enum Level { High = 7, Low = -1, Middle }
            #[derive(PartialOrd)]
            pub enum Expr { $($variants)* }
        }

        pub mod plain {
            use super::{Ipv4Addr, Level};

            #[derive(Debug, Clone, PartialEq, PartialOrd)]
            pub enum Expr { $($variants)* }
        }
    };
}

both! {
    Nil,
    Empty(),
    Ints(i8, u16, i64, u128, i128, usize),
    Floats(f32, f64),
    Text(String, char, &'static str),
    Host(Ipv4Addr, Level),
    Call { r#fn: String, args: Vec<Expr> },
    Mixed(Option<Option<()>>, Result<(u8,), (bool, Vec<Expr>)>, Vec<Vec<i16>>),
}

tiered! {
    pub enum Bits { Both(f32, f64) }
}

fn pick<T: Copy>(rng: &mut Rng, from: &[T]) -> T {
    from[rng.usize(..from.len())]
}

/// The same random value twice. Its floats compare alike by bits and by value.
pub fn random(rng: &mut Rng, depth: usize) -> (Expr, plain::Expr) {
    const TEXTS: [&str; 6] = ["", "Nil", "a\"), #1=\\", "é\u{301}\r\n\t\0", "// `'", "&amp; \\N <b>\u{feff}"];
    macro_rules! make {
        ($variant:ident($($name:ident = $value:expr),*)) => {{
            $(let $name = $value;)*
            (Expr::$variant($(Clone::clone(&$name)),*), plain::Expr::$variant($($name),*))
        }};
    }
    let children = |rng: &mut Rng| -> (Vec<_>, Vec<_>) { (0..rng.usize(..4)).map(|_| random(rng, depth - 1)).unzip() };
    match rng.u8(..if depth == 0 { 6 } else { 12 }) {
        0 => (Expr::Nil, plain::Expr::Nil),
        1 => make!(Empty()),
        2 => make!(Ints(
            a = pick(rng, &[i8::MIN, 1]),
            b = pick(rng, &[0, u16::MAX]),
            c = pick(rng, &[i64::MIN, -1, i64::MAX]),
            d = pick(rng, &[1 << 64, u128::MAX]),
            e = pick(rng, &[i128::MIN, -2, 3]),
            f = rng.usize(..)
        )),
        3 => make!(Floats(a = pick(rng, &[0.1, -1e30, f32::INFINITY]), b = rng.f64() - 0.5)),
        4 => make!(Text(
            a = pick(rng, &TEXTS).to_owned(),
            b = pick(rng, &['\'', '"', '\\', '😀']),
            c = pick(rng, &TEXTS)
        )),
        5 => make!(Host(
            a = Ipv4Addr::new(pick(rng, &[9, 10]), 0, 0, 1),
            b = pick(rng, &[Level::High, Level::Low, Level::Middle])
        )),
        6..9 => {
            let (name, (terms, args)) = (pick(rng, &TEXTS[..2]), children(rng));
            (Expr::Call(name.into(), terms), plain::Expr::Call { r#fn: name.into(), args })
        }
        _ => {
            let option = pick(rng, &[None, Some(None), Some(Some(()))]);
            let lists = vec![vec![rng.i16(-1..2); rng.usize(..3)]; rng.usize(..3)];
            let (byte, flag, (terms, values)) = (rng.u8(..2), rng.bool(), children(rng));
            let (a, b) =
                if rng.bool() { (Ok((byte,)), Ok((byte,))) } else { (Err((flag, terms)), Err((flag, values))) };
            (Expr::Mixed(option, a, lists.clone()), plain::Expr::Mixed(option, b, lists))
        }
    }
}

/// A term with every sort of field, and too large to print without labels.
pub fn sample() -> Expr {
    let long = "a string that is long enough to earn a label";
    let leaves = vec![
        Expr::Nil,
        Expr::Empty(),
        Expr::Ints(-128, 65535, -1, u128::MAX, i128::MIN, 7),
        Expr::Floats(-0.0, f64::from_bits(0xfff8_0000_0000_002a)),
        Expr::Floats(f32::NEG_INFINITY, 0.1),
        Expr::Text("say \"hi\"\n\\N &amp; é".into(), '\'', long),
        Expr::Host(Ipv4Addr::new(192, 0, 2, 1), Level::Low),
        Expr::Mixed(Some(None), Ok((1,)), vec![vec![], vec![-1, 2], vec![-1, 2]]),
    ];
    let base = Expr::Call(long.into(), vec![Expr::Mixed(Some(Some(())), Err((true, leaves)), vec![])]);
    (0..3).fold(base, |expr, _| Expr::Call("f".into(), vec![expr; 4]))
}
