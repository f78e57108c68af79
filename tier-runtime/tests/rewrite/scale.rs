//! Long runs and deep structures, on the small stack of a test thread.

use tier_runtime::rewrite::{Function, MultiRooted, Run, Strategy, System, Tier};

use crate::library::{HIGH, LOW, cond, full, make, mirror, on, pick, rec, tower, zero};

const DEEP: usize = 100_000;

#[test]
fn a_deep_shared_term_is_rewritten_compared_and_printed() {
    let argument = tower(2, DEEP);
    let mut run = Run::call(&mirror(HIGH, LOW), &argument, Strategy::Innermost).unwrap();
    let result = run.finish().untiered();
    assert_eq!(run.steps(), 4 * DEEP as u64 + 2);
    assert_eq!(result.to_string().matches('N').count(), DEEP);
    assert_eq!(result.to_dot().matches("->").count(), 2 * DEEP);
    assert!(MultiRooted::from(result).is_isomorphic(&argument));
}

#[test]
fn a_deep_rule_is_fired_and_checked_for_overlap() {
    let full = full(HIGH, LOW);
    let start = full.apply(&tower(1, DEEP)).unwrap();
    let redex = full.system().redexes(&start).remove(0);
    assert_eq!(redex.fire().result.size(), 2 * DEEP + 1);
    let mut system = System::new();
    system.add_rule(redex.rule().clone()).unwrap();
    assert!(system.add_rule(redex.rule().clone()).is_err());
}

#[test]
fn a_deep_function_is_run_and_dropped() {
    let successor = make(1, LOW);
    let mut function = successor.clone();
    for _ in 1..30_000 {
        function = Function::comp(&[LOW], &successor, &[function]).unwrap();
    }
    let mut run = Run::call(&function, &tower(1, 0), Strategy::Innermost).unwrap();
    assert_eq!(run.finish().size(), 30_001);
}

#[test]
fn a_function_used_twice_gets_its_rules_once() {
    let mut function = make(1, LOW);
    for _ in 0..100 {
        function = Function::comp(&[LOW], &function, std::slice::from_ref(&function)).unwrap();
    }
    assert_eq!(function.system().rules().count(), 101);
    assert_eq!(format!("{function:?}"), "Function(comp: (0) -> 0)");
}

/// Reading the argument afresh after each step would be quadratic.
#[test]
fn outermost_waits_for_an_argument_that_comes_a_constructor_at_a_time() {
    let twice = Function::comp(&[Tier(2)], &mirror(HIGH, LOW), &[mirror(Tier(2), HIGH)]).unwrap();
    let mut run = Run::call(&twice, &tower(1, 20_000), Strategy::Outermost).unwrap();
    assert_eq!((run.finish().size(), run.steps()), (20_001, 120_005));
}

/// Waking every waiting call at each step of the argument would be quadratic.
#[test]
fn outermost_lets_many_calls_wait_for_one_slow_argument() {
    let slow = rec(&[HIGH], [make(0, LOW), pick(&[HIGH, LOW], 1), zero(&[HIGH, HIGH, LOW, LOW], LOW)]);
    let test = cond(&[LOW; 2], [make(1, LOW), zero(&[LOW; 2], LOW), zero(&[LOW; 3], LOW)]);
    let branches = [pick(&[LOW], 0), on(&[HIGH, LOW, LOW], &test, &[2, 1]), zero(&[HIGH, HIGH, LOW, LOW, LOW], LOW)];
    let function = Function::comp(&[HIGH], &rec(&[HIGH, LOW], branches), &[pick(&[HIGH], 0), slow]).unwrap();
    let mut run = Run::call(&function, &tower(1, 20_000), Strategy::Outermost).unwrap();
    assert_eq!((run.finish().size(), run.steps()), (20_001, 120_006));
}
