//! The state of inference for one body, and the checks that wait until it ends.

use super::exhaustive::{self, Coverage};
use super::names::{Meaning, Names};
use super::operator::Need;
use super::program::{FnId, Program};
use super::tree::{Body, Expr, ExprKind, Local, TypeId};
use super::ty::{Class, Ty};
use super::unify::Unifier;
use super::written::{self, Place, Resolver};
use crate::error::{Error, Errors, Phrase, Range};
use crate::limits::Spent;
use crate::syntax::ast::{self, Path};
use crate::syntax::text;
use proc_macro2::Ident;
use std::collections::{BTreeMap, BTreeSet};

pub(super) struct Infer<'a> {
    pub program: &'a Program,
    pub names: &'a Names,
    pub errors: &'a mut Errors,
    pub vars: Unifier,
    /// What `return` returns: the closure's result, or the function's.
    pub returns: Ty,
    /// Whether control cannot reach the point being checked.
    pub diverges: bool,
    pub callees: BTreeSet<FnId>,
    pub iterates: bool,
    pub pending: Vec<Pending>,
    pub coverage: Vec<Coverage>,
    locals: Vec<(Option<Ident>, Ty)>,
    /// The locals that each name may mean, innermost last.
    scope: BTreeMap<String, Vec<Local>>,
    /// The names in `scope`, in the order in which they came.
    entered: Vec<String>,
    types: Vec<(Ty, Range)>,
    /// Foreign names that have had their one error.
    reported: BTreeSet<String>,
    is_broken: bool,
}

/// A check on a type that is not known yet.
pub(super) enum Pending {
    Need { ty: Ty, need: Need, operation: String, at: Range },
    Constant { ty: Ty, path: Path },
    Collect { item: Ty, into: Ty, at: Range },
}

/// The typed body, unless it has errors.
pub(super) fn body(
    program: &Program,
    names: &Names,
    id: FnId,
    header: &ast::Header,
    body: &ast::Expr,
    errors: &mut Errors,
) -> Option<Body> {
    let (function, before) = (&program[id], errors.len());
    let mut infer = Infer {
        program,
        names,
        errors,
        vars: Unifier::new(),
        returns: function.result.clone(),
        diverges: false,
        callees: BTreeSet::new(),
        iterates: false,
        pending: Vec::new(),
        coverage: Vec::new(),
        locals: Vec::new(),
        scope: BTreeMap::new(),
        entered: Vec::new(),
        types: Vec::new(),
        reported: BTreeSet::new(),
        is_broken: false,
    };
    let params = header
        .params
        .iter()
        .zip(&function.params)
        .map(|(written, param)| infer.irrefutable(&written.pat, &param.ty))
        .collect();
    let expr = infer.check(body, &function.result);
    infer.finish_pending();

    let types = infer.settle_types();
    if infer.vars.fuel.is_spent() {
        infer.errors.truncate(before);
        infer.errors.push(Spent.error(function.name.span(), "inferring the types of this function"));
    }
    let Infer { errors, locals, callees, iterates, coverage, is_broken, .. } = infer;
    let has_error = |ty: &Ty| ty.contains(&|ty| matches!(ty, Ty::Error));
    let types = types.filter(|types| {
        errors.len() == before && !is_broken && !types.iter().any(has_error) && !has_error(&function.result)
    })?;
    let locals =
        locals.iter().map(|(name, _)| name.as_ref().map(text).filter(|name| !name.starts_with("__"))).collect();
    let body = Body { params, expr, locals, types, callees, iterates };
    exhaustive::check(program, &body, &coverage, errors);
    Some(body)
}

/// Which expansion of a `macro_rules` an identifier came from.
///
/// Only the debugging form of a span tells. If that changes, the innermost binding of a name wins.
/// The guarantee does not depend on it: generated code has its own name for every local.
fn hygiene(ident: &Ident) -> String {
    format!("{:?}", ident.span()).split(' ').next().filter(|mark| mark.starts_with('#')).unwrap_or_default().into()
}

pub(super) fn same_name(a: &Ident, b: &Ident) -> bool {
    text(a) == text(b) && hygiene(a) == hygiene(b)
}

impl Infer<'_> {
    pub fn fresh(&mut self) -> Ty {
        self.vars.fresh(Class::Any)
    }

    pub fn head(&self, ty: &Ty) -> Ty {
        self.vars.head(ty)
    }

    pub fn show(&self, ty: &Ty) -> String {
        self.program.show(&self.vars.settle(ty).unwrap_or(Ty::Error))
    }

    pub fn record(&mut self, ty: Ty, at: Range) -> TypeId {
        self.types.push((ty, at));
        TypeId(self.types.len() - 1)
    }

    pub fn typed(&mut self, kind: ExprKind, ty: Ty, at: Range) -> Expr {
        Expr { kind, ty: self.record(ty, at), at }
    }

    pub fn type_of(&self, expr: &Expr) -> Ty {
        self.head(&self.types[expr.ty.0].0)
    }

    /// Stands for something whose error has been reported.
    pub fn broken(&mut self, at: Range) -> Expr {
        self.is_broken = true;
        self.typed(ExprKind::Error, Ty::Error, at)
    }

    pub fn fail(&mut self, at: Range, error: Error) -> Expr {
        self.errors.push(error);
        self.broken(at)
    }

    /// Reports only the first misuse of a foreign function or enum in a body.
    pub fn report_foreign(&mut self, path: &Path, error: Error) {
        let mut names = path.names();
        if names.len() > 1 && names.last().is_some_and(|last| last.starts_with(char::is_uppercase)) {
            names.pop();
        }
        if self.reported.insert(names.join("::")) {
            self.errors.push(error);
        }
    }

    pub fn meaning(&mut self, path: &Path) -> Meaning {
        let meaning = self.errors.take(self.names.meaning(path, self.program)).unwrap_or(Meaning::Refused);
        self.is_broken |= matches!(meaning, Meaning::Refused);
        meaning
    }

    /// Makes the types equal, or reports that they are not.
    pub fn demand(&mut self, expected: &Ty, found: &Ty, at: Range) -> bool {
        if self.vars.unify(expected, found) {
            return true;
        }
        let (wanted, got) = (self.show(expected), self.show(found));
        let error = Error::new(Phrase::MismatchedTypes, at, format!("expected `{wanted}`, found `{got}`"));
        self.errors.push(match (self.head(expected), self.head(found)) {
            (Ty::Term(id) | Ty::Flag(id), Ty::Atom(foreign) | Ty::Context(foreign))
            | (Ty::Atom(foreign) | Ty::Context(foreign), Ty::Term(id) | Ty::Flag(id))
                if foreign.name == self.program[id].name =>
            {
                let name = &foreign.name;
                if !self.reported.insert(name.clone()) {
                    return false;
                }
                let what = format!("`{}` is taken for an outside type here, not for the enum `{name}`", foreign.text);
                Error::new(Phrase::MismatchedTypes, at, what).help(format!(
                    "write the enum's bare name; if another block declares it, import it inside this one, with `use path::to::{name};`, or `use {name};` if it is in scope"
                ))
            }
            (Ty::Context(a), Ty::Atom(b)) | (Ty::Atom(a), Ty::Context(b)) if a.name == b.name => {
                error.note(format!("`&{0}` is an atom in a block that holds a `{0}` by value, and a context in any other", a.name))
            }
            (Ty::Atom(foreign), _) | (_, Ty::Atom(foreign)) => {
                error.note(format!("the checker takes `{}` as an atom; if it is an alias, write the type that it stands for", foreign.text))
            }
            _ => error,
        });
        false
    }

    /// A type written inside the body.
    pub fn written(&mut self, ty: &ast::Type) -> Ty {
        let hole = &mut || self.vars.fresh(Class::Any);
        Resolver { names: self.names, program: self.program, errors: self.errors, this: None, hole: Some(hole) }
            .param(ty, Place::Borrowed)
            .0
    }

    pub fn new_local(&mut self, name: Option<&Ident>, ty: Ty) -> Local {
        self.locals.push((name.cloned(), ty));
        Local(self.locals.len() - 1)
    }

    pub fn local_type(&self, local: Local) -> Ty {
        self.locals[local.0].1.clone()
    }

    pub fn use_local(&mut self, local: Local, at: Range) -> Expr {
        self.typed(ExprKind::Local(local), self.local_type(local), at)
    }

    pub fn enter(&mut self, name: &Ident, local: Local) {
        self.scope.entry(text(name)).or_default().push(local);
        self.entered.push(text(name));
    }

    /// Runs `check`, and ends the scope of the locals that it brings in.
    pub fn scoped<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.entered.len();
        let result = check(self);
        for name in self.entered.drain(outer..) {
            self.scope.get_mut(&name).and_then(Vec::pop);
        }
        result
    }

    pub fn local_named(&self, path: &Path) -> Option<Local> {
        let ([name], false) = (&*path.segments, path.is_global) else { return None };
        let candidates = self.scope.get(&text(name))?;
        let is_same = |local: &&Local| {
            candidates.len() == 1 || self.locals[local.0].0.as_ref().is_some_and(|bound| same_name(bound, name))
        };
        candidates.iter().rev().find(is_same).or(candidates.last()).copied()
    }

    fn finish_pending(&mut self) {
        let (collects, checks): (Vec<_>, Vec<_>) = std::mem::take(&mut self.pending)
            .into_iter()
            .partition(|pending| matches!(pending, Pending::Collect { .. }));
        for pending in collects.into_iter().chain(checks) {
            match pending {
                Pending::Collect { item, into, at } => self.collect_into(&item, &into, at),
                Pending::Need { ty, need, operation, at } => drop(self.require_now(&ty, need, &operation, at)),
                Pending::Constant { ty, path } => self.check_constant(&ty, &path),
            }
        }
    }

    fn settle_types(&mut self) -> Option<Vec<Ty>> {
        let settle = |(ty, at): &(Ty, Range)| match self.vars.settle(ty) {
            None => Err(written::oversized(*at)),
            Some(Ty::Seq(element)) if element.contains(&|ty| matches!(ty, Ty::Context(_))) => {
                Err(Error::not_allowed(*at, "a context in a sequence").help("a context can only be passed on"))
            }
            Some(ty) => Ok(ty),
        };
        let types: Result<_, _> = self.types.iter().map(settle).collect();
        self.errors.take(types)
    }
}
