//! From types as written to types.

use super::names::Names;
use super::program::{EnumId, Program};
use super::ty::{Foreign, Scalar, StrKind, Ty};
use crate::error::{Error, Errors, Phrase, Range};
use crate::limits;
use crate::syntax::ast::{Path, Type, TypeKind};
use crate::syntax::text;
use proc_macro2::{Ident, TokenStream, TokenTree};
use std::rc::Rc;

/// Where a type stands, which decides what a reference in it means.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    /// A field, or a result that is handed to ordinary Rust: it must own its contents.
    Owned,
    /// References are erased.
    Borrowed,
}

pub struct Resolver<'a> {
    pub names: &'a Names,
    pub program: &'a Program,
    pub errors: &'a mut Errors,
    /// What `Self` means.
    pub this: Option<EnumId>,
    /// Makes a type for `_`, where that is allowed.
    pub hole: Option<&'a mut dyn FnMut() -> Ty>,
}

impl Resolver<'_> {
    pub fn resolve(&mut self, ty: &Type, place: Place) -> Ty {
        let resolved = self.part(ty, place);
        fn size(ty: &Ty) -> usize {
            1 + ty.parts().into_iter().map(size).sum::<usize>()
        }
        if size(&resolved) > limits::TYPE_SIZE {
            return self.fail(oversized(Range::of(&ty.tokens)));
        }
        resolved
    }

    /// A parameter's type, and whether it was behind a reference.
    pub fn param(&mut self, ty: &Type, inner: Place) -> (Ty, bool) {
        let TypeKind::Reference { is_static: false, to } = &ty.kind else { return (self.resolve(ty, inner), false) };
        let resolved = match self.resolve(to, inner) {
            Ty::Atom(foreign) if !self.names.atoms.contains(&foreign.name) => {
                Ty::Context(Rc::new(Foreign::written(ty)))
            }
            other => other,
        };
        (resolved, true)
    }

    fn fail(&mut self, error: Error) -> Ty {
        self.errors.push(error);
        Ty::Error
    }

    fn part(&mut self, ty: &Type, place: Place) -> Ty {
        match &ty.kind {
            TypeKind::Path(path, args) => self.named(path, args, place).unwrap_or_else(|| self.foreign(ty)),
            TypeKind::Reference { is_static, to } => match (self.part(to, place), is_static, place) {
                (Ty::Str(_), true, _) if matches!(&to.kind, TypeKind::Path(path, _) if path.std_names() == ["str"]) => {
                    Ty::Str(StrKind::Static)
                }
                (Ty::Atom(_), true, _) => Ty::Atom(Rc::new(Foreign::written(ty))),
                (resolved @ Ty::Error, ..) | (resolved, _, Place::Borrowed) => resolved,
                (resolved, _, Place::Owned) => {
                    let help = format!("write `{}`; handing it over is cheap", self.program.show(&resolved));
                    self.fail(Error::not_allowed(Range::of(&ty.tokens), "a reference here").help(help))
                }
            },
            TypeKind::Slice(element) => self.part(element, place).seq(),
            TypeKind::Tuple(parts) if parts.len() > limits::TUPLE => self.fail(long_tuple(Range::of(&ty.tokens))),
            TypeKind::Tuple(parts) => Ty::Tuple(parts.iter().map(|part| self.part(part, place)).collect()),
            TypeKind::Infer => match &mut self.hole {
                Some(hole) => hole(),
                None => {
                    self.fail(Error::plain(Range::of(&ty.tokens), "the placeholder `_` is not allowed in a signature"))
                }
            },
            TypeKind::Opaque => self.foreign(ty),
            TypeKind::Error => Ty::Error,
        }
    }

    fn named(&mut self, path: &Path, args: &[Type], place: Place) -> Option<Ty> {
        if let ([name], false) = (&*path.names(), path.is_global) {
            if self.names.refused.contains(name) {
                return Some(Ty::Error);
            }
            if let Some(id) = self.enum_named(name).filter(|_| args.is_empty()) {
                return Some(self.program.enum_type(id));
            }
        }
        Some(match (path.std_names().join("::").as_str(), args) {
            ("bool", []) => Ty::Bool,
            ("String" | "str", []) => Ty::Str(StrKind::Owned),
            ("Vec", [element]) => self.part(element, place).seq(),
            ("Option", [some]) => self.part(some, place).option(),
            ("Result", [ok, err]) => self.part(ok, place).result(self.part(err, place)),
            (name, []) => Ty::Scalar(Scalar::named(name)?),
            _ => return None,
        })
    }

    fn enum_named(&self, name: &str) -> Option<EnumId> {
        if name == "Self" { self.this } else { self.names.enums.get(name).copied() }
    }

    fn foreign(&mut self, ty: &Type) -> Ty {
        let foreign = Foreign::written(ty);
        let is_term = |name: &Ident| self.enum_named(&text(name)).filter(|&id| self.program[id].is_term);
        let (qualified, bare): (Vec<_>, Vec<_>) =
            idents(ty.tokens.clone()).into_iter().partition(|&(_, is_qualified)| is_qualified);
        // `other::Tree` is some other type, but inside `Box<..>` it is more likely this one.
        let is_plain_path = matches!(&ty.kind, TypeKind::Path(_, args) if args.is_empty());
        let mut suspects = bare.iter().chain(qualified.iter().filter(|_| !is_plain_path));
        let Some(term) = suspects.find_map(|(name, _)| is_term(name)) else {
            if bare.iter().any(|(name, _)| self.names.refused.contains(&text(name))) {
                return Ty::Error;
            }
            return Ty::Atom(Rc::new(foreign));
        };
        let term = &self.program[term].name;
        let help = match foreign.name.as_str() {
            "Box" | "Rc" | "Arc" => {
                format!("write `{term}` without the `{}`: a term is a shared handle already", foreign.name)
            }
            name if name.ends_with("Map") => format!("write `Vec<(Key, {term})>`"),
            "Result" => format!("write `Result<{term}, Error>` with both of its types"),
            _ => format!("hold `{term}` directly, or in a `Vec`, a tuple, an `Option` or a `Result`"),
        };
        let what = format!("`{}` hides the term `{term}` from the checker", foreign.text);
        self.fail(Error::not_allowed(Range::of(&ty.tokens), what).help(help))
    }
}

pub fn oversized(at: Range) -> Error {
    Error::new(Phrase::TooComplex, at, format!("a type of more than {} parts", limits::TYPE_SIZE))
        .help("declare an enum for it")
}

pub fn long_tuple(at: Range) -> Error {
    Error::new(Phrase::TooComplex, at, format!("a tuple of more than {} values", limits::TUPLE))
        .help("nest tuples, or declare an enum")
}

/// The identifiers among the tokens, and whether each follows a `::`.
fn idents(tokens: TokenStream) -> Vec<(Ident, bool)> {
    let (mut found, mut is_qualified) = (Vec::new(), false);
    for token in tokens {
        match &token {
            TokenTree::Ident(ident) => found.push((ident.clone(), is_qualified)),
            TokenTree::Group(group) => found.extend(idents(group.stream())),
            _ => {}
        }
        is_qualified = matches!(token, TokenTree::Punct(punct) if punct.as_char() == ':');
    }
    found
}

impl Foreign {
    fn written(ty: &Type) -> Self {
        let mut text = ty.tokens.to_string().replace('\n', " ");
        for (spaced, tight) in
            [(" ::", "::"), (":: ", "::"), (" <", "<"), ("< ", "<"), (" >", ">"), ("& ", "&"), (" ,", ","), (" ;", ";")]
        {
            text = text.replace(spaced, tight);
        }
        let name = match &ty.kind {
            TypeKind::Path(path, _) => path.names().pop().unwrap_or_default(),
            TypeKind::Reference { to, is_static: false } => Self::written(to).name,
            TypeKind::Reference { to, is_static: true } => format!("&{}", Self::written(to).name),
            _ => text.split('<').next().and_then(|path| path.rsplit("::").next()).unwrap_or_default().into(),
        };
        Self { name, text, tokens: Some(ty.tokens.clone()) }
    }
}
