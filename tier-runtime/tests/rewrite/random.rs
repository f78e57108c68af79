//! Random well-tiered functions and random graphs.

use fastrand::Rng;
use tier_runtime::rewrite::{Function, Graph, MultiRooted, Symbol, Tier, Tiers, Vertex};

use crate::library::{SIGNATURE, make, pick};

pub const TIERS: usize = 3;

/// A function, with a record of how it was made for oracles that do not use the machine.
pub struct Program {
    pub function: Function,
    pub shape: Shape,
}

/// Constructors and branches are identified by their arity.
pub enum Shape {
    Projection(usize),
    Constructor,
    Comp(Box<Program>, Vec<Program>),
    Rec(Vec<Program>),
    Cond(Vec<Program>),
}

fn tier(rng: &mut Rng) -> Tier {
    Tier(rng.u32(..TIERS as u32))
}

pub fn program(rng: &mut Rng) -> Program {
    let mut inputs: Vec<_> = (0..rng.usize(1..4)).map(|_| tier(rng)).collect();
    inputs[0].0 = inputs[0].0.max(1);
    let output = Tier(rng.u32(..=inputs[0].0));
    with_tiers(rng, &inputs, output, 4)
}

fn functions(programs: &[Program]) -> Vec<Function> {
    programs.iter().map(|program| program.function.clone()).collect()
}

fn with_tiers(rng: &mut Rng, inputs: &[Tier], output: Tier, depth: u32) -> Program {
    if depth == 0 {
        return leaf(rng, inputs, output);
    }
    match (rng.u8(..8), inputs.first()) {
        (0..4, Some(&subject)) if subject > output => cases(rng, inputs, output, depth, true),
        (4, Some(_)) => cases(rng, inputs, output, depth, false),
        (0 | 5, _) => {
            let outer = constructor(rng.usize(1..3), output);
            compose(rng, inputs, outer, depth)
        }
        (1, _) => leaf(rng, inputs, output),
        _ => {
            let middle: Vec<_> = (0..rng.usize(..4)).map(|_| tier(rng)).collect();
            let outer = with_tiers(rng, &middle, output, depth - 1);
            compose(rng, inputs, outer, depth)
        }
    }
}

fn leaf(rng: &mut Rng, inputs: &[Tier], output: Tier) -> Program {
    let fitting: Vec<_> = (0..inputs.len()).filter(|&position| inputs[position] == output).collect();
    let Some(position) = rng.choice(fitting) else {
        return compose(rng, inputs, constructor(0, output), 1);
    };
    let function = if inputs.len() == 1 { Function::id(&SIGNATURE, output) } else { pick(inputs, position) };
    Program { function, shape: Shape::Projection(position) }
}

fn constructor(arity: usize, tier: Tier) -> Program {
    Program { function: make(arity, tier), shape: Shape::Constructor }
}

fn compose(rng: &mut Rng, inputs: &[Tier], outer: Program, depth: u32) -> Program {
    let middle = outer.function.tiers().inputs().iter();
    let inner: Vec<_> = middle.map(|&tier| with_tiers(rng, inputs, tier, depth - 1)).collect();
    let function = Function::comp(inputs, &outer.function, &functions(&inner)).unwrap();
    Program { function, shape: Shape::Comp(Box::new(outer), inner) }
}

fn cases(rng: &mut Rng, inputs: &[Tier], output: Tier, depth: u32, recursive: bool) -> Program {
    let branch = |arity| {
        let results = vec![output; if recursive { arity } else { 0 }];
        with_tiers(rng, &[&vec![inputs[0]; arity], &results, &inputs[1..]].concat(), output, depth - 1)
    };
    let branches: Vec<_> = (0..3).map(branch).collect();
    let scheme = if recursive { Function::rec } else { Function::cond };
    let function = scheme(&SIGNATURE, Tiers::new(inputs, output), &functions(&branches)).unwrap();
    Program { function, shape: if recursive { Shape::Rec(branches) } else { Shape::Cond(branches) } }
}

/// Adds `count` vertices to a graph that has some, each with edges to recent ones. Returns the last.
pub fn grow(rng: &mut Rng, graph: &mut Graph, symbols: &[Symbol], count: usize) -> Vertex {
    let mut vertices: Vec<_> = graph.vertices().collect();
    for _ in 0..count {
        let symbol = rng.choice(symbols).unwrap();
        let recent = &vertices[vertices.len().saturating_sub(3)..];
        let children: Vec<_> = (0..symbol.arity()).map(|_| *rng.choice(recent).unwrap()).collect();
        vertices.push(graph.add(symbol, &children).unwrap());
    }
    *vertices.last().unwrap()
}

/// Small arguments that share vertices, within and between them, and may be the same.
pub fn arguments(rng: &mut Rng, function: &Function) -> MultiRooted {
    let symbols = SIGNATURE.symbols();
    let mut graph = Graph::new();
    graph.add(&symbols[0], &[]).unwrap();
    grow(rng, &mut graph, symbols, 2);
    grow(rng, &mut graph, &symbols[1..], 4);
    let tops: Vec<_> = graph.vertices().skip(2).collect();
    let roots: Vec<_> = function.tiers().inputs().iter().map(|_| *rng.choice(&tops).unwrap()).collect();
    MultiRooted::new(graph, &roots).unwrap()
}
