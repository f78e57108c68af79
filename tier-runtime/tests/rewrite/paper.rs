//! The paper's worked examples, up to isomorphism.

use tier_runtime::rewrite::{MultiRooted, Run, Symbol, TermGraph, Unfolding};

use crate::library::{HIGH, LOW, STRATEGIES, full, mirror, sum, tower};
use crate::notation::{assert_shape, at, roots, rule, system, term};

const G: &str = "f(#g=g(#h=h), f(#g, #h))";
const RHO: &str = "f(#g=g(⊥), #h=h) -> g(f(#g, #h))";
const I: &str = "f(#g=g(#h=h), g(f(#g, #h)))";

#[test]
fn firing_from_g_to_i() {
    let g = term(G);
    let redexes = system(&[RHO]).redexes(&g);
    let [redex] = &redexes[..] else { panic!("{redexes:?}") };
    assert_eq!(redex.vertex(), at(&g, &[1]));

    // The rule's hole and its `h` land on one vertex, which injectivity allows.
    let images = redex.rule().graph().vertices().filter_map(|vertex| redex.homomorphism().image(vertex));
    assert_eq!(images.filter(|&image| image == at(&g, &[1, 1])).count(), 2);

    let firing = redex.fire();
    assert_shape(&firing.built, "f(#g=g(#h=h), f(#g, #h)); g(f(#g, #h))");
    assert_shape(&firing.redirected, "f(#g=g(#h=h), g(f(#g, #h))); f(#g, #h)");
    assert_shape(&firing.result, I);
    assert!(firing.result.is_proper() && !firing.redirected.is_proper());
}

#[test]
fn a_run_goes_from_g_to_i_and_on_for_ever() {
    for strategy in STRATEGIES {
        let mut run = Run::new(&system(&[RHO]), &term(G), strategy);
        run.step();
        assert_shape(&run.graph(), I);
        run.step();
        assert_shape(&run.graph(), "f(#g=g(#h=h), g(g(f(#g, #h))))");
    }
}

#[test]
fn the_unfolding_rule() {
    let cases = [("g1", "h1", 2), ("g2", "h2", 1), ("g3", "h3", 0)];
    let cases = cases.map(|(g, h, arity)| (Symbol::new(g, arity), Symbol::new(h, 2 * arity + 2)));
    let family = Unfolding::new(&Symbol::new("f", 3), &cases).unwrap();
    let made = family.rule(&term("g1(#2=g2(g3), #2)")).unwrap();
    let expected = rule("f(g1(#2=g2(#3=g3), #2), #x=⊥, #y=⊥) -> h1(#2, #2, #w=h2(#3, h3(#x, #y), #x, #y), #w, #x, #y)");
    let [made_roots, expected_roots] =
        [&made, &expected].map(|rule| MultiRooted::new(rule.graph().clone(), &[rule.left(), rule.right()]).unwrap());
    assert!(made_roots.is_isomorphic(&expected_roots), "{made}");

    // The rule fits one pattern of sharing, and parameters may point into the argument.
    let matches = |text| {
        let call = term(text);
        made.redex(&call, call.root()).is_some()
    };
    assert!(matches("f(#1=g1(#2=g2(g3), #2), #1, #2)"));
    assert!(!matches("f(g1(g2(#3=g3), g2(#3)), a, a)"));
}

#[test]
fn the_context() {
    let context = term("h1(h2(⊥), h3(#4=h4, #4), ⊥)");
    let g = term("g1(#2=g2(g3), #2)");
    let holes = [(at(&context, &[0, 0]), g.root()), (at(&context, &[2]), at(&g, &[0, 0]))];
    assert_shape(&context.fill(&g, &holes).unwrap(), "h1(h2(g1(#2=g2(#3=g3), #2)), h3(#4=h4, #4), #3)");
}

#[test]
fn sum_mirror_and_the_full_tree() {
    for strategy in STRATEGIES {
        let result = |function, arguments| -> TermGraph {
            Run::call(&function, &arguments, strategy).unwrap().finish().untiered()
        };
        assert_shape(&result(sum(HIGH, LOW), roots("S(S(Z)), S(Z)")), "S(S(S(Z)))");
        assert_shape(&result(mirror(HIGH, LOW), roots("N(N(Z, Z), Z)")), "N(Z, N(Z, Z))");
        assert!(MultiRooted::from(result(full(HIGH, LOW), tower(1, 40))).is_isomorphic(&tower(2, 40)));
    }
}
