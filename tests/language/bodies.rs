//! The forms of a body. Where the same text is ordinary Rust too, that is the oracle.

use crate::panic_of;
use tiered::{measure, tiered};

/// Compiles the same functions with and without the macro.
macro_rules! both_ways {
    ($($items:tt)*) => {
        mod checked {
            use super::{LIMIT, NAME};
            tiered::tiered! { $($items)* }
        }
        #[allow(clippy::all)]
        mod plain {
            use super::{LIMIT, NAME};
            $($items)*
        }
    };
}

const LIMIT: u32 = 7;
const NAME: &str = "seven";

both_ways! {
    pub fn operators(a: i32, b: u8) -> (i32, u8, bool, f64, i8, u64) {
        let small: u8 = 200;
        let mixed = (a + 1) * -a % 7 - (a >> 1) ^ (a & 5 | 2) << (b % 4);
        (mixed, small.wrapping_add(b), !(a < 3) && b != 2 || a >= 9, (a as f64 / 2.).abs().sqrt().max(1.5), -128, u64::from(b).pow(3))
    }

    pub fn ranges(a: i32, b: u8) -> u32 {
        match (a, b) {
            (i32::MIN..0, _) => 0,
            (0, b'a'..=b'z') => 1,
            (n @ (1 | 2 | 3), _) => n as u32 + 10,
            (n, 0..5) if n as u32 == LIMIT => 2,
            (_, 200..) => 3,
            (0.., _) => match b as u32 { LIMIT => 4, _ => u32::MAX },
        }
    }

    pub fn guard_is_retried(a: i32, b: u8) -> i32 {
        match (Some(a), Some(b as i32)) {
            (Some(x), _) | (_, Some(x)) if x % 2 == 1 => x,
            _ => -1,
        }
    }

    pub fn early_exits(a: i32, b: u8) -> Option<i32> {
        let Some(quotient) = a.checked_div(b as i32) else { return Some(0); };
        if let Some(n) = quotient.checked_sub(1) && n > 2 {
            return None;
        } else if matches!(b, 1 | 2 if a > 0) {
            return Some(b.checked_mul(200)? as i32);
        }
        let a = (quotient, a).1;
        Some(a)
    }

    pub fn sums(a: i32, b: u8) -> (Result<u8, i32>, Option<(u8, i32)>, u8, bool, Option<i32>, Result<i32, u8>) {
        let (some, result) = (b.checked_sub(3), if a > 2 { Ok(a) } else { Err(b) });
        (
            some.ok_or(a).or(Err::<u8, i32>(1)),
            some.zip(result.ok()),
            result.err().or(some).unwrap_or_default(),
            some.is_none() == result.is_ok(),
            Some((b > 5).then_some(a)).flatten().and(Some(result.unwrap_or(9))),
            result.and(Ok(a * 2)),
        )
    }

    pub fn typed_none(a: i32, b: u8) -> (u32, bool) {
        (None::<u8>.unwrap_or(b).leading_zeros(), Option::<i32>::None.or(Some(a)).is_some())
    }

    pub fn strings(a: i32, b: u8) -> (String, &'static str, bool) {
        let name = if a == 7 { NAME } else if b == 0 { "zero" } else { "other" };
        let kind = match name { "zero" | NAME => "known", _ => name };
        (name.to_string(), kind, String::from(name) == "other")
    }

    pub fn chains(xs: &[i32], ys: &[i32]) -> (Vec<(usize, i32)>, i32, Option<i32>, usize, bool, i32, i64) {
        (
            xs.iter().zip(ys.iter().rev()).map(|(x, y)| x * y).enumerate().filter(|&(i, _)| i % 2 == 0).collect(),
            xs.iter().map(|x| ys.iter().filter(|y| *y < x).sum::<i32>()).sum(),
            xs.iter().copied().max().or(ys.iter().cloned().min()),
            xs.iter().zip(ys).count() + vec![1, 2].len(),
            xs.iter().all(|x| ys.iter().any(|y| x == y)) || xs.is_empty(),
            xs.iter().rev().fold(0, |sum, &x| if x < 0 { return sum; } else { sum * 2 + x }),
            ys.iter().map(|&y| y as i64).product(),
        )
    }

    pub fn short_circuits(xs: &[i32], ys: &[i32]) -> (Option<Vec<i32>>, Result<i32, usize>, bool, Option<i32>) {
        let quotients = xs.iter().map(|x| Some(12i32.checked_div(*x)? + 1)).collect();
        (
            quotients,
            ys.iter().enumerate().map(|(i, &y)| if y < 0 { Err(i) } else { Ok(y) }).sum(),
            xs.iter().map(|&x| (x, 0)).any(|(x, zero)| x >= -100 || 1 / zero == 0),
            xs.get(1).or(ys.first()).or(ys.last()).copied(),
        )
    }

    pub fn first_failures(xs: &[i32], ys: &[i32]) -> (Result<(), i32>, Option<()>) {
        // A division by zero would show that the chain went on after its first failure.
        let lazy = vec![1, 0].iter().map(|x| (1 / x == 0).then_some(())).collect::<Option<()>>();
        (
            xs.iter().map(|&x| if x < 0 { Err(x) } else { Ok(()) }).collect(),
            lazy.or(ys.iter().map(|&y| (y > 0).then_some(())).collect()),
        )
    }

    /// What the errors for `find`, `position` and `filter_map` suggest.
    pub fn searches(xs: &[i32]) -> (Option<i32>, Option<usize>, Vec<i32>) {
        (
            xs.iter().copied().filter(|x| *x > 1).collect::<Vec<_>>().first().copied(),
            xs.iter().enumerate().filter(|(_, x)| **x > 1).map(|(index, _)| index).min(),
            xs.iter().map(|x| 12i32.checked_div(*x)).filter(|x| x.is_some()).map(|x| x.unwrap()).collect(),
        )
    }

    pub fn floats(xs: &[i32], ys: &[i32]) -> (bool, bool, u64) {
        let halves = xs.iter().map(|&x| x as f64 / ys.len() as f64).collect::<Vec<_>>();
        (halves == halves, vec![0.0] == vec![-0.0], halves.iter().filter(|x| x.is_finite()).sum::<f64>().to_bits())
    }
}

#[test]
fn scalar_code_agrees_with_rust() {
    macro_rules! agree {
        ($($name:ident)*) => {$(
            for (a, b) in (-9..30).flat_map(|a| [0, 1, 2, 3, 4, 7, 100, 255].map(|b| (a, b))) {
                assert_eq!(checked::$name(a, b), plain::$name(a, b), "{}({a}, {b})", stringify!($name));
            }
        )*};
    }
    agree!(operators ranges guard_is_retried early_exits sums typed_none strings);
}

#[test]
fn chains_agree_with_rust() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..500 {
        let [xs, ys] = [(); 2].map(|()| (0..random.usize(..6)).map(|_| random.i32(-2..5)).collect::<Vec<_>>());
        assert_eq!(checked::chains(&xs, &ys), plain::chains(&xs, &ys));
        assert_eq!(checked::short_circuits(&xs, &ys), plain::short_circuits(&xs, &ys));
        assert_eq!(checked::first_failures(&xs, &ys), plain::first_failures(&xs, &ys));
        let (found, position) = (xs.iter().copied().find(|&x| x > 1), xs.iter().position(|&x| x > 1));
        let quotients = xs.iter().filter_map(|&x| 12i32.checked_div(x)).collect();
        assert_eq!(checked::searches(&xs), (found, position, quotients));
        assert_eq!(checked::searches(&xs), plain::searches(&xs));
        assert_eq!(checked::floats(&xs, &ys), plain::floats(&xs, &ys));
    }
}

tiered! {
    enum Tree { Leaf(u8), Node { left: Tree, right: Tree } }

    fn divide(t: &Tree, by: u8) -> Tree {
        match t {
            Tree::Leaf(n) => Tree::Leaf(n / by),
            Tree::Node { left, right } => Tree::Node { right: divide(right, by), left: divide(left, by) },
        }
    }

    fn order() -> Tree {
        Tree::Node { right: panic!("written first"), left: panic!("declared first") }
    }

    fn fail(how: u8, xs: &[u8]) -> u8 {
        assert!(how != 0);
        assert!(how != 1, "one is {{refused}}");
        match how {
            2 => xs[3],
            3 => xs.get(3).unwrap(),
            4 => xs.get(3).ok_or("too short").expect("a fourth"),
            5 => todo!(),
            6 => how * 100,
            _ => unreachable!("seven"),
        }
    }

    fn depth(t: &Tree) -> u32 {
        match t { Tree::Leaf(_) => 0, Tree::Node { left, right } => 1 + depth(left).max(depth(right)) }
    }

    fn is_balanced(t: &Tree) -> bool {
        let Tree::Node { left, right } = t else { return true };
        depth(left) == depth(right) && is_balanced(left) && is_balanced(right)
    }

    fn leftmost_even(t: &Tree) -> Option<u8> {
        match t {
            Tree::Leaf(n) => (n % 2 == 0).then_some(n),
            Tree::Node { left, .. } if leftmost_even(left).is_some() => leftmost_even(left),
            Tree::Node { right, .. } => leftmost_even(right),
        }
    }

    fn either_side(t: &Tree, go_left: bool) -> u8 {
        let child = match t {
            Tree::Leaf(n) => return n,
            Tree::Node { left, right } => if go_left { left } else { right },
        };
        let alias = child;
        either_side(&alias.clone(), !go_left)
    }
}

fn tower(leaf: u8, height: u32) -> Tree {
    (0..height).fold(Tree::Leaf(leaf), |t, _| Tree::Node(t.clone(), t))
}

#[test]
fn a_panic_leaves_the_store_usable() {
    let tree = tower(12, 50);
    assert_eq!(panic_of(|| divide(&tree, 0)), "attempt to divide by zero");
    tiered::collect();
    assert_eq!(divide(&tree, 4), tower(3, 50));
}

#[test]
fn panics_read_as_in_rust() {
    let messages: Vec<_> = [0, 1, 2, 3, 4, 5, 7].map(|how| panic_of(|| fail(how, &[1]))).into();
    assert_eq!(
        messages,
        [
            "assertion failed: how != 0",
            "one is {refused}",
            "index out of bounds: the len is 1 but the index is 3",
            "called `Option::unwrap()` on a `None` value",
            "a fourth: \"too short\"",
            "not yet implemented",
            "internal error: entered unreachable code: seven",
        ]
    );
    assert_eq!(panic_of(order), "written first");
    match cfg!(debug_assertions) {
        true => assert_eq!(panic_of(|| fail(6, &[])), "attempt to multiply with overflow"),
        false => assert_eq!(fail(6, &[]), 88),
    }
}

#[test]
fn a_helper_is_evaluated_once_for_each_node_of_an_outermost_call() {
    let tree = tower(0, 100);
    for _ in 0..2 {
        let (balanced, cost) = measure(|| is_balanced(&tree));
        assert_eq!((balanced, cost.steps), (true, 101 + 100));
    }
}

#[test]
fn parts_follow_bindings_and_guards_may_recurse() {
    let tree = Tree::Node(Tree::Node(Tree::Leaf(1), Tree::Leaf(4)), Tree::Leaf(6));
    assert_eq!(leftmost_even(&tree), Some(4));
    assert_eq!((either_side(&tree, true), either_side(&tree, false)), (4, 6));
}

tiered! {
    fn negative_casts() -> (i64, f32) {
        (-3_000_000_000 as i64, -16_777_217.000_000_000_1 as f32)
    }

    fn unfinished(n: u32) -> u32 {
        let number: u32 = match n { 0 => todo!(), _ => return 1 };
        let pair: (u32, u32) = { return 2; };
        let list: Vec<u32> = todo!();
        number * 2 + pair.0 + list.iter().sum::<u32>()
    }
}

#[test]
fn a_negative_literal_takes_the_type_of_its_cast() {
    assert_eq!(negative_casts(), (-3_000_000_000, -16_777_218.0));
}

#[test]
fn a_value_that_diverges_keeps_its_declared_type() {
    assert_eq!(unfinished(1), 1);
    assert_eq!(panic_of(|| unfinished(0)), "not yet implemented");
}
