//! Runs, step by step, against the definitions of firing and of the strategies.

use fastrand::Rng;
use tier_runtime::rewrite::{Graph, Rule, Run, Strategy, Symbol, System, TermGraph, Tier, Unfolding, Vertex};

use crate::library::{SIGNATURE, STRATEGIES, of_arity};
use crate::notation::{assert_shape, system, term};
use crate::random::{TIERS, arguments, grow, program};

fn has_proper_path(graph: &Graph, from: Vertex, to: Vertex) -> bool {
    let mut below = vec![false; graph.size()];
    for vertex in graph.vertices().rev() {
        if vertex == from || below[vertex.index()] {
            graph.children(vertex).iter().for_each(|child| below[child.index()] = true);
        }
    }
    below[to.index()]
}

/// Checks the first steps of a run, and returns it as they leave it.
fn check(system: &System, start: &TermGraph, strategy: Strategy) -> Run {
    let mut run = Run::new(system, start, strategy);
    let mut peak = 0;
    for _ in 0..60 {
        let term = run.graph();
        peak = peak.max(term.size());
        assert_eq!((run.size(), run.peak_size()), (term.size(), peak));
        assert!((0..TIERS as u32).map(Tier).all(|tier| run.size_at(tier) == term.graph().size_at(tier)));

        let redexes = system.redexes(&term);
        let Some(at) = run.next_redex() else {
            assert!(redexes.is_empty(), "{run} stopped early in {system:?}");
            break;
        };
        for other in &redexes {
            let (above, below) =
                if strategy == Strategy::Innermost { (at, other.vertex()) } else { (other.vertex(), at) };
            assert!(!has_proper_path(term.graph(), above, below), "{run} is not {strategy:?} in {system:?}");
        }
        let expected = redexes.iter().find(|redex| redex.vertex() == at).unwrap().fire().result;
        run.step().unwrap();
        assert!(run.graph().is_isomorphic(&expected), "{term} gave {run}, not {expected}");
    }
    run
}

#[test]
fn runs_of_random_functions_follow_the_definitions() {
    for seed in 0..100 {
        let rng = &mut Rng::with_seed(seed);
        let function = program(rng).function;
        let start = function.apply(&arguments(rng, &function)).unwrap();
        for strategy in STRATEGIES {
            assert!(check(&function.system(), &start, strategy).steps() > 0);
        }
    }
}

/// A system in which `f` unfolds numbers.
fn with_unfolding(rules: &[&str]) -> System {
    let cases = [(of_arity(0).clone(), Symbol::new("a", 0)), (of_arity(1).clone(), of_arity(2).clone())];
    let mut system = system(rules);
    system.add_unfolding(Unfolding::new(&Symbol::new("f", 1), &cases).unwrap()).unwrap();
    system
}

/// These have deep left sides, test for sharing and rewrite constructors, as no function's system does.
#[test]
fn runs_of_random_systems_follow_the_definitions() {
    let symbols = [SIGNATURE.symbols(), &[Symbol::new("f", 1), Symbol::new("g", 1), Symbol::new("h", 2)]].concat();
    let mut steps = 0;
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let mut system = with_unfolding(&[]);
        for _ in 0..8 {
            let mut graph = Graph::new();
            graph.add_hole();
            graph.add_hole();
            let (below, fresh) = (rng.usize(..3), rng.usize(..3));
            grow(rng, &mut graph, &symbols, below);
            let right = grow(rng, &mut graph, &symbols, fresh);
            let left = grow(rng, &mut graph, &symbols[1..], 1);
            // An overlapping rule is just left out.
            _ = system.add_rule(Rule::new(graph, left, right).unwrap());
        }
        let mut graph = Graph::new();
        graph.add(of_arity(0), &[]).unwrap();
        let root = grow(rng, &mut graph, &symbols[1..], 14);
        let start = TermGraph::new(graph, root).unwrap();
        steps += STRATEGIES.map(|strategy| check(&system, &start, strategy).steps()).iter().sum::<u64>();
    }
    assert!(steps > 3000, "only {steps} steps were checked");
}

#[test]
fn a_step_far_below_can_complete_a_redex() {
    for (rules, start, result) in [
        (&["k(S(S(Z))) -> done", "b -> c", "c -> Z"][..], "k(S(S(b)))", "done"),
        (&["eq(#1=⊥, #1) -> yes", "id(#1=⊥) -> #1"], "eq(id(#1=c), id(#1))", "yes"),
        (&["k(c, c) -> no", "b -> c"], "k(#1=b, #1)", "k(#1=c, #1)"),
        (&["S(stuck) -> Z"], "f(S(S(stuck)))", "N(Z, a)"),
    ] {
        for strategy in STRATEGIES {
            assert_shape(&check(&with_unfolding(rules), &term(start), strategy).graph(), result);
        }
    }
}

#[test]
fn a_shared_redex_is_not_outermost_while_any_parent_is_a_redex() {
    let system = system(&["b -> c", "drop(⊥) -> c"]);
    assert_eq!(Run::new(&system, &term("N(#1=b, drop(#1))"), Strategy::Outermost).to_string(), "N(#1=b, *drop(#1))");
}

#[test]
fn calls_that_come_to_wait_for_one_vertex_all_wake() {
    let system = system(&["k(Z) -> done", "id(#1=⊥) -> #1", "b -> Z"]);
    let run = check(&system, &term("N(k(#1=b), k(id(#1)))"), Strategy::Outermost);
    assert_shape(&run.graph(), "N(done, done)");
}
