//! Small graphs written as they print: `f(#1=g(⊥), #1)`. Arities are read off the text.

use std::collections::HashMap;

use tier_runtime::rewrite::{Graph, MultiRooted, Rule, Symbol, System, TermGraph, Vertex};

struct Reader<'a> {
    rest: &'a str,
    graph: Graph,
    shared: HashMap<&'a str, Vertex>,
}

impl<'a> Reader<'a> {
    fn eat(&mut self, token: &str) -> bool {
        let rest = self.rest.trim_start().strip_prefix(token);
        rest.inspect(|rest| self.rest = rest).is_some()
    }

    fn word(&mut self) -> &'a str {
        let text = self.rest.trim_start();
        let (word, rest) = text.split_at(text.find(|c: char| !c.is_alphanumeric()).unwrap_or(text.len()));
        assert!(!word.is_empty(), "expected a name at `{text}`");
        self.rest = rest;
        word
    }

    fn list(&mut self) -> Vec<Vertex> {
        let mut vertices = vec![self.term()];
        while self.eat(",") || self.eat(";") || self.eat("->") {
            vertices.push(self.term());
        }
        vertices
    }

    fn term(&mut self) -> Vertex {
        if self.eat("⊥") {
            return self.graph.add_hole();
        }
        if self.eat("#") {
            let name = self.word();
            if self.eat("=") {
                let vertex = self.term();
                self.shared.insert(name, vertex);
            }
            return self.shared[name];
        }
        let name = self.word();
        let children = if self.eat("(") { self.list() } else { Vec::new() };
        assert!(children.is_empty() || self.eat(")"));
        self.graph.add(&Symbol::new(name, children.len()), &children).unwrap()
    }
}

/// The graph, and the vertices written at the top level.
pub fn read(text: &str) -> (Graph, Vec<Vertex>) {
    let mut reader = Reader { rest: text, graph: Graph::new(), shared: HashMap::new() };
    let tops = reader.list();
    assert_eq!(reader.rest, "");
    (reader.graph, tops)
}

pub fn term(text: &str) -> TermGraph {
    let (graph, tops) = read(text);
    TermGraph::new(graph, tops[0]).unwrap()
}

pub fn roots(text: &str) -> MultiRooted {
    let (graph, tops) = read(text);
    MultiRooted::new(graph, &tops).unwrap()
}

pub fn rule(text: &str) -> Rule {
    let (graph, tops) = read(text);
    Rule::new(graph, tops[0], tops[1]).unwrap()
}

pub fn system(rules: &[&str]) -> System {
    let mut system = System::new();
    for text in rules {
        system.add_rule(rule(text)).unwrap();
    }
    system
}

/// The vertex at the end of a path of edge positions from the root.
pub fn at(term: &TermGraph, path: &[usize]) -> Vertex {
    path.iter().fold(term.root(), |vertex, &edge| term.graph().children(vertex)[edge])
}

#[track_caller]
pub fn assert_shape(found: &TermGraph, expected: &str) {
    assert!(found.is_isomorphic(&term(expected)), "expected {expected}, found {found}");
}
