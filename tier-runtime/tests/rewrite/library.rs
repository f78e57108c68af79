//! Well-known functions over one signature of numbers and trees.

use std::sync::LazyLock;

use tier_runtime::rewrite::{Function, Graph, MultiRooted, Signature, Strategy, Symbol, Tier, Tiers};

pub const STRATEGIES: [Strategy; 2] = [Strategy::Innermost, Strategy::Outermost];
pub const LOW: Tier = Tier(0);
pub const HIGH: Tier = Tier(1);

pub static SIGNATURE: LazyLock<Signature> =
    LazyLock::new(|| Signature::new(&[Symbol::new("Z", 0), Symbol::new("S", 1), Symbol::new("N", 2)]).unwrap());

pub fn of_arity(arity: usize) -> &'static Symbol {
    &SIGNATURE.symbols()[arity]
}

pub fn make(arity: usize, tier: Tier) -> Function {
    Function::constructor(&SIGNATURE, of_arity(arity), tier).unwrap()
}

pub fn pick(inputs: &[Tier], position: usize) -> Function {
    Function::projection(&SIGNATURE, inputs, position).unwrap()
}

pub fn zero(inputs: &[Tier], tier: Tier) -> Function {
    Function::comp(inputs, &make(0, tier), &[]).unwrap()
}

/// Calls `outer` on the arguments at `positions`.
pub fn on(inputs: &[Tier], outer: &Function, positions: &[usize]) -> Function {
    let inner: Vec<_> = positions.iter().map(|&position| pick(inputs, position)).collect();
    Function::comp(inputs, outer, &inner).unwrap()
}

pub fn rec(inputs: &[Tier], branches: [Function; 3]) -> Function {
    let tiers = Tiers::new(inputs, branches[0].tiers().output());
    Function::rec(&SIGNATURE, tiers, &branches).unwrap()
}

pub fn cond(inputs: &[Tier], branches: [Function; 3]) -> Function {
    let tiers = Tiers::new(inputs, branches[0].tiers().output());
    Function::cond(&SIGNATURE, tiers, &branches).unwrap()
}

pub fn sum(j: Tier, i: Tier) -> Function {
    let branches = [Function::id(&SIGNATURE, i), on(&[j, i, i], &make(1, i), &[1]), zero(&[j, j, i, i, i], i)];
    rec(&[j, i], branches).named("sum")
}

pub fn mirror(j: Tier, i: Tier) -> Function {
    let branches = [make(0, i), on(&[j, i], &make(1, i), &[1]), on(&[j, j, i, i], &make(2, i), &[3, 2])];
    rec(&[j], branches).named("mirror")
}

pub fn full(j: Tier, i: Tier) -> Function {
    let branches = [make(0, i), on(&[j, i], &make(2, i), &[1, 1]), zero(&[j, j, i, i], i)];
    rec(&[j], branches).named("full")
}

/// One argument of the given height, in which every vertex has `arity` edges to the next.
pub fn tower(arity: usize, height: usize) -> MultiRooted {
    let mut graph = Graph::new();
    let mut top = graph.add(of_arity(0), &[]).unwrap();
    for _ in 0..height {
        top = graph.add(of_arity(arity), &vec![top; arity]).unwrap();
    }
    MultiRooted::new(graph, &[top]).unwrap()
}
