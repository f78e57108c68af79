//! Text and DOT.

use tier_runtime::rewrite::{Graph, Run, Strategy, Symbol, Tier};

use crate::library::{HIGH, LOW, sum};
use crate::notation::{roots, rule, term};

/// The statement that draws the only vertex whose label starts with `label`.
fn drawn<'a>(dot: &'a str, label: &str) -> &'a str {
    let lines: Vec<_> = dot.lines().filter(|line| line.contains(&format!("[label=\"{label}"))).collect();
    assert_eq!(lines.len(), 1, "{label} in {dot}");
    lines[0]
}

#[test]
fn text_shows_sharing_holes_and_garbage() {
    for text in ["a", "f(#1=g(#2=⊥), f(#1, #2))", "#1=a; g(#1); b"] {
        assert_eq!(term(text).to_string(), text);
    }
    assert_eq!(roots("#1=a, g(#1), #1").to_string(), "#1=a, g(#1), #1");
    assert_eq!(Symbol::new("c", 0).at(Tier(120)).to_string(), "c¹²⁰");
}

#[test]
fn a_step_shows_its_root_redex_tiers_and_edge_order() {
    let mut run = Run::call(&sum(HIGH, LOW), &roots("S(Z), Z"), Strategy::Innermost).unwrap();
    let dot = run.to_dot();
    assert!(drawn(&dot, "sum\\n(1,0)→0").contains("shape=ellipse"));
    assert!(drawn(&dot, "S¹").contains("#c81e1e") && !drawn(&dot, "Z⁰").contains("#c81e1e"));
    let fill = |label| drawn(&dot, label).split("fillcolor=").nth(1).unwrap().split('"').nth(1).unwrap();
    assert!(fill("S¹") == fill("Z¹") && fill("Z¹") != fill("Z⁰"));
    assert!(dot.contains("v3 -> v1 [label=\" 1 \"") && dot.contains("v3 -> v2 [label=\" 2 \""));

    run.step();
    let dot = run.to_dot();
    assert!(drawn(&dot, "id").contains("penwidth=3") && !drawn(&dot, "comp").contains("penwidth=3"));
    assert_eq!(dot.matches("shape=ellipse").count(), 1);
    run.finish();
    assert!(!run.to_dot().contains("#c81e1e"));
}

#[test]
fn rules_and_multi_rooted_graphs_mark_all_their_roots() {
    let dot = rule("f(#1=⊥) -> #1").to_dot();
    assert!(drawn(&dot, "f").contains("shape=circle") && drawn(&dot, "⊥").contains("style=filled, penwidth=1"));
    assert!(drawn(&roots("#1=a, b, #1").to_dot(), "a").contains("xlabel=\"r1,r3\""));
}

#[test]
fn names_are_escaped() {
    let mut graph = Graph::new();
    graph.add(&Symbol::new("a\"]; \\N &lt;\n\0\\", 0), &[]).unwrap();
    assert_eq!(drawn(&graph.to_dot(), "a"), r#"  v0 [label="a\"]; \\N &amp;lt;\\n\\u{0}\\"];"#);
}
