//! Probes of time.

use std::hint::black_box;
use std::ops::Range;
use std::{mem, thread};

use anyhow::{Result, ensure};

use super::terms::{Tree, raise, sum};
use super::{Tiered, memory};
use crate::circuit;
use crate::contender::Contender;
use crate::trial::timed;

const SMALL_TREE_LEAVES: u64 = 16;

/// Nodes made in a second when each thread builds, folds, renames and drops circuits of its own.
/// Collections count.
pub fn throughput(threads: u32) -> f64 {
    const ROUNDS: u32 = 20;
    let circuit = &circuit::multiplier(100);
    let (time, ()) = timed(|| {
        thread::scope(|scope| {
            for thread in 0..threads {
                scope.spawn(move || {
                    for round in thread * ROUNDS..(thread + 1) * ROUNDS {
                        let built = circuit.build(&mut Tiered, 2 * round * circuit.inputs);
                        black_box(Tiered.depth(&built.outputs));
                        black_box(Tiered.rename(&built.outputs, circuit.inputs));
                    }
                });
            }
        });
    });
    f64::from(2 * ROUNDS * threads) * circuit.nodes() as f64 / time.as_secs_f64()
}

/// Nanoseconds for a fold and for a rebuild of ten nodes, beside `crowd` live ones.
pub fn small_call(crowd: usize) -> Result<[f64; 2]> {
    const CALLS: u64 = 1_000_000;
    let leaf = Tree::Leaf(u64::MAX);
    let chain = (0..crowd).fold(leaf.clone(), |chain, _| Tree::Node(chain, leaf.clone()));
    ensure!(tiered::live_nodes() >= crowd, "the crowd is not in the store");
    // A binary tree without sharing has an odd number of nodes; the repeated leaf makes it ten.
    let tree = Tree::Node(balanced(0..5, &Tree::Leaf, &Tree::Node), Tree::Leaf(0));
    let fold = nanos_each(CALLS, |_| sum(black_box(&tree)));
    // Enough new nodes that the collections which they cause are part of the price.
    let rebuild = nanos_each(CALLS, |call| raise(black_box(&tree), 5 * (call + 1)));
    mem::forget(chain);
    Ok([fold, rebuild])
}

/// The steps, bytes and seconds to build, fold and rename a random circuit. Only this library
/// counts steps.
pub fn scaling<C: Contender>(gates: usize) -> Result<[f64; 3]> {
    let circuit = circuit::random(gates);
    let mut contender = C::new(circuit.nodes());
    let before = memory::resident()?;
    let (time, (results, cost)) = timed(|| {
        tiered::measure(|| {
            let built = circuit.build(&mut contender, 0);
            black_box(contender.depth(&built.outputs));
            (contender.rename(&built.outputs, circuit.inputs), built)
        })
    });
    let bytes = memory::resident()? - before;
    mem::forget(results);
    Ok([cost.steps as f64, bytes, time.as_secs_f64()])
}

/// Nanoseconds to build, to fold and to rebuild a tree of 31 distinct nodes.
pub fn small_trees() -> Result<[f64; 3]> {
    small(|leaves| balanced(leaves, &Tree::Leaf, &Tree::Node), sum, raise)
}

/// As [`small_trees`], for an ordinary enum.
pub fn small_boxes() -> Result<[f64; 3]> {
    let node = |left, right| Boxed::Node(Box::new(left), Box::new(right));
    small(|leaves| balanced(leaves, &Boxed::Leaf, &node), Boxed::sum, Boxed::raise)
}

/// Every tree is new, and freeing it is part of the time.
fn small<T>(
    build: impl Fn(Range<u64>) -> T,
    sum: impl Fn(&T) -> u64,
    raise: impl Fn(&T, u64) -> T,
) -> Result<[f64; 3]> {
    const CALLS: u64 = 200_000;
    let first_leaf = |call| (call + 1) * SMALL_TREE_LEAVES;
    let tree = build(0..SMALL_TREE_LEAVES);
    ensure!(sum(&raise(&tree, 1)) == (1..=SMALL_TREE_LEAVES).sum::<u64>(), "the sum is wrong");
    Ok([
        nanos_each(CALLS, |call| build(first_leaf(call)..first_leaf(call + 1))),
        nanos_each(CALLS, |_| sum(black_box(&tree))),
        nanos_each(CALLS, |call| raise(black_box(&tree), first_leaf(CALLS + call))),
    ])
}

enum Boxed {
    Leaf(u64),
    Node(Box<Boxed>, Box<Boxed>),
}

impl Boxed {
    fn sum(&self) -> u64 {
        match self {
            Self::Leaf(value) => *value,
            Self::Node(left, right) => left.sum().wrapping_add(right.sum()),
        }
    }

    fn raise(&self, by: u64) -> Self {
        match self {
            Self::Leaf(value) => Self::Leaf(value + by),
            Self::Node(left, right) => Self::Node(left.raise(by).into(), right.raise(by).into()),
        }
    }
}

/// A tree with one leaf for each of `values`, which is not empty.
pub fn balanced<T>(values: Range<u64>, leaf: &impl Fn(u64) -> T, node: &impl Fn(T, T) -> T) -> T {
    let Range { start, end } = values;
    if end - start == 1 {
        return leaf(start);
    }
    let middle = start.midpoint(end);
    node(balanced(start..middle, leaf, node), balanced(middle..end, leaf, node))
}

fn nanos_each<T>(calls: u64, call: impl Fn(u64) -> T) -> f64 {
    let (time, ()) = timed(|| (0..calls).for_each(|index| drop(black_box(call(index)))));
    time.as_secs_f64() * 1e9 / calls as f64
}
