//! Iterator chains. A chain is one expression, from `iter()` to the method that consumes it.

use super::infer::{Infer, Pending};
use super::operator::Need;
use super::tree::{Closure, Expr, ExprKind, Iter, Sink, Stage};
use super::ty::{Class, Scalar, Ty};
use crate::error::{Error, Phrase, Range, count};
use crate::syntax::ast::{self, MethodCall, Path};
use crate::syntax::text;
use proc_macro2::Ident;

const STAGES: [&str; 7] = ["map", "filter", "rev", "zip", "enumerate", "cloned", "copied"];
const SINKS: &str = "`collect`, `all`, `any`, `sum`, `product`, `min`, `max`, `count` or `fold`";

pub(super) fn is_source(call: &MethodCall) -> bool {
    call.name == "iter" || call.name == "into_iter"
}

fn is_stage(call: &MethodCall) -> bool {
    STAGES.iter().any(|stage| call.name == stage)
}

pub(super) fn is_iterator(mut expr: &ast::Expr) -> bool {
    while let ast::ExprKind::Method(call) = &expr.kind {
        if !is_stage(call) {
            return is_source(call);
        }
        expr = &call.receiver;
    }
    false
}

/// An iterator, and what the standard library's version of it could do.
struct Typed {
    iter: Iter,
    item: Ty,
    knows_len: bool,
    is_reversible: bool,
}

impl Infer<'_> {
    pub fn chain(&mut self, call: &MethodCall, expected: &Ty, at: Range) -> Expr {
        self.iterates = true;
        let chain = match is_source(call) || is_stage(call) {
            true => self.unconsumed(call, at),
            false => self
                .iterator(&call.receiver)
                .and_then(|typed| Some((self.sink(call, typed.item, expected, at)?, typed.iter))),
        };
        match chain {
            Some(((sink, ty), iter)) => self.typed(ExprKind::Chain(Box::new(iter), Box::new(sink)), ty, at),
            None => self.broken(at),
        }
    }

    fn unconsumed<T>(&mut self, call: &MethodCall, at: Range) -> Option<T> {
        self.stage(call)?;
        let error = Error::not_allowed(at, "an iterator as a value").help(format!("end the chain here, with {SINKS}"));
        self.errors.take(Err(error))
    }

    /// An iterator, or a sequence where one is accepted in its place.
    fn iterator(&mut self, expr: &ast::Expr) -> Option<Typed> {
        match &expr.kind {
            ast::ExprKind::Method(call) if is_iterator(expr) => self.stage(call),
            _ => self.source(expr),
        }
    }

    fn source(&mut self, seq: &ast::Expr) -> Option<Typed> {
        let seq = self.infer(seq);
        match self.type_of(&seq) {
            Ty::Seq(item) => Some(Typed {
                iter: Iter { seq, stages: Vec::new() },
                item: Ty::clone(&item),
                knows_len: true,
                is_reversible: true,
            }),
            Ty::Error => None,
            other => self.errors.take(Err(self.misuse(&other, "iteration", seq.at))),
        }
    }

    fn arity(&mut self, call: &MethodCall, arity: usize) -> Option<()> {
        let message = || format!("`{}` takes {}, not {}", call.name, count(arity, "argument"), call.args.len());
        self.errors.take(if call.args.len() == arity { Ok(()) } else { Err(Error::plain(call.name.span(), message())) })
    }

    fn stage(&mut self, call: &MethodCall) -> Option<Typed> {
        let name = text(&call.name);
        self.arity(call, usize::from(matches!(name.as_str(), "map" | "filter" | "zip")))?;
        if is_source(call) {
            return self.source(&call.receiver);
        }
        let mut typed = self.iterator(&call.receiver)?;
        let item = typed.item.clone();
        let stage = match name.as_str() {
            "map" => {
                typed.item = self.fresh();
                Stage::Map(self.closure(&call.args[0], &[item], &typed.item)?)
            }
            "filter" => {
                typed.knows_len = false;
                Stage::Filter(self.closure(&call.args[0], &[item], &Ty::Bool)?)
            }
            "rev" if typed.is_reversible => Stage::Rev,
            "rev" => {
                let error =
                    Error::plain(call.name.span(), "this iterator cannot be reversed, since its length is not known");
                return self.errors.take(Err(error.help("call `rev` before `filter`")));
            }
            "enumerate" => {
                typed.item = Ty::Tuple([Ty::Scalar(Scalar::Usize), item].into());
                typed.is_reversible &= typed.knows_len;
                Stage::Enumerate
            }
            "zip" => {
                let other = self.iterator(&call.args[0])?;
                typed.item = Ty::Tuple([item, other.item].into());
                typed.knows_len &= other.knows_len;
                typed.is_reversible &= other.is_reversible && typed.knows_len;
                Stage::Zip(other.iter)
            }
            _ => return Some(typed),
        };
        typed.iter.stages.push(stage);
        Some(typed)
    }

    fn sink(&mut self, call: &MethodCall, item: Ty, expected: &Ty, at: Range) -> Option<(Sink, Ty)> {
        let (name, place) = (text(&call.name), Range::from(call.name.span()));
        let operation = format!("`{name}`");
        let wanted = match call.type_args.first() {
            Some(written) => self.written(written),
            None => expected.clone(),
        };
        Some(match name.as_str() {
            "collect" => {
                self.arity(call, 0)?;
                let may_short_circuit = matches!(self.head(&item), Ty::Option(_) | Ty::Result(..))
                    || self.vars.class(&item) == Some(Class::Any);
                if may_short_circuit && self.vars.class(&wanted).is_some() {
                    self.pending.push(Pending::Collect { item, into: wanted.clone(), at });
                } else {
                    self.collect_into(&item, &wanted, at);
                }
                (Sink::Collect, wanted)
            }
            "all" | "any" => {
                self.arity(call, 1)?;
                let test = self.closure(&call.args[0], &[item], &Ty::Bool)?;
                (if name == "all" { Sink::All(test) } else { Sink::Any(test) }, Ty::Bool)
            }
            "sum" | "product" => {
                self.arity(call, 0)?;
                let mut number = item.clone();
                if let Ty::Option(inner) | Ty::Result(inner, _) = self.head(&number) {
                    number = Ty::clone(&inner);
                }
                self.require(&number, Need::Number, &operation, place).then_some(())?;
                self.demand(&wanted, &item, at);
                (if name == "sum" { Sink::Sum } else { Sink::Product }, wanted)
            }
            "min" | "max" => {
                self.arity(call, 0)?;
                self.require(&item, Need::TotallyOrdered, &operation, place).then_some(())?;
                (if name == "min" { Sink::Min } else { Sink::Max }, item.option())
            }
            "count" => (self.arity(call, 0).map(|()| Sink::Count)?, Ty::Scalar(Scalar::Usize)),
            "fold" => {
                self.arity(call, 2)?;
                let start = self.check(&call.args[0], &wanted);
                (Sink::Fold(start, self.closure(&call.args[1], &[wanted.clone(), item], &wanted)?), wanted)
            }
            _ => {
                let help = match super::respell::chain_equivalent(&name) {
                    Some(code) => format!("write `{code}`"),
                    None if matches!(name.as_str(), "flat_map" | "flatten" | "chain") => {
                        super::operator::NO_CONCATENATION.into()
                    }
                    None => format!(
                        "a chain may go through `map`, `filter`, `rev`, `zip` and `enumerate`, and ends with {SINKS}"
                    ),
                };
                return self
                    .errors
                    .take(Err(Error::not_allowed(place, format!("the iterator method `{name}`")).help(help)));
            }
        })
    }

    pub fn collect_into(&mut self, item: &Ty, into: &Ty, at: Range) {
        let element = self.fresh();
        let (wanted_item, seq) = match self.head(into) {
            Ty::Option(seq) => (element.clone().option(), Ty::clone(&seq)),
            Ty::Result(seq, err) => (element.clone().result(Ty::clone(&err)), Ty::clone(&seq)),
            other => (element.clone(), other),
        };
        // A `Result<(), E>` or an `Option<()>` keeps only the first failure of its items.
        let keeps_nothing = self.head(&seq).is_unit() && !self.head(into).is_unit();
        let built = if keeps_nothing { element } else { element.seq() };
        if !(self.vars.unify(&wanted_item, item) && self.vars.unify(&seq, &built)) {
            let what = format!("items of type `{}` cannot be collected into `{}`", self.show(item), self.show(into));
            self.errors.push(
                Error::new(Phrase::MismatchedTypes, at, what)
                    .note("`collect` builds a `Vec`, or an `Option` or a `Result` of a `Vec` or of `()`"),
            );
        }
    }

    fn closure(&mut self, expr: &ast::Expr, params: &[Ty], result: &Ty) -> Option<Closure> {
        let closure = match &expr.kind {
            ast::ExprKind::Closure(closure) if closure.params.len() == params.len() => closure,
            ast::ExprKind::Path(path) => &forwarding(path, params.len()),
            ast::ExprKind::Error => return None,
            _ => {
                let message =
                    format!("expected a closure with {}, or the name of a function", count(params.len(), "parameter"));
                return self.errors.take(Err(Error::plain(expr.at, message)));
            }
        };
        let outer = std::mem::replace(&mut self.returns, result.clone());
        let written = closure.params.iter().map(|(_, ty)| ty).chain([&closure.result]);
        for (written, ty) in
            written.zip(params.iter().chain([result])).filter_map(|(written, ty)| Some((written.as_ref()?, ty)))
        {
            let declared = self.written(written);
            self.demand(ty, &declared, Range::of(&written.tokens));
        }
        let (typed, _) = self.aside(|this| Closure {
            params: closure.params.iter().zip(params).map(|((pat, _), ty)| this.irrefutable(pat, ty)).collect(),
            body: this.check(&closure.body, result),
        });
        self.returns = outer;
        Some(typed)
    }
}

/// `|a, b| path(a, b)`.
fn forwarding(path: &Path, arity: usize) -> ast::Closure {
    let at = path.at;
    let names: Vec<_> = (0..arity).map(|index| Ident::new(&format!("__{index}"), at.start)).collect();
    let args = names.iter().map(|name| ast::Expr { kind: ast::ExprKind::Path(name.into()), at }).collect();
    ast::Closure {
        params: names.into_iter().map(|name| (ast::Pat { kind: ast::PatKind::Name(name, None), at }, None)).collect(),
        result: None,
        body: ast::Expr { kind: ast::ExprKind::Call(path.clone(), Vec::new(), args), at },
    }
}
