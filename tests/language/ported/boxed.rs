//! The originals, in ordinary Rust.

use super::{Env, Op, Type};

#[derive(Debug, Clone, PartialEq)]
pub enum Expr {
    Int(i64),
    Bool(bool),
    Var(String),
    Not(Box<Expr>),
    Binary { op: Op, lhs: Box<Expr>, rhs: Box<Expr> },
    Max(Vec<Expr>),
}

#[derive(Debug, Clone, PartialEq)]
pub enum Stmt {
    Assign(String, Expr),
    If { cond: Expr, then: Box<Stmt>, otherwise: Option<Box<Stmt>> },
    While(Expr, Box<Stmt>),
    Block(Vec<Stmt>),
}

#[derive(Debug, Clone, PartialEq)]
pub enum TypeError {
    Unbound(String),
    Mismatch { expected: Type, found: Type },
}

type Checked<T> = Result<T, TypeError>;

impl Op {
    fn apply(self, a: i64, b: i64) -> Option<Expr> {
        match self {
            Op::Add => a.checked_add(b).map(Expr::Int),
            Op::Sub => a.checked_sub(b).map(Expr::Int),
            Op::Div => a.checked_div(b).map(Expr::Int),
            Op::Less => Some(Expr::Bool(a < b)),
            Op::Equal => Some(Expr::Bool(a == b)),
            Op::And => None,
        }
    }
}

pub fn fold_expr(e: &Expr) -> Expr {
    use Expr::*;
    match e {
        Int(_) | Bool(_) | Var(_) => e.clone(),
        Not(inner) => match fold_expr(inner) {
            Bool(b) => Bool(!b),
            Not(x) => *x,
            other => Not(Box::new(other)),
        },
        Binary { op, lhs, rhs } => {
            let (lhs, rhs) = (fold_expr(lhs), fold_expr(rhs));
            if let (Int(a), Int(b)) = (&lhs, &rhs)
                && let Some(folded) = op.apply(*a, *b)
            {
                return folded;
            }
            match (op, &lhs, &rhs) {
                (Op::Add | Op::Sub, _, Int(0)) | (Op::And, _, Bool(true)) => lhs,
                (Op::And, Bool(false), _) => Bool(false),
                _ => Binary { op: *op, lhs: Box::new(lhs), rhs: Box::new(rhs) },
            }
        }
        Max(args) => match args.as_slice() {
            [only] => fold_expr(only),
            _ => Max(args.iter().map(fold_expr).collect()),
        },
    }
}

pub fn fold_stmt(s: &Stmt) -> Stmt {
    match s {
        Stmt::Assign(name, value) => Stmt::Assign(name.clone(), fold_expr(value)),
        Stmt::If { cond, then, otherwise } => {
            let otherwise = otherwise.as_ref().map(|s| fold_stmt(s));
            match fold_expr(cond) {
                Expr::Bool(true) => fold_stmt(then),
                Expr::Bool(false) => otherwise.unwrap_or_else(|| Stmt::Block(Vec::new())),
                cond => Stmt::If { cond, then: Box::new(fold_stmt(then)), otherwise: otherwise.map(Box::new) },
            }
        }
        Stmt::While(cond, body) => match fold_expr(cond) {
            Expr::Bool(false) => Stmt::Block(vec![]),
            cond => Stmt::While(cond, Box::new(fold_stmt(body))),
        },
        Stmt::Block(stmts) => {
            Stmt::Block(stmts.iter().map(fold_stmt).filter(|s| !matches!(s, Stmt::Block(b) if b.is_empty())).collect())
        }
    }
}

fn lookup(env: &Env, name: &str) -> Checked<Type> {
    env.get(name).copied().ok_or_else(|| TypeError::Unbound(name.to_string()))
}

fn expect(e: &Expr, expected: Type, env: &Env) -> Checked<()> {
    let found = type_of(e, env)?;
    if found != expected {
        return Err(TypeError::Mismatch { expected, found });
    }
    Ok(())
}

pub fn type_of(e: &Expr, env: &Env) -> Checked<Type> {
    Ok(match e {
        Expr::Int(_) => Type::Int,
        Expr::Bool(_) => Type::Bool,
        Expr::Var(name) => lookup(env, name)?,
        Expr::Not(inner) => {
            expect(inner, Type::Bool, env)?;
            Type::Bool
        }
        Expr::Binary { op, lhs, rhs } => {
            let (operand, result) = match op {
                Op::Add | Op::Sub | Op::Div => (Type::Int, Type::Int),
                Op::Less => (Type::Int, Type::Bool),
                Op::Equal => (type_of(lhs, env)?, Type::Bool),
                Op::And => (Type::Bool, Type::Bool),
            };
            expect(lhs, operand, env)?;
            expect(rhs, operand, env)?;
            result
        }
        Expr::Max(args) => {
            for arg in args {
                expect(arg, Type::Int, env)?;
            }
            Type::Int
        }
    })
}

pub fn check(s: &Stmt, env: &Env) -> Checked<()> {
    match s {
        Stmt::Assign(name, value) => expect(value, lookup(env, name)?, env),
        Stmt::If { cond, then, otherwise } => {
            expect(cond, Type::Bool, env)?;
            check(then, env)?;
            otherwise.as_ref().map_or(Ok(()), |s| check(s, env))
        }
        Stmt::While(cond, body) => expect(cond, Type::Bool, env).and_then(|()| check(body, env)),
        Stmt::Block(stmts) => stmts.iter().try_for_each(|s| check(s, env)),
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Regex {
    Never,
    Empty,
    Range(char, char),
    Set(Vec<char>),
    Cat(Box<Regex>, Box<Regex>),
    Alt(Box<Regex>, Box<Regex>),
    Star(Box<Self>),
}
use Regex::*;

impl Regex {
    pub fn nullable(&self) -> bool {
        match self {
            Never | Range(..) | Set(_) => false,
            Empty | Star(_) => true,
            Self::Cat(a, b) => a.nullable() && b.nullable(),
            Self::Alt(a, b) => a.nullable() || b.nullable(),
        }
    }
}

fn cat(a: Regex, b: Regex) -> Regex {
    match (a, b) {
        (Never, _) | (_, Never) => Never,
        (Empty, r) | (r, Empty) => r,
        (a, b) => Cat(Box::new(a), Box::new(b)),
    }
}

fn alt(a: Regex, b: Regex) -> Regex {
    match (a, b) {
        (Never, r) | (r, Never) => r,
        (a, b) if a == b => a,
        (a, b) => Alt(a.into(), b.into()),
    }
}

pub fn derive(r: &Regex, c: char) -> Regex {
    match r {
        Range(lo, hi) if (*lo..=*hi).contains(&c) => Empty,
        Set(chars) if chars.contains(&c) => Empty,
        Never | Empty | Range(..) | Set(_) => Never,
        Cat(a, b) => {
            let first = cat(derive(a, c), (**b).clone());
            if a.nullable() { alt(first, derive(b, c)) } else { first }
        }
        Alt(a, b) => alt(derive(a, c), derive(b, c)),
        Star(inner) => cat(derive(inner, c), r.clone()),
    }
}

pub fn is_match(r: &Regex, text: &[char]) -> bool {
    text.iter().fold(r.clone(), |r, &c| derive(&r, c)).nullable()
}
