//! Which calls a body is sure to make, unless it panics. The runtime makes those ahead of time, in
//! the order in which their nodes lie in memory.
//!
//! Leaving a call out is harmless. Naming one that might not be made would evaluate a branch that is
//! not taken, so in doubt a call is not sure.

use crate::limits::DEMAND_WORK;
use crate::syntax::ast::BinaryOp;
use crate::types::program::{FnId, Program, VariantId};
use crate::types::tree::{
    Arm, Closure, Condition, Constructor, Expr, ExprKind, Iter, Local, Pat, PatKind, Sink, Stage, Stmt,
};
use crate::types::ty::Ty;
use std::collections::{BTreeMap, BTreeSet};

/// A part of a node on which a function is sure to call itself, with its other arguments unchanged.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub enum Demand {
    Field(usize),
    /// Every element of this field.
    Elements(usize),
}

pub struct Demands {
    /// For each variant of the driver.
    pub variants: Vec<BTreeSet<Demand>>,
    /// A guess at whether it reads nodes besides its driver, such as its own results.
    pub opens_others: bool,
}

/// The demands of a function on its parameter `driver`, if it makes any.
pub fn of_function(program: &Program, id: FnId, driver: usize) -> Option<Demands> {
    let (body, &Ty::Term(of)) = (program[id].body()?, &program[id].params[driver].ty) else { return None };
    let variants = program[of].variants.len();
    (body.callees.contains(&id) && variants.saturating_mul(body.types.len()) <= DEMAND_WORK).then_some(())?;

    let demand = |call: &Call<'_>| {
        let is_unchanged = |(index, arg): (usize, &Value<'_>)| index == driver || *arg == Value::Param(index);
        (call.callee == id && call.args.iter().enumerate().all(is_unchanged)).then_some(())?;
        match &call.args[driver] {
            Value::Field(field) => Some(Demand::Field(*field)),
            Value::EachOf(field) => Some(Demand::Elements(*field)),
            _ => None,
        }
    };
    let mut walk = Walk::new(&body.types);
    let on_variant = |index| {
        walk.driver = Some((driver, VariantId { of, index }));
        body.params.iter().enumerate().for_each(|(index, pat)| _ = walk.test(pat, &Value::Param(index)));
        walk.effect(&body.expr).calls.iter().filter_map(demand).collect::<BTreeSet<_>>()
    };
    let variants: Vec<_> = (0..variants).map(on_variant).collect();
    let opens_others = walk.opens_others || body.callees.len() > 1;
    variants.iter().any(|demands| !demands.is_empty()).then_some(Demands { variants, opens_others })
}

/// A call that a chain is sure to make on every element of its sequence.
pub struct OnEach<'a> {
    pub callee: FnId,
    /// `None` stands for the element. The others are literals, and locals from outside the chain.
    pub args: Vec<Option<&'a Expr>>,
}

pub fn of_chain<'a>(types: &'a [Ty], iter: &'a Iter, sink: &'a Sink, ty: &Ty) -> Vec<OnEach<'a>> {
    let arg = |value: &Value<'a>| match value {
        Value::Element => Some(None),
        Value::Fixed(Fixed(expr)) => Some(Some(*expr)),
        _ => None,
    };
    let on_each =
        |call: Call<'a>| Some(OnEach { callee: call.callee, args: call.args.iter().map(arg).collect::<Option<_>>()? });
    Walk::new(types).on_each(iter, sink, ty, &Value::Element).into_iter().filter_map(on_each).collect()
}

/// What is known of a value.
#[derive(Clone, PartialEq)]
enum Value<'a> {
    Unknown,
    Param(usize),
    /// A field of the driver.
    Field(usize),
    /// Each element in turn of a field of the driver.
    EachOf(usize),
    /// Each element in turn of the chain that was asked about.
    Element,
    Fixed(Fixed<'a>),
    Tuple(Vec<Self>),
}

/// A literal, or a local that is bound outside what is walked.
#[derive(Clone, Copy)]
struct Fixed<'a>(&'a Expr);

impl PartialEq for Fixed<'_> {
    fn eq(&self, other: &Self) -> bool {
        match (&self.0.kind, &other.0.kind) {
            (ExprKind::Local(one), ExprKind::Local(other)) => one == other,
            _ => std::ptr::eq(self.0, other.0),
        }
    }
}

#[derive(Clone, PartialEq)]
struct Call<'a> {
    callee: FnId,
    args: Vec<Value<'a>>,
}

/// Sure calls beyond these are left out, which keeps the walk linear.
const MOST_CALLS: usize = 32;

/// What evaluating something does.
#[derive(Clone, Default)]
struct Effect<'a> {
    calls: Vec<Call<'a>>,
    may_return: bool,
}

impl Effect<'_> {
    fn then(mut self, next: Self) -> Self {
        if !self.may_return {
            self.calls.extend(next.calls);
            self.calls.truncate(MOST_CALLS);
        }
        Self { may_return: self.may_return || next.may_return, ..self }
    }

    fn or(mut self, other: Self) -> Self {
        self.calls.retain(|call| other.calls.contains(call));
        Self { may_return: self.may_return || other.may_return, ..self }
    }

    fn perhaps(self) -> Self {
        self.or(Self::default())
    }
}

/// Whether a pattern matches, or a condition holds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Holds {
    Never,
    Sometimes,
    Always,
}

impl Holds {
    /// `otherwise` is `None` where a `match` has no arm left, which its exhaustiveness rules out.
    fn choose<'a>(self, then: Effect<'a>, otherwise: Option<Effect<'a>>) -> Effect<'a> {
        match (self, otherwise) {
            (Self::Never, Some(otherwise)) => otherwise,
            (Self::Sometimes, Some(otherwise)) => then.or(otherwise),
            _ => then,
        }
    }
}

struct Walk<'a> {
    types: &'a [Ty],
    /// The parameter whose variant is assumed, and that variant.
    driver: Option<(usize, VariantId)>,
    locals: BTreeMap<Local, Value<'a>>,
    /// It has met a pattern for the fields of another node.
    opens_others: bool,
}

impl<'a> Walk<'a> {
    fn new(types: &'a [Ty]) -> Self {
        Self { types, driver: None, locals: BTreeMap::new(), opens_others: false }
    }

    fn expr(&mut self, expr: &'a Expr) -> (Value<'a>, Effect<'a>) {
        let fixed = Value::Fixed(Fixed(expr));
        let effect = match &expr.kind {
            ExprKind::Local(local) => return (self.locals.get(local).cloned().unwrap_or(fixed), Effect::default()),
            ExprKind::Literal(_) => return (fixed, Effect::default()),
            ExprKind::Construct(Constructor::Tuple, parts) => {
                let (values, effect) = self.all(parts);
                return (Value::Tuple(values), effect);
            }
            ExprKind::Constant(_) | ExprKind::Panic(_) | ExprKind::Error => Effect::default(),
            ExprKind::Construct(_, args) | ExprKind::Primitive(_, args) => self.all(args).1,
            ExprKind::Call(callee, args) => {
                let (args, effect) = self.all(args);
                effect.then(Effect { calls: vec![Call { callee: *callee, args }], may_return: false })
            }
            ExprKind::Unary(_, operand) | ExprKind::Cast(operand) => self.effect(operand),
            ExprKind::Binary(BinaryOp::And | BinaryOp::Or, _, left, right) => {
                self.effect(left).then(self.effect(right).perhaps())
            }
            ExprKind::Binary(_, _, left, right) => self.effect(left).then(self.effect(right)),
            ExprKind::Return(value) => Effect { may_return: true, ..self.effect(value) },
            ExprKind::Chain(iter, sink) => self.chain(iter, sink, &self.types[expr.ty.0]),
            ExprKind::Block(stmts, tail) => {
                let effect = stmts.iter().fold(Effect::default(), |effect, stmt| effect.then(self.stmt(stmt)));
                effect.then(self.optional(tail.as_deref()))
            }
            ExprKind::If(conditions, then, otherwise) => {
                let (holds, effect) = self.conditions(conditions);
                effect.then(holds.choose(self.effect(then), Some(self.optional(otherwise.as_deref()))))
            }
            ExprKind::Match(scrutinee, arms) => {
                let (value, effect) = self.expr(scrutinee);
                effect.then(self.arms(&value, arms))
            }
        };
        (Value::Unknown, effect)
    }

    fn effect(&mut self, expr: &'a Expr) -> Effect<'a> {
        self.expr(expr).1
    }

    fn optional(&mut self, expr: Option<&'a Expr>) -> Effect<'a> {
        expr.map(|expr| self.effect(expr)).unwrap_or_default()
    }

    fn all(&mut self, exprs: &'a [Expr]) -> (Vec<Value<'a>>, Effect<'a>) {
        let (values, effects): (_, Vec<_>) = exprs.iter().map(|expr| self.expr(expr)).unzip();
        (values, effects.into_iter().fold(Effect::default(), Effect::then))
    }

    fn stmt(&mut self, stmt: &'a Stmt) -> Effect<'a> {
        match stmt {
            Stmt::Expr(expr) => self.effect(expr),
            Stmt::Let { pat, value, otherwise } => {
                let (value, effect) = self.expr(value);
                let holds = self.test(pat, &value);
                effect.then(holds.choose(Effect::default(), otherwise.as_ref().map(|block| self.effect(block))))
            }
        }
    }

    fn conditions(&mut self, conditions: &'a [Condition]) -> (Holds, Effect<'a>) {
        conditions.iter().fold((Holds::Always, Effect::default()), |(so_far, effect), condition| {
            let (Condition::Test(tested) | Condition::Let(_, tested)) = condition;
            let (value, own) = self.expr(tested);
            let holds = match condition {
                Condition::Test(_) => Holds::Sometimes,
                Condition::Let(pat, _) => self.test(pat, &value),
            };
            (so_far.min(holds), effect.then(so_far.choose(own, Some(Effect::default()))))
        })
    }

    fn arms(&mut self, value: &Value<'a>, arms: &'a [Arm]) -> Effect<'a> {
        let from_here = arms.iter().rev().fold(None, |later: Option<Effect<'a>>, arm| {
            let matches = self.test(&arm.pat, value);
            if matches == Holds::Never {
                return later;
            }
            let (holds, guard) = self.conditions(&arm.guard);
            let matched = guard.then(holds.choose(self.effect(&arm.body), later.clone()));
            Some(matches.choose(matched, later))
        });
        from_here.unwrap_or_default()
    }

    /// Binds every local of the pattern, whatever the outcome.
    fn test(&mut self, pat: &Pat, value: &Value<'a>) -> Holds {
        match (&pat.kind, value) {
            (PatKind::Wild, _) => Holds::Always,
            (PatKind::Bind(local, _), _) => {
                let holds = self.parts(pat, Holds::Always, |_| value.clone());
                self.locals.insert(*local, value.clone());
                holds
            }
            (PatKind::Construct(Constructor::Tuple, _), Value::Tuple(values)) => {
                self.parts(pat, Holds::Always, |index| values[index].clone())
            }
            (PatKind::Construct(Constructor::Tuple, _), _) => self.parts(pat, Holds::Always, |_| Value::Unknown),
            (PatKind::Construct(Constructor::Variant(variant), _), _) => match self.variant_of(value) {
                Some(known) if known == *variant => self.parts(pat, Holds::Always, Value::Field),
                Some(_) => self.parts(pat, Holds::Never, |_| Value::Unknown),
                None => {
                    self.opens_others |= !pat.parts().is_empty();
                    self.parts(pat, Holds::Sometimes, |_| Value::Unknown)
                }
            },
            (PatKind::Or(cases), _) => self.alternatives(pat, cases, value),
            _ => self.parts(pat, Holds::Sometimes, |_| Value::Unknown),
        }
    }

    fn variant_of(&self, value: &Value<'a>) -> Option<VariantId> {
        self.driver.filter(|&(driver, _)| *value == Value::Param(driver)).map(|(_, variant)| variant)
    }

    fn parts(&mut self, pat: &Pat, known: Holds, part: impl Fn(usize) -> Value<'a>) -> Holds {
        pat.parts().iter().enumerate().map(|(index, pat)| self.test(pat, &part(index))).fold(known, Holds::min)
    }

    /// A local is known if all the alternatives that can match agree on it.
    fn alternatives(&mut self, pat: &Pat, cases: &[Pat], value: &Value<'a>) -> Holds {
        let (locals, mut agreed, mut best) = (pat.locals(), BTreeMap::new(), Holds::Never);
        for case in cases {
            let holds = self.test(case, value);
            best = best.max(holds);
            for &local in locals.iter().filter(|_| holds != Holds::Never) {
                let bound = &self.locals[&local];
                let known = agreed.entry(local).or_insert_with(|| bound.clone());
                if known != bound {
                    *known = Value::Unknown;
                }
            }
        }
        self.locals.extend(agreed);
        best
    }

    fn chain(&mut self, iter: &'a Iter, sink: &'a Sink, ty: &Ty) -> Effect<'a> {
        let (seq, mut effect) = self.sequences(iter);
        if let Sink::Fold(start, _) = sink {
            effect = effect.then(self.effect(start));
        }
        let Value::Field(field) = seq else { return effect };
        // The sequence may be empty, so only what is called on its elements is sure.
        let mut calls = self.on_each(iter, sink, ty, &Value::EachOf(field));
        calls.retain(|call| call.args.contains(&Value::EachOf(field)));
        effect.then(Effect { calls, may_return: false })
    }

    fn sequences(&mut self, iter: &'a Iter) -> (Value<'a>, Effect<'a>) {
        let (seq, effect) = self.expr(&iter.seq);
        let zipped =
            iter.stages.iter().filter_map(|stage| if let Stage::Zip(other) = stage { Some(other) } else { None });
        (seq, zipped.fold(effect, |effect, other| effect.then(self.sequences(other).1)))
    }

    /// The calls of the first closure, if the chain runs that on every element.
    fn on_each(&mut self, iter: &'a Iter, sink: &'a Sink, ty: &Ty, element: &Value<'a>) -> Vec<Call<'a>> {
        let may_stop = match sink {
            Sink::Collect => !matches!(ty, Ty::Seq(_)),
            Sink::All(_) | Sink::Any(_) => true,
            Sink::Sum | Sink::Product | Sink::Min | Sink::Max | Sink::Count | Sink::Fold(..) => false,
        };
        if may_stop || iter.stages.iter().any(|stage| matches!(stage, Stage::Zip(_))) {
            return Vec::new();
        }
        let mut item = element.clone();
        for stage in &iter.stages {
            match stage {
                Stage::Map(closure) | Stage::Filter(closure) => return self.closure(closure, &[item]),
                Stage::Enumerate => item = Value::Tuple(vec![Value::Unknown, item]),
                Stage::Rev | Stage::Zip(_) => {}
            }
        }
        match sink {
            Sink::Fold(_, step) => self.closure(step, &[Value::Unknown, item]),
            _ => Vec::new(),
        }
    }

    fn closure(&mut self, closure: &'a Closure, args: &[Value<'a>]) -> Vec<Call<'a>> {
        closure.params.iter().zip(args).for_each(|(pat, arg)| _ = self.test(pat, arg));
        self.effect(&closure.body).calls
    }
}
