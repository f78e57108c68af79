//! Calls of tiered functions.

use tier_runtime::rewrite::{Error, Function, MultiRooted, Run, Strategy, Symbol, Tier};

use crate::library::{HIGH, LOW, SIGNATURE, STRATEGIES, cond, make, mirror, on, pick, sum, zero};
use crate::notation::{assert_shape, roots, term};

fn trace(function: &Function, arguments: &MultiRooted, strategy: Strategy) -> Vec<String> {
    let mut run = Run::call(function, arguments, strategy).unwrap();
    let mut states = vec![run.to_string()];
    while run.step().is_some() {
        states.push(run.to_string());
    }
    states
}

#[test]
fn each_scheme_has_the_rules_of_the_paper() {
    let rules = |function: Function| -> Vec<_> {
        let system = function.system();
        system.rules().filter(|rule| rule.head() == function.symbol()).map(ToString::to_string).collect()
    };
    assert_eq!(rules(Function::id(&SIGNATURE, LOW)), ["id(#1=⊥) -> #1"]);
    assert_eq!(rules(make(2, HIGH)), ["s[N](#1=⊥, #2=⊥) -> N¹(#1, #2)"]);
    assert_eq!(rules(pick(&[LOW; 3], 1)), ["p[3,2](⊥, #1=⊥, ⊥) -> #1"]);
    assert_eq!(
        rules(on(&[LOW; 2], &make(2, LOW), &[1, 0])),
        ["comp(#1=⊥, #2=⊥) -> s[N](p[2,2](#1, #2), p[2,1](#1, #2))"]
    );
    let branches = [&[LOW][..], &[HIGH, LOW], &[HIGH, HIGH, LOW]].map(|inputs| zero(inputs, LOW).named("g"));
    assert_eq!(
        rules(cond(&[HIGH, LOW], branches)),
        ["cond(Z¹, #1=⊥) -> g(#1)", "cond(S¹(#1=⊥), #2=⊥) -> g(#1, #2)", "cond(N¹(#1=⊥, #2=⊥), #3=⊥) -> g(#1, #2, #3)"]
    );
}

#[test]
fn a_run_reports_steps_and_sizes() {
    let mut run = Run::call(&sum(HIGH, LOW), &roots("S(Z), S(Z)"), Strategy::Innermost).unwrap();
    assert_eq!(run.tier_sizes().collect::<Vec<_>>(), [(LOW, 2), (HIGH, 2)]);
    let mut sizes = vec![run.size()];
    while run.step().is_some() {
        sizes.push(run.size());
    }
    assert_eq!(sizes, [5, 5, 4, 5, 3, 3]);
    assert_eq!((run.steps(), run.peak_size(), run.size_at(Tier(9))), (5, 5, 0));
    assert_eq!(run.tier_sizes().collect::<Vec<_>>(), [(LOW, 3)]);
    assert!(run.is_finished() && run.next_redex().is_none());
}

#[test]
fn an_argument_passed_twice_is_shared_within_a_tier_only() {
    let twice = roots("#1=S(Z), #1");
    assert_eq!(make(2, LOW).apply(&twice).unwrap().to_string(), "s[N](#1=S⁰(Z⁰), #1)");
    assert_eq!(sum(HIGH, LOW).apply(&twice).unwrap().to_string(), "sum(S¹(Z¹), S⁰(Z⁰))");
    let branches = [pick(&[LOW], 0), on(&[LOW; 2], &make(2, LOW), &[0, 1]), zero(&[LOW; 3], LOW)];
    let split = cond(&[LOW; 2], branches);
    for strategy in STRATEGIES {
        assert_eq!(trace(&split, &twice, strategy).last().unwrap(), "N⁰(#1=Z⁰, S⁰(#1))");
        assert_eq!(trace(&sum(HIGH, LOW), &twice, strategy).last().unwrap(), "S⁰(S⁰(Z⁰))");
    }
}

#[test]
fn unfolding_follows_the_sharing_that_is_there() {
    for (argument, steps) in
        [("N(#1=N(#2=Z, #2), #1)", 10), ("N(N(#1=Z, #1), N(#1, #1))", 14), ("N(N(Z, Z), N(Z, Z))", 17)]
    {
        let mut run = Run::call(&mirror(HIGH, LOW), &roots(argument), Strategy::Innermost).unwrap();
        assert_shape(&run.finish().untiered(), argument);
        assert_eq!(run.steps(), steps);
    }
}

#[test]
fn constants_need_no_arguments_and_no_inner_functions() {
    for strategy in STRATEGIES {
        assert_eq!(trace(&zero(&[], LOW), &MultiRooted::default(), strategy), ["*comp", "*s[Z]", "Z⁰"]);
        assert_eq!(trace(&zero(&[HIGH], LOW), &roots("S(Z)"), strategy), ["*comp(S¹(Z¹))", "*s[Z]", "Z⁰"]);
    }
}

#[test]
fn outermost_skips_what_is_thrown_away() {
    let first = Function::comp(&[], &pick(&[LOW; 2], 0), &[make(0, LOW), make(0, LOW)]).unwrap();
    let trace = |strategy| trace(&first, &MultiRooted::default(), strategy);
    assert_eq!(trace(Strategy::Innermost)[1..], ["p[2,1](*s[Z], s[Z])", "p[2,1](Z⁰, *s[Z])", "*p[2,1](Z⁰, Z⁰)", "Z⁰"]);
    assert_eq!(trace(Strategy::Outermost)[1..], ["*p[2,1](s[Z], s[Z])", "*s[Z]", "Z⁰"]);
}

#[test]
fn outermost_unfolds_only_a_whole_value() {
    let one = Function::comp(&[], &make(1, HIGH), &[make(0, HIGH)]).unwrap();
    let call = Function::comp(&[], &mirror(HIGH, LOW), &[one]).unwrap();
    let states = trace(&call, &MultiRooted::default(), Strategy::Outermost);
    assert_eq!(states[2..5], ["mirror(*s[S](s[Z]))", "mirror(S¹(*s[Z]))", "*mirror(S¹(Z¹))"]);
}

#[test]
fn a_name_does_not_make_two_functions_one() {
    let inner = [0, 1].map(|position| pick(&[LOW; 2], position).named("S"));
    let pair = Function::comp(&[LOW; 2], &make(2, LOW), &inner).unwrap();
    assert_eq!(trace(&pair, &roots("Z, S(Z)"), Strategy::Innermost).last().unwrap(), "N⁰(Z⁰, S⁰(Z⁰))");
}

#[test]
fn a_result_can_be_the_next_argument() {
    let mirror = mirror(HIGH, LOW);
    let call = |argument| Run::call(&mirror, &argument, Strategy::Innermost).unwrap().finish();
    assert_shape(&call(call(roots("N(S(Z), Z)")).into()).untiered(), "N(S(Z), Z)");
}

#[test]
fn arguments_must_be_closed_terms_of_the_signature() {
    let apply = |arguments| mirror(HIGH, LOW).apply(&arguments);
    assert!(matches!(apply(roots("Z, Z")), Err(Error::Arity { found: 2, .. })));
    assert!(matches!(apply(roots("S(⊥)")), Err(Error::Unlabelled(_))));
    assert_eq!(apply(roots("S(S)")).unwrap_err(), Error::NotAConstructor(Symbol::new("S", 0)));
    assert_eq!(apply(term("Z; unreached(⊥)").into()).unwrap().size(), 2);
}
