//! Passes written for `Box`-based trees, and their ports: a constant folder, a type checker and a
//! regular-expression matcher. Each port must agree with its original on random inputs.

mod boxed;
mod terms;

use fastrand::Rng;
use std::collections::{HashMap, HashSet};
use terms::{Expr, Op, Regex, Stmt, Type, TypeError};

type Env = HashMap<String, Type>;

fn expr(e: &boxed::Expr) -> Expr {
    match e {
        boxed::Expr::Int(n) => Expr::Int(*n),
        boxed::Expr::Bool(b) => Expr::Bool(*b),
        boxed::Expr::Var(name) => Expr::Var(name.clone()),
        boxed::Expr::Not(inner) => Expr::Not(expr(inner)),
        boxed::Expr::Binary { op, lhs, rhs } => Expr::Binary(*op, expr(lhs), expr(rhs)),
        boxed::Expr::Max(args) => Expr::Max(args.iter().map(expr).collect()),
    }
}

fn stmt(s: &boxed::Stmt) -> Stmt {
    match s {
        boxed::Stmt::Assign(name, value) => Stmt::Assign(name.clone(), expr(value)),
        boxed::Stmt::If { cond, then, otherwise } => Stmt::If(expr(cond), stmt(then), otherwise.as_deref().map(stmt)),
        boxed::Stmt::While(cond, body) => Stmt::While(expr(cond), stmt(body)),
        boxed::Stmt::Block(stmts) => Stmt::Block(stmts.iter().map(stmt).collect()),
    }
}

fn type_error(error: boxed::TypeError) -> TypeError {
    match error {
        boxed::TypeError::Unbound(name) => TypeError::Unbound(name),
        boxed::TypeError::Mismatch { expected, found } => TypeError::Mismatch(expected, found),
    }
}

fn regex(r: &boxed::Regex) -> Regex {
    match r {
        boxed::Regex::Never => Regex::Never,
        boxed::Regex::Empty => Regex::Empty,
        boxed::Regex::Range(low, high) => Regex::Range(*low, *high),
        boxed::Regex::Set(chars) => Regex::Set(chars.clone()),
        boxed::Regex::Cat(a, b) => Regex::Cat(regex(a), regex(b)),
        boxed::Regex::Alt(a, b) => Regex::Alt(regex(a), regex(b)),
        boxed::Regex::Star(inner) => Regex::Star(regex(inner)),
    }
}

fn random_name(random: &mut Rng) -> String {
    random.choice(["n", "n", "b", "b", "unbound"]).unwrap().into()
}

fn random_expr(random: &mut Rng, depth: u32) -> boxed::Expr {
    let child = |random: &mut Rng| Box::new(random_expr(random, depth - 1));
    match random.u8(..if depth == 0 { 4 } else { 9 }) {
        0 | 1 => boxed::Expr::Int(random.choice([0, 1, -1, i64::MIN]).unwrap()),
        2 => boxed::Expr::Bool(random.bool()),
        3 => boxed::Expr::Var(random_name(random)),
        4 => boxed::Expr::Not(child(random)),
        5 => boxed::Expr::Max((0..random.u8(..3)).map(|_| *child(random)).collect()),
        _ => {
            let op = random.choice([Op::Add, Op::Sub, Op::Div, Op::Less, Op::Equal, Op::And]).unwrap();
            boxed::Expr::Binary { op, lhs: child(random), rhs: child(random) }
        }
    }
}

fn random_stmt(random: &mut Rng, depth: u32) -> boxed::Stmt {
    let child = |random: &mut Rng| Box::new(random_stmt(random, depth - 1));
    let value = random_expr(random, 3);
    match random.u8(..if depth == 0 { 1 } else { 4 }) {
        0 => boxed::Stmt::Assign(random_name(random), value),
        1 => boxed::Stmt::If { cond: value, then: child(random), otherwise: random.bool().then(|| child(random)) },
        2 => boxed::Stmt::While(value, child(random)),
        _ => boxed::Stmt::Block((0..random.u8(..4)).map(|_| *child(random)).collect()),
    }
}

fn random_regex(random: &mut Rng, depth: u32) -> boxed::Regex {
    let child = |random: &mut Rng| Box::new(random_regex(random, depth - 1));
    match random.u8(..if depth == 0 { 4 } else { 10 }) {
        0 => boxed::Regex::Never,
        1 => boxed::Regex::Empty,
        2 => boxed::Regex::Range(random.char('a'..='b'), random.char('b'..='c')),
        3 => boxed::Regex::Set(vec![random.char('a'..='c'), random.char('a'..='c')]),
        4 | 5 => boxed::Regex::Cat(child(random), child(random)),
        6 | 7 => boxed::Regex::Alt(child(random), child(random)),
        _ => boxed::Regex::Star(child(random)),
    }
}

#[test]
fn the_folder_and_the_type_checker_agree_with_their_originals() {
    let env = Env::from([("n".into(), Type::Int), ("b".into(), Type::Bool)]);
    let (mut random, mut verdicts) = (Rng::with_seed(1), HashSet::new());
    for _ in 0..2000 {
        let program = random_stmt(&mut random, 3);
        assert_eq!(terms::fold_stmt(&stmt(&program)), stmt(&boxed::fold_stmt(&program)), "{program:?}");
        let verdict = terms::check(&stmt(&program), &env);
        assert_eq!(verdict, boxed::check(&program, &env).map_err(type_error), "{program:?}");
        verdicts.insert(verdict);
    }
    assert_eq!(verdicts.len(), 4, "success, an unbound name, and a mismatch either way");
}

#[test]
fn the_matcher_agrees_with_its_original() {
    let (mut random, mut matches) = (Rng::with_seed(1), 0);
    for _ in 0..2000 {
        let pattern = random_regex(&mut random, 4);
        let text: Vec<_> = (0..random.u8(1..5)).map(|_| random.char('a'..='c')).collect();
        assert_eq!(terms::derive(&regex(&pattern), text[0]), regex(&boxed::derive(&pattern, text[0])), "{pattern:?}");
        let is_match = terms::is_match(&regex(&pattern), &text);
        assert_eq!(is_match, boxed::is_match(&pattern, &text), "{pattern:?} on {text:?}");
        matches += u32::from(is_match);
    }
    assert!((200..1800).contains(&matches), "{matches} matches");
}

#[test]
fn the_ports_keep_the_sharing_that_the_originals_would_unfold() {
    let sum = (0..60).fold(Expr::Int(1), |e, _| Expr::Binary(Op::Add, e.clone(), e));
    assert_eq!(terms::type_of(&sum, &Env::new()), Ok(Type::Int));
    assert_eq!(terms::fold_expr(&sum), Expr::Int(1 << 60));
}
