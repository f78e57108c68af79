//! The ports: the text of `boxed.rs`, changed only where `tiered!` asked for it.

use super::Env;

tiered::tiered! {
    #[derive(Debug, Clone, Copy, PartialEq, Eq)]
    pub enum Op { Add, Sub, Div, Less, Equal, And }

    #[derive(Debug, Clone, Copy, PartialEq, Eq)]
    pub enum Type { Int, Bool }

    #[derive(Debug, Clone, PartialEq)]
    pub enum Expr {
        Int(i64),
        Bool(bool),
        Var(String),
        Not(Expr),
        Binary { op: Op, lhs: Expr, rhs: Expr },
        Max(Vec<Expr>),
    }

    #[derive(Debug, Clone, PartialEq)]
    pub enum Stmt {
        Assign(String, Expr),
        If { cond: Expr, then: Stmt, otherwise: Option<Stmt> },
        While(Expr, Stmt),
        Block(Vec<Stmt>),
    }

    #[derive(Debug, Clone, PartialEq)]
    pub enum TypeError { Unbound(String), Mismatch { expected: Type, found: Type } }

    use Expr::*;

    fn apply(op: Op, a: i64, b: i64) -> Option<Expr> {
        match op {
            Op::Add => Some(Expr::Int(a.checked_add(b)?)),
            Op::Sub => Some(Expr::Int(a.checked_sub(b)?)),
            Op::Div => Some(Expr::Int(a.checked_div(b)?)),
            Op::Less => Some(Expr::Bool(a < b)),
            Op::Equal => Some(Expr::Bool(a == b)),
            Op::And => None,
        }
    }

    pub fn fold_expr(e: &Expr) -> Expr {
        match e {
            Int(_) | Bool(_) | Var(_) => e.clone(),
            Not(inner) => match fold_expr(inner) {
                Bool(b) => Bool(!b),
                Not(x) => *x,
                other => Not(other),
            },
            Binary { op, lhs, rhs } => {
                let (lhs, rhs) = (fold_expr(lhs), fold_expr(rhs));
                if let (Int(a), Int(b)) = (&lhs, &rhs) {
                    if let Some(folded) = apply(*op, *a, *b) {
                        return folded;
                    }
                }
                match (op, &lhs, &rhs) {
                    (Op::Add | Op::Sub, _, Int(0)) | (Op::And, _, Bool(true)) => lhs,
                    (Op::And, Bool(false), _) => Bool(false),
                    _ => Binary { op: *op, lhs, rhs },
                }
            }
            Max(args) => match args.len() {
                1 => fold_expr(&args[0]),
                _ => Max(args.iter().map(fold_expr).collect()),
            },
        }
    }

    pub fn fold_stmt(s: &Stmt) -> Stmt {
        match s {
            Stmt::Assign(name, value) => Stmt::Assign(name.clone(), fold_expr(value)),
            Stmt::If { cond, then, otherwise } => {
                let otherwise = match otherwise { Some(s) => Some(fold_stmt(s)), None => None };
                match fold_expr(cond) {
                    Expr::Bool(true) => fold_stmt(then),
                    Expr::Bool(false) => otherwise.unwrap_or(Stmt::Block(Vec::new())),
                    cond => Stmt::If { cond, then: fold_stmt(then), otherwise },
                }
            }
            Stmt::While(cond, body) => match fold_expr(cond) {
                Expr::Bool(false) => Stmt::Block(vec![]),
                cond => Stmt::While(cond, fold_stmt(body)),
            },
            Stmt::Block(stmts) => Stmt::Block(
                stmts.iter().map(fold_stmt).filter(|s| !matches!(s, Stmt::Block(b) if b.is_empty())).collect(),
            ),
        }
    }

    #[trusted]
    fn declared(env: &Env, name: &str) -> Option<Type> {
        env.get(name).copied()
    }

    fn lookup(env: &Env, name: &str) -> Result<Type, TypeError> {
        declared(env, name).ok_or(TypeError::Unbound(name.to_string()))
    }

    fn expect(e: &Expr, expected: Type, env: &Env) -> Result<(), TypeError> {
        let found = type_of(e, env)?;
        if found != expected {
            return Err(TypeError::Mismatch { expected, found });
        }
        Ok(())
    }

    pub fn type_of(e: &Expr, env: &Env) -> Result<Type, TypeError> {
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
                args.iter().map(|arg| expect(arg, Type::Int, env)).collect::<Result<(), _>>()?;
                Type::Int
            }
        })
    }

    pub fn check(s: &Stmt, env: &Env) -> Result<(), TypeError> {
        match s {
            Stmt::Assign(name, value) => expect(value, lookup(env, name)?, env),
            Stmt::If { cond, then, otherwise } => {
                expect(cond, Type::Bool, env)?;
                check(then, env)?;
                match otherwise { Some(s) => check(s, env), None => Ok(()) }
            }
            Stmt::While(cond, body) => {
                expect(cond, Type::Bool, env)?;
                check(body, env)
            }
            Stmt::Block(stmts) => stmts.iter().map(|s| check(s, env)).collect(),
        }
    }

    #[derive(Debug, Clone, PartialEq, Eq)]
    pub enum Regex {
        Never,
        Empty,
        Range(char, char),
        Set(Vec<char>),
        Cat(Regex, Regex),
        Alt(Regex, Regex),
        Star(Self),
    }
    use Regex::*;

    pub fn nullable(r: &Regex) -> bool {
        match r {
            Never | Range(..) | Set(_) => false,
            Empty | Star(_) => true,
            Cat(a, b) => nullable(a) && nullable(b),
            Alt(a, b) => nullable(a) || nullable(b),
        }
    }

    fn cat(a: Regex, b: Regex) -> Regex {
        match (a, b) {
            (Never, _) | (_, Never) => Never,
            (Empty, r) | (r, Empty) => r,
            (a, b) => Cat(a, b),
        }
    }

    fn alt(a: Regex, b: Regex) -> Regex {
        match (a, b) {
            (Never, r) | (r, Never) => r,
            (a, b) if a == b => a,
            (a, b) => Alt(a, b),
        }
    }

    pub fn derive(r: &Regex, c: char) -> Regex {
        match r {
            Range(lo, hi) if *lo <= c && c <= *hi => Empty,
            Set(chars) if chars.iter().any(|item| *item == c) => Empty,
            Never | Empty | Range(..) | Set(_) => Never,
            Cat(a, b) => {
                let first = cat(derive(a, c), (**b).clone());
                if nullable(a) { alt(first, derive(b, c)) } else { first }
            }
            Alt(a, b) => alt(derive(a, c), derive(b, c)),
            Star(inner) => cat(derive(inner, c), r.clone()),
        }
    }
}

/// Inside the block this fold is refused: each derivative would drive the next.
pub fn is_match(r: &Regex, text: &[char]) -> bool {
    nullable(&text.iter().fold(r.clone(), |r, &c| derive(&r, c)))
}
