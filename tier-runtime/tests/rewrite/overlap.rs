//! Systems refuse exactly the rules that overlap.

use tier_runtime::rewrite::{Error, Graph, Rule, Symbol, System, TermGraph, Unfolding};

use crate::library::{SIGNATURE, of_arity};
use crate::notation::{rule, system};

#[test]
fn sharing_and_injectivity_decide_overlap() {
    for (first, second, overlap) in [
        ("f(a, ⊥)", "f(⊥, b)", true),
        ("f(a, ⊥)", "f(b, ⊥)", false),
        ("f(g(⊥), ⊥)", "g(⊥)", false),
        ("f(#1=⊥, #1)", "f(a, ⊥)", true),
        ("f(#1=⊥, #1)", "f(a, a)", false),
        ("f(#1=a, #1)", "f(a, a)", false),
        ("f(#1=⊥, #1)", "f(#1=⊥, g(#1))", false),
        ("f(#1=⊥, #1, #2=⊥, #2)", "f(a, #1=⊥, #1, a)", false),
        ("f(#1=⊥, g(#1), #2=⊥, g(#2))", "f(#1=⊥, #2=⊥, #2, #1)", false),
    ] {
        for pair in [[first, second], [second, first]] {
            let [first, second] = pair.map(|left| format!("{left} -> r"));
            let (mut system, second) = (system(&[&first]), rule(&second));
            let refusal = system.add_rule(second.clone()).err();
            assert_eq!(refusal, overlap.then(|| Error::Overlap(second.head().clone())), "{pair:?}");
            assert_eq!(system.rules().count(), if overlap { 1 } else { 2 });
        }
    }
}

/// Every `f(_, _)` over `size` further vertices.
fn calls(size: usize) -> Vec<TermGraph> {
    let extend = |graph: &Graph, symbol: &Symbol| {
        let mut lists = vec![vec![]];
        for _ in 0..symbol.arity() {
            lists =
                lists.iter().flat_map(|list| graph.vertices().map(|vertex| [&list[..], &[vertex]].concat())).collect();
        }
        let extended = lists.iter().map(|children| {
            let mut graph = graph.clone();
            let root = graph.add(symbol, children).unwrap();
            TermGraph::new(graph, root).unwrap()
        });
        extended.collect::<Vec<_>>()
    };
    let mut graphs = vec![Graph::new()];
    for _ in 0..size {
        let labelled =
            graphs.iter().flat_map(|graph| SIGNATURE.symbols().iter().flat_map(|symbol| extend(graph, symbol)));
        let labelled: Vec<_> = labelled.map(|term| term.graph().clone()).collect();
        graphs.iter_mut().for_each(|graph| _ = graph.add_hole());
        graphs.extend(labelled);
    }
    graphs.iter().flat_map(|graph| extend(graph, &Symbol::new("f", 2))).collect()
}

#[test]
fn small_rules_overlap_exactly_if_some_graph_matches_both() {
    // Two left sides with two vertices below the root have a witness with at most four.
    let witnesses = calls(4);
    let rules: Vec<_> = calls(2)
        .iter()
        .map(|left| {
            let mut graph = left.graph().clone();
            let right = graph.add_hole();
            let rule = Rule::new(graph, left.root(), right).unwrap();
            let matches: Vec<_> = witnesses.iter().map(|term| rule.redex(term, term.root()).is_some()).collect();
            (rule, matches)
        })
        .collect();
    assert_eq!(rules.len(), 32);
    for (first, first_matches) in &rules {
        for (second, second_matches) in &rules {
            let witnessed = first_matches.iter().zip(second_matches).any(|(a, b)| a & b);
            let mut system = System::new();
            system.add_rule(first.clone()).unwrap();
            assert_eq!(system.add_rule(second.clone()).is_err(), witnessed, "{first} and {second}");
        }
    }
}

fn family(constructors: &[&Symbol]) -> Unfolding {
    let cases = constructors.iter().map(|&symbol| (symbol.clone(), Symbol::new("h", 2 * symbol.arity())));
    Unfolding::new(&Symbol::new("f", 1), &cases.collect::<Vec<_>>()).unwrap()
}

#[test]
fn a_family_overlaps_what_any_of_its_rules_does() {
    let numbers = family(&[of_arity(0), of_arity(1)]);
    let mut with_numbers = System::new();
    with_numbers.add_unfolding(numbers.clone()).unwrap();
    for (text, overlap) in
        [("f(⊥) -> a", true), ("f(S(S(⊥))) -> a", true), ("f(S(a)) -> a", false), ("g(Z) -> a", false)]
    {
        assert_eq!(with_numbers.clone().add_rule(rule(text)).is_err(), overlap, "{text}");
        assert_eq!(system(&[text]).add_unfolding(numbers.clone()).is_err(), overlap, "{text}");
    }
    assert!(with_numbers.add_unfolding(family(&[of_arity(0), of_arity(2)])).is_err());
    with_numbers.add_unfolding(family(&[&Symbol::new("a", 0), of_arity(1)])).unwrap();
    assert_eq!(with_numbers.unfoldings().count(), 2);
    // Without a constant there is no closed argument, and so no rule.
    system(&["f(⊥) -> a"]).add_unfolding(family(&[of_arity(1)])).unwrap();
}
