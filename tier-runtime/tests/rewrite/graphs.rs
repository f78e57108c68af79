//! Graphs, homomorphisms, rules and contexts.

use tier_runtime::rewrite::{Error, Graph, MultiRooted, Rule, Signature, Symbol, TermGraph, Unfolding};

use crate::notation::{assert_shape, at, read, roots, rule, term};

#[test]
fn a_refused_vertex_leaves_the_graph_alone() {
    let foreign = term("g(g(a))").root();
    let (mut graph, tops) = read("a");
    let g = Symbol::new("g", 1);
    assert_eq!(graph.add(&g, &[]), Err(Error::Arity { symbol: g.clone(), found: 0 }));
    assert_eq!(graph.add(&g, &[foreign]), Err(Error::UnknownVertex(foreign)));
    assert_eq!(graph.size(), 1);
    assert!(graph.subgraph(foreign).is_err() && graph.multi_subgraph(&[foreign]).is_err());
    assert!(MultiRooted::new(graph.clone(), &[tops[0], foreign]).is_err());
    assert!(TermGraph::new(graph, foreign).is_err());
    assert!(rule("a -> b").redex(&term("a"), foreign).is_none());
    assert_eq!(Signature::new([&g, &Symbol::new("g", 2)]), Err(Error::DuplicateSymbol(Symbol::new("g", 2))));
}

#[test]
fn homomorphisms_are_injective_on_labelled_vertices_only() {
    for (from, to, exists) in [
        ("f(⊥, ⊥)", "f(#1=a, #1)", true),
        ("f(a, ⊥)", "f(#1=a, #1)", true),
        ("f(a, a)", "f(#1=a, #1)", false),
        ("f(#1=a, #1)", "f(a, a)", false),
        ("f(#1=⊥, #1)", "f(a, a)", false),
        ("f(#1=⊥, #1)", "f(#1=a, #1)", true),
        ("g(a)", "g(⊥)", false),
        ("a", "g(a)", false),
    ] {
        assert_eq!(term(from).homomorphism(&term(to)).is_some(), exists, "{from} into {to}");
    }
}

#[test]
fn a_search_without_roots_takes_back_bad_choices() {
    let (from, tops) = read("g(⊥); g(a)");
    let (to, targets) = read("g(a); g(b)");
    assert_eq!(from.homomorphism(&to).unwrap().image(tops[0]), Some(targets[1]));
    assert!(read("g(⊥); g(⊥); g(⊥)").0.homomorphism(&to).is_none());
    assert!(Graph::new().is_isomorphic(&Graph::new()));
}

#[test]
fn isomorphism_sees_sharing_order_holes_and_garbage() {
    let distinct = [
        "f(a, b)",
        "f(b, a)",
        "f(a, a)",
        "f(#1=a, #1)",
        "f(⊥, b)",
        "f(⊥, ⊥)",
        "f(#1=⊥, #1)",
        "f(#1=a, b); g(#1)",
        "f(a, #1=b); g(#1)",
    ];
    for first in distinct {
        for second in distinct {
            assert_eq!(term(first).is_isomorphic(&term(second)), first == second, "{first} and {second}");
        }
    }
    assert!(read("g(a); f(#1=b, #1)").0.is_isomorphic(&read("f(#1=b, #1); g(a)").0));
    // Alike vertex by vertex, but one ring of two against two rings of one.
    let ring = read("f(#1=a, #2=a); f(#2, #1)").0;
    assert!(!ring.is_isomorphic(&read("f(#1=a, #1); f(#2=a, #2)").0));
}

#[test]
fn several_roots_keep_their_order_and_sharing() {
    let whole = term("f(g(#1=a), f(#1, b))");
    let part = whole.graph().multi_subgraph(&[at(&whole, &[0]), at(&whole, &[1, 0]), at(&whole, &[0])]).unwrap();
    assert!(part.is_isomorphic(&roots("#1=g(#2=a), #2, #1")));
    assert!(!part.is_isomorphic(&roots("#1=g(#2=a), #1, #2")));
    assert!(!part.is_isomorphic(&roots("#1=g(#2=a), #2")));
    assert!(roots("g(⊥), ⊥, ⊥").homomorphism(&part).is_some());
    assert_shape(&whole.graph().subgraph(at(&whole, &[1])).unwrap(), "f(a, b)");
}

#[test]
fn rules_that_cannot_be_fired_are_refused() {
    let refusal = |text| {
        let (graph, tops) = read(text);
        Rule::new(graph, tops[0], tops[1]).unwrap_err()
    };
    assert_eq!(refusal("#1=a -> #1"), Error::CyclicRule);
    assert_eq!(refusal("#1=a -> g(g(#1))"), Error::CyclicRule);
    assert!(matches!(refusal("⊥ -> a"), Error::Unlabelled(_)));
}

#[test]
fn firing_redirects_every_edge_and_the_root() {
    for (text, start, path, result) in [
        ("g(#1=⊥) -> #1", "g(a)", &[][..], "a"),
        ("g(#1=⊥) -> #1", "f(#1=g(a), #1)", &[0], "f(#1=a, #1)"),
        ("g(⊥) -> b", "f(g(#1=a), #1)", &[0], "f(b, a)"),
        ("g(⊥) -> h(⊥)", "g(a); b", &[], "h(⊥)"),
    ] {
        let start = term(start);
        assert_shape(&rule(text).redex(&start, at(&start, path)).unwrap().fire().result, result);
    }
}

#[test]
fn contexts_check_their_filling() {
    let (context, inner) = (term("f(⊥, ⊥)"), term("g(a)"));
    let hole = at(&context, &[0]);
    let filled = context.fill(&inner, &[(hole, inner.root())]).unwrap();
    assert_shape(&filled, "f(g(a), ⊥)");
    assert!(inner.graph().is_closed() && !filled.graph().is_closed());
    let empty = term("⊥");
    assert_shape(&empty.fill(&inner, &[(empty.root(), inner.root())]).unwrap(), "g(a)");

    let refusal = |holes: &[_]| context.fill(&inner, holes).unwrap_err();
    assert_eq!(refusal(&[(hole, at(&inner, &[0]))]), Error::RootUnused);
    assert_eq!(refusal(&[(context.root(), inner.root())]), Error::NotAHole(context.root()));
    assert_eq!(refusal(&[(hole, inner.root()); 2]), Error::NotAHole(hole));
    assert_eq!(refusal(&[(hole, context.root())]), Error::UnknownVertex(context.root()));
}

#[test]
fn unfoldings_check_their_symbols_and_argument() {
    let (f, z, h) = (Symbol::new("f", 1), Symbol::new("z", 0), Symbol::new("h", 0));
    let case = (z.clone(), h.clone());
    assert!(matches!(Unfolding::new(&z, &[]), Err(Error::NoSuchArgument { .. })));
    assert!(matches!(Unfolding::new(&f, &[(z.clone(), Symbol::new("h", 1))]), Err(Error::Arity { .. })));
    for cases in [vec![case.clone(); 2], vec![(z.clone(), z)], vec![(f.clone(), Symbol::new("h", 2))]] {
        assert!(matches!(Unfolding::new(&f, &cases), Err(Error::DuplicateSymbol(_))));
    }
    let family = Unfolding::new(&f, &[case]).unwrap();
    assert!(matches!(family.rule(&term("⊥")), Err(Error::Unlabelled(_))));
    assert_eq!(family.rule(&term("h")).unwrap_err(), Error::NotAConstructor(h));
}
