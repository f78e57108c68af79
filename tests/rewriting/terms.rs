//! Enums for all the tests, and random terms with sharing.

use fastrand::Rng;

tiered::tiered! {
    pub enum Nat { Z, S(Nat) }
    pub enum Tree { Leaf, Node(Tree, Tree) }
    pub enum List { Nil, Cons { head: Nat, tail: List } }
    pub enum Rose { Node(Nat, Forest) }
    pub enum Forest { Nil, Cons(Rose, Forest) }
}

pub fn nat(n: u32) -> Nat {
    (0..n).fold(Nat::Z, |n, _| Nat::S(n))
}

pub trait Random {
    fn random(rng: &mut Rng, size: u32) -> Self;
}

impl Random for Nat {
    fn random(rng: &mut Rng, size: u32) -> Self {
        nat(rng.u32(..=size))
    }
}

impl Random for Tree {
    fn random(rng: &mut Rng, size: u32) -> Self {
        let mut trees = vec![Tree::Leaf];
        for _ in 0..rng.u32(..=2 * size) {
            let mut pick = || trees[rng.usize(..trees.len())].clone();
            let node = Tree::Node(pick(), pick());
            trees.push(node);
        }
        trees.pop().unwrap()
    }
}

impl Random for List {
    fn random(rng: &mut Rng, size: u32) -> Self {
        (0..rng.u32(..=size)).fold(List::Nil, |tail, _| List::Cons(Nat::random(rng, size), tail))
    }
}

impl Random for Rose {
    fn random(rng: &mut Rng, size: u32) -> Self {
        Rose::Node(Nat::random(rng, size), Forest::random(rng, size))
    }
}

impl Random for Forest {
    fn random(rng: &mut Rng, size: u32) -> Self {
        (0..rng.u32(..=size.min(3))).fold(Forest::Nil, |rest, _| Forest::Cons(Rose::random(rng, size - 1), rest))
    }
}
