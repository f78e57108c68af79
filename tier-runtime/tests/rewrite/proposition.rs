//! Proposition 1 on random well-tiered functions.

use std::rc::Rc;

use fastrand::Rng;
use tier_runtime::rewrite::{Graph, MultiRooted, Run, Strategy, System, Tier, Vertex};

use crate::library::{SIGNATURE, STRATEGIES};
use crate::random::{Program, Shape, TIERS, arguments, grow, program};

/// A term is its list of children, since the constructors differ in arity.
#[derive(Clone, PartialEq, Eq)]
struct Term(Rc<[Term]>);

fn unfold(graph: &Graph, vertex: Vertex) -> Term {
    Term(graph.children(vertex).iter().map(|&child| unfold(graph, child)).collect())
}

/// The defining equations, with no graphs and no memory of calls.
fn evaluate(program: &Program, arguments: &[Term]) -> Term {
    match &program.shape {
        Shape::Projection(position) => arguments[*position].clone(),
        Shape::Constructor => Term(arguments.into()),
        Shape::Comp(outer, inner) => {
            let values: Vec<_> = inner.iter().map(|inner| evaluate(inner, arguments)).collect();
            evaluate(outer, &values)
        }
        Shape::Cond(branches) | Shape::Rec(branches) => {
            let (Term(children), rest) = arguments.split_first().unwrap();
            let mut values = children.to_vec();
            if matches!(program.shape, Shape::Rec(_)) {
                values.extend(
                    children.iter().map(|child| evaluate(program, &[std::slice::from_ref(child), rest].concat())),
                );
            }
            evaluate(&branches[children.len()], &[&values, rest].concat())
        }
    }
}

/// Upper bounds for one call.
#[derive(Clone, Copy, Default)]
struct Bound {
    steps: usize,
    /// Vertices built on the way.
    built: usize,
    /// Vertices of the result that are not in the arguments.
    added: usize,
}

/// The polynomials of the proposition's proof, at the given size of each tier.
fn bound(program: &Program, mut sizes: [usize; TIERS]) -> Bound {
    let output = |program: &Program| program.function.tiers().output().0 as usize;
    let worst = |branches: &[Program], sizes| {
        branches.iter().map(|branch| bound(branch, sizes)).fold(Bound::default(), |a, b| Bound {
            steps: a.steps.max(b.steps),
            built: a.built.max(b.built),
            added: a.added.max(b.added),
        })
    };
    match &program.shape {
        Shape::Projection(_) => Bound { steps: 1, built: 0, added: 0 },
        Shape::Constructor => Bound { steps: 1, built: 1, added: 1 },
        Shape::Cond(branches) => {
            let branch = worst(branches, sizes);
            Bound { steps: branch.steps + 1, built: branch.built + 1, ..branch }
        }
        Shape::Rec(branches) => {
            let calls = sizes[program.function.tiers().inputs()[0].0 as usize];
            let added = calls * worst(branches, sizes).added;
            sizes[output(program)] += added;
            let branch = worst(branches, sizes);
            Bound { steps: 1 + calls * branch.steps, built: calls * (1 + branch.built), added }
        }
        Shape::Comp(outer, inner) => {
            let mut total = Bound { steps: 1, built: 0, added: 0 };
            let mut grown = sizes;
            for (position, part) in inner.iter().chain([&**outer]).enumerate() {
                let cost = bound(part, if position < inner.len() { sizes } else { grown });
                grown[output(part)] += cost.added;
                total.steps += cost.steps;
                total.built += cost.built + 1;
            }
            Bound { added: grown[output(program)] - sizes[output(program)], ..total }
        }
    }
}

fn tier_sizes(run: &Run) -> [usize; TIERS] {
    std::array::from_fn(|tier| run.size_at(Tier(tier as u32)))
}

#[test]
fn results_are_right_and_runs_are_bounded() {
    let mut long_runs = 0;
    for seed in 0..500 {
        let rng = &mut Rng::with_seed(seed);
        let program = program(rng);
        let arguments = arguments(rng, &program.function);
        let terms: Vec<_> = arguments.roots().iter().map(|&root| unfold(arguments.graph(), root)).collect();
        let expected = evaluate(&program, &terms);

        let [(eager, eager_steps), (lazy, lazy_steps)] = STRATEGIES.map(|strategy| {
            let mut run = Run::call(&program.function, &arguments, strategy).unwrap();
            let (start, bound) = (run.size(), bound(&program, tier_sizes(&run)));
            let result = run.finish();
            assert!(unfold(result.graph(), result.root()) == expected, "seed {seed}");
            assert_eq!(run.size_at(program.function.tiers().output()), result.size(), "seed {seed}");
            assert!(run.steps() <= bound.steps as u64, "seed {seed}");
            assert!(run.peak_size() <= start + bound.built, "seed {seed}");
            (result, run.steps())
        });
        assert!(eager.is_isomorphic(&lazy) && lazy_steps <= eager_steps, "seed {seed}");
        long_runs += usize::from(eager_steps > 50);
    }
    assert!(long_runs > 100, "only {long_runs} runs were long");
}

#[test]
fn growth_at_the_results_tier_depends_only_on_higher_tiers() {
    let mut growing = 0;
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let program = program(rng);
        let (function, tiers) = (&program.function, program.function.tiers());
        let small = arguments(rng, function);
        let mut sizes = tier_sizes(&Run::call(function, &small, Strategy::Innermost).unwrap());
        sizes[..=tiers.output().0 as usize].fill(0);
        let limit = bound(&program, sizes).added;

        for extra in [0, 6, 30] {
            let (mut graph, mut roots) = (small.graph().clone(), small.roots().to_vec());
            for (root, _) in roots.iter_mut().zip(tiers.inputs()).filter(|&(_, &tier)| tier <= tiers.output()) {
                *root = grow(rng, &mut graph, &SIGNATURE.symbols()[1..], extra);
            }
            let mut run = Run::call(function, &MultiRooted::new(graph, &roots).unwrap(), Strategy::Innermost).unwrap();
            let before = run.size_at(tiers.output());
            let after = run.finish().size();
            assert!(after <= before + limit, "seed {seed}: {before} grew to {after}");
            growing += usize::from(extra == 30 && before > 15 && after > before);
        }
    }
    assert!(growing > 20, "only {growing} results outgrew a large argument");
}

#[test]
fn the_rules_of_a_function_do_not_overlap() {
    for seed in 0..100 {
        let system = program(&mut Rng::with_seed(seed)).function.system();
        let mut checked = System::new();
        system.rules().try_for_each(|rule| checked.add_rule(rule.clone())).unwrap();
        system.unfoldings().try_for_each(|family| checked.add_unfolding(family.clone())).unwrap();
    }
}
