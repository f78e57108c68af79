//! The enums and functions that programs import from another crate.

use super::group::Role::{self, Driver, High, Low};
use super::ty::{INTS, LIST, NAT, ROSE, ROSES, TREE, Term, Ty, Variant, list};
use super::{Function, Param};

fn function(name: &str, params: &[(Role, Ty)], result: Ty, body: &str) -> Function {
    let param =
        |&(role, ty): &(Role, Ty)| Param { ty, role, is_borrowed: ty.has_tier() || matches!(ty, Ty::Env | Ty::Str) };
    // For short, `#` marks a constructor and `%` a pattern.
    let body = body.replace('#', "⟪node⟫").replace('%', "⟪&⟫");
    Function {
        name: name.into(),
        params: params.iter().map(param).collect(),
        result,
        tiers: None,
        is_trusted: false,
        body,
    }
}

fn trusted(name: &str, params: &[Ty], result: Ty, body: &str) -> Function {
    let params: Vec<_> = params.iter().map(|&ty| (Low, ty)).collect();
    Function { is_trusted: true, ..function(name, &params, result, body) }
}

pub fn local_trusted() -> Function {
    trusted(
        "bits",
        &[Ty::Int, Ty::Bool],
        Ty::Int,
        "let mut n = 0; for i in 0..4 { n += x0 >> i & 1; } if x1 { n } else { -n }",
    )
}

#[rustfmt::skip]
pub fn functions() -> Vec<Function> {
    vec![
        trusted("lookup", &[Ty::Env, Ty::Int], Ty::Int, "x0.0 ^ x1"),
        trusted("symbol", &[Ty::Int], Ty::Symbol, "Symbol(x0 as u8 & 3)"),
        trusted("length", &[Ty::Str], Ty::Int, "x0.len() as i64"),
        trusted("digit", &[Ty::Byte], Ty::Str, "(x0 & 7).to_string()⟪.leak()⟫"),
        function("add", &[(Driver, NAT), (Low, NAT)], NAT, "match x0 { %Nat::Z => x1, %Nat::S(m) => #(Nat::S(add(m, x1))) }"),
        function("mul", &[(Driver, NAT), (High, NAT)], NAT, "match x0 { %Nat::Z => #(Nat::Z), %Nat::S(m) => add(x1, mul(m, x1)) }"),
        function("double", &[(Driver, NAT)], NAT, "match x0 { %Nat::Z => #(Nat::S(#(Nat::Z))), %Nat::S(m) => #(Nat::S(#(Nat::S(double(m))))) }"),
        function("le", &[(Driver, NAT), (Driver, NAT)], Ty::Bool, "match (x0, x1) { (%Nat::S(a), %Nat::S(b)) => le(a, b), _ => x0 == #(Nat::Z) }"),
        function("full", &[(Driver, NAT)], TREE, "match x0 { %Nat::Z => #(Tree::Leaf), %Nat::S(m) => #(Tree::Node(full(m), full(m))) }"),
        function("graft", &[(Driver, TREE), (Low, TREE)], TREE, "match x0 { %Tree::Leaf => #(Tree::Stem(x1)), %Tree::Stem(t) => #(Tree::Stem(graft(t, x1))), %Tree::Node(l, r) => #(Tree::Node(graft(r, x1), graft(l, x1))) }"),
        function("leaves", &[(Driver, TREE)], Ty::Int, "match x0 { %Tree::Leaf => 1, %Tree::Stem(t) => leaves(t), %Tree::Node(l, r) => leaves(l).wrapping_add(leaves(r)) }"),
        function("append", &[(Driver, LIST), (Low, LIST)], LIST, "match x0 { %List::Nil => x1, %List::Cons(n, rest) => #(List::Cons(n, append(rest, x1))) }"),
        function("children", &[(Low, ROSE)], ROSES, "match x0 { %Rose::Bush(all) | %Rose::Cane(_, all, _) => all, _ => ⟪seq⟫(vec![x0]) }"),
        function("labels", &[(High, ROSES)], INTS, "⟪seq⟫(x0.iter()⟪.copied()⟫.map(|rose| { tick(); match rose { %Rose::Bud(n) => n, _ => 0 } }).collect())"),
        function("count", &[(High, INTS)], NAT, "x0.iter().fold(#(Nat::Z), |n, _| { tick(); #(Nat::S(n)) })"),
    ]
}

pub fn enums(terms: &[Term]) -> String {
    let declare = |term: &Term| {
        let variant = |variant: Variant| variant.apply(&variant.fields).replacen(&format!("{term:?}::"), "", 1);
        format!(
            "⟪#[derive(Debug, PartialEq, Hash)]⟫ pub enum {term:?} {{ {} }}\n",
            list(term.variants().into_iter().map(variant))
        )
    };
    terms.iter().map(declare).collect()
}

/// How to make inputs of an ordinary enum.
pub fn shapes() -> String {
    let implement = |term: Term| {
        let arm = |(index, variant): (usize, &Variant)| {
            format!("{index} => {}", variant.apply(variant.fields.iter().map(|_| "maker.field()")))
        };
        let variants = term.variants();
        let (count, arms) = (variants.len(), list(variants.iter().enumerate().map(arm)));
        format!(
            "impl Shape for {term:?} {{ const VARIANTS: usize = {count}; fn variant(index: usize, maker: &mut Maker) -> Self {{ match index {{ {arms}, _ => unreachable!() }} }} }}\n"
        )
    };
    Term::ALL.map(implement).concat()
}

/// How to turn the ordinary enums into those of a block.
pub fn lifts(terms: &[Term]) -> String {
    let implement = |term: &Term| {
        let arm = |variant: Variant| {
            let names: Vec<_> = (0..variant.fields.len()).map(|index| format!("field{index}")).collect();
            let lifted = names.iter().map(|name| format!("Lift::lift({name}, lifter)"));
            format!(
                "library::plain::{} => {}",
                variant.apply(&names),
                Variant { names: &[], ..variant.clone() }.apply(lifted)
            )
        };
        format!(
            "impl Lift for {term:?} {{ type Plain = &'static library::plain::{term:?}; \
             fn lift(plain: Self::Plain, lifter: &mut Lifter) -> Self {{ lifter.node(plain, |lifter| match *plain {{ {} }}) }} \
             fn nodes(&self) -> usize {{ tiered::Term::dag_size(self) }} }}\n",
            list(term.variants().into_iter().map(arm))
        )
    };
    terms.iter().map(implement).collect()
}
