//! `PartialOrd` and `Ord`.

use crate::model::{Expr, Tree, full, random};
use std::cmp::Ordering::{self, Equal, Greater, Less};

#[test]
fn terms_order_as_a_derive_does() {
    let rng = &mut fastrand::Rng::with_seed(4);
    let values: Vec<_> = (0..300).map(|_| random(rng, 2)).collect();
    for (a, plain_a) in &values {
        for (b, plain_b) in &values {
            assert_eq!(a.partial_cmp(b), plain_a.partial_cmp(plain_b), "{a} and {b}");
        }
    }
}

#[test]
fn floats_tie_only_if_their_bits_do() {
    let compare = |a, b| Expr::Floats(a, 1.0).partial_cmp(&Expr::Floats(b, 1.0));
    assert_eq!(compare(f32::NAN, f32::NAN), Some(Equal));
    assert_eq!(compare(f32::NAN, 1.0), None);
    assert_eq!(compare(-0.0, 0.0), Some(Less));
    assert_eq!(Expr::Floats(f32::NAN, 2.0).partial_cmp(&Expr::Floats(f32::NAN, 1.0)), Some(Greater));
}

#[test]
fn sharing_is_not_unfolded() {
    assert_eq!(Tree::Node(full(500), full(400)).cmp(&Tree::Node(full(500), full(401))), Less);
}

/// Distinct values that all tie.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Ignored(u8);

impl PartialOrd for Ignored {
    fn partial_cmp(&self, _: &Self) -> Option<Ordering> {
        Some(Equal)
    }
}

tiered::tiered! {
    #[derive(PartialOrd)]
    pub enum Noted { Note(Ignored), Pair(Noted, Noted, u8) }
}

#[test]
fn ties_between_distinct_atoms_are_passed_once() {
    let tower = |note, last| {
        let below = (0..200).fold(Noted::Note(Ignored(note)), |below, _| Noted::Pair(below.clone(), below, 0));
        Noted::Pair(below.clone(), below, last)
    };
    assert_eq!(tower(1, 0).partial_cmp(&tower(2, 0)), Some(Equal));
    assert_eq!(tower(1, 1).partial_cmp(&tower(2, 0)), Some(Greater));
}
