//! The typed program: the block's own items, then those that it imports.

use super::tree::{Body, Constructor};
use super::ty::{Class, StrKind, Ty};
use crate::error::list;
use crate::summary::Summary;
use crate::syntax::ast::{Annotations, Style};
use crate::syntax::text;
use proc_macro2::Ident;
use std::ops::Index;

#[derive(Default)]
pub struct Program {
    pub enums: Vec<Enum>,
    pub functions: Vec<Function>,
    /// It imports from a block with errors, so the build fails without an error of this block's.
    pub has_broken_import: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct EnumId(pub usize);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct FnId(pub usize);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct VariantId {
    pub of: EnumId,
    pub index: usize,
}

/// Tells an item from those of all other blocks, in any crate.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Key(pub u128);

pub struct Enum {
    pub key: Key,
    pub name: String,
    /// Its name in this block. An enum that only an imported signature mentions has none, nor variants.
    pub ident: Option<Ident>,
    pub is_term: bool,
    pub is_ordered: bool,
    pub variants: Vec<Variant>,
}

pub struct Variant {
    pub name: Ident,
    pub style: Style,
    pub fields: Vec<Field>,
}

pub struct Field {
    /// Its position, for a field without a name.
    pub name: String,
    pub ty: Ty,
}

pub struct Function {
    pub key: Key,
    pub name: Ident,
    pub params: Vec<Param>,
    pub result: Ty,
    pub annotations: Annotations,
    pub definition: Definition,
}

pub struct Param {
    pub name: String,
    pub ty: Ty,
    /// It was written `&T`, and `ty` is `T`.
    pub is_borrowed: bool,
}

pub enum Definition {
    Checked(Body),
    Trusted,
    Imported(Summary),
    /// Its errors have been reported. Calls of it are taken on trust, since nothing will run.
    Broken,
}

impl Function {
    pub fn body(&self) -> Option<&Body> {
        match &self.definition {
            Definition::Checked(body) => Some(body),
            _ => None,
        }
    }

    pub fn text(&self) -> String {
        text(&self.name)
    }
}

impl Program {
    pub fn enum_type(&self, id: EnumId) -> Ty {
        if self[id].is_term { Ty::Term(id) } else { Ty::Flag(id) }
    }

    pub fn variant_named(&self, of: EnumId, name: &str) -> Option<VariantId> {
        let index = self[of].variants.iter().position(|variant| text(&variant.name) == name)?;
        Some(VariantId { of, index })
    }

    /// `Tree::Node`.
    pub fn variant_text(&self, id: VariantId) -> String {
        format!("{}::{}", self[id.of].name, text(&self[id].name))
    }

    pub fn constructor_text(&self, constructor: Constructor) -> String {
        match constructor {
            Constructor::Variant(id) => self.variant_text(id),
            Constructor::Some => "Some".into(),
            Constructor::None => "None".into(),
            Constructor::Ok => "Ok".into(),
            Constructor::Err => "Err".into(),
            Constructor::Tuple | Constructor::Vec => "this".into(),
        }
    }

    /// A type in the user's names.
    pub fn show(&self, ty: &Ty) -> String {
        match ty {
            Ty::Term(id) | Ty::Flag(id) => self[*id].name.clone(),
            Ty::Bool => "bool".into(),
            Ty::Scalar(scalar) => scalar.name().into(),
            Ty::Str(StrKind::Owned) => "String".into(),
            Ty::Str(StrKind::Static) => "&str".into(),
            Ty::Atom(foreign) | Ty::Context(foreign) => foreign.text.clone(),
            Ty::Seq(element) => format!("Vec<{}>", self.show(element)),
            Ty::Tuple(parts) if parts.len() == 1 => format!("({},)", self.show(&parts[0])),
            Ty::Tuple(parts) => format!("({})", list(parts.iter().map(|part| self.show(part)))),
            Ty::Option(some) => format!("Option<{}>", self.show(some)),
            Ty::Result(ok, err) => format!("Result<{}, {}>", self.show(ok), self.show(err)),
            Ty::Unfixed(Class::Integer) => "{integer}".into(),
            Ty::Unfixed(Class::Float) => "{float}".into(),
            Ty::Unfixed(Class::Any) | Ty::Var(_) | Ty::Error => "_".into(),
        }
    }
}

impl Index<EnumId> for Program {
    type Output = Enum;

    fn index(&self, id: EnumId) -> &Enum {
        &self.enums[id.0]
    }
}

impl Index<VariantId> for Program {
    type Output = Variant;

    fn index(&self, id: VariantId) -> &Variant {
        &self[id.of].variants[id.index]
    }
}

impl Index<FnId> for Program {
    type Output = Function;

    fn index(&self, id: FnId) -> &Function {
        &self.functions[id.0]
    }
}
