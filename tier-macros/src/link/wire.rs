//! Descriptions of items, as one word to a line. Only the same version of this crate reads them.

use super::Item;
use crate::check::Checked;
use crate::poly::{Measure, Monomial, Poly, Var};
use crate::summary::{Bound, Relation, Summary};
use crate::syntax::ast::{Annotations, Style};
use crate::types::program::{Definition, Enum, EnumId, Field, FnId, Function, Key, Param, Program, Variant};
use crate::types::ty::{Foreign, Scalar, StrKind, Ty};
use proc_macro2::Ident;
use std::fmt::Display;
use std::rc::Rc;
use std::str::FromStr;

const VERSION: &str = env!("CARGO_PKG_VERSION");
const STYLES: [Style; 3] = [Style::Unit, Style::Tuple, Style::Named];
const MEASURES: [Measure; 3] = [Measure::Len, Measure::Width, Measure::Size];
const RELATIONS: [Relation; 4] = [Relation::Unrelated, Relation::AtLeast, Relation::DeclaredAbove, Relation::Drives];

pub fn describe(item: Item, program: &Program, checked: Option<&Checked>) -> String {
    let mut writer = Writer { text: String::new(), program };
    writer.word(VERSION);
    match (item, checked) {
        (_, None) => writer.word("broken"),
        (Item::Enum(id), _) => writer.enumeration(id),
        (Item::Function(id), Some(checked)) => writer.function(&program[id], &checked.summaries[id.0]),
    }
    writer.text
}

pub fn read(text: &str, alias: &Ident, program: &mut Program) -> Option<Option<Item>> {
    let mut reader = Reader { words: text.lines(), program, alias };
    match (reader.words.next()?, reader.words.next()?) {
        (VERSION, "broken") => Some(None),
        (VERSION, "enum") => reader.enumeration().map(|id| Some(Item::Enum(id))),
        (VERSION, "fn") => reader.function().map(|id| Some(Item::Function(id))),
        _ => None,
    }
}

struct Writer<'a> {
    text: String,
    program: &'a Program,
}

impl Writer<'_> {
    fn word(&mut self, word: impl Display) {
        self.text += &format!("{word}\n");
    }

    fn list<T>(&mut self, items: impl IntoIterator<Item = T>, write: impl Fn(&mut Self, T)) {
        let items: Vec<_> = items.into_iter().collect();
        self.word(items.len());
        items.into_iter().for_each(|item| write(self, item));
    }

    fn mention(&mut self, id: EnumId) {
        let item = &self.program[id];
        self.word(format_args!("enum\n{}\n{}\n{}\n{}", item.key.0, item.name, item.is_term, item.is_ordered));
    }

    fn enumeration(&mut self, id: EnumId) {
        self.mention(id);
        self.list(&self.program[id].variants, |this, variant| {
            this.word(format_args!("{}\n{}", variant.name, variant.style as usize));
            this.list(&variant.fields, |this, field| this.named(&field.name, &field.ty));
        });
    }

    fn named(&mut self, name: &str, ty: &Ty) {
        self.word(name);
        self.ty(ty);
    }

    fn function(&mut self, function: &Function, summary: &Summary) {
        self.word(format_args!("fn\n{}", function.key.0));
        self.list(function.params.iter().zip(&summary.relations), |this, (param, &relation)| {
            this.named(&param.name, &param.ty);
            this.word(relation as usize);
        });
        self.ty(&function.result);
        self.list(&summary.trusted, Self::word);
        let Bound { steps, carried, new, len, width } = &summary.bound;
        self.list(carried, Self::word);
        for poly in [steps, new, len, width] {
            self.list(poly.monomials(), |this, monomial| {
                this.list(monomial, |this, (var, power)| {
                    this.word(format_args!("{}\n{}\n{power}", var.of, var.measure as usize))
                });
            });
        }
    }

    fn ty(&mut self, ty: &Ty) {
        match ty {
            Ty::Term(id) | Ty::Flag(id) => return self.mention(*id),
            Ty::Atom(foreign) => return self.word(format_args!("atom\n{}\n{}", foreign.name, foreign.text)),
            Ty::Context(foreign) => return self.word(format_args!("context\n{}\n{}", foreign.name, foreign.text)),
            Ty::Seq(_) => self.word("Vec"),
            Ty::Tuple(_) => self.word("tuple"),
            Ty::Option(_) => self.word("Option"),
            Ty::Result(..) => self.word("Result"),
            _ => self.word(self.program.show(ty)),
        }
        self.list(ty.parts(), Self::ty);
    }
}

struct Reader<'a> {
    words: std::str::Lines<'a>,
    program: &'a mut Program,
    alias: &'a Ident,
}

impl Reader<'_> {
    fn word<T: FromStr>(&mut self) -> Option<T> {
        self.words.next()?.parse().ok()
    }

    fn one_of<T: Copy>(&mut self, choices: &[T]) -> Option<T> {
        choices.get(self.word::<usize>()?).copied()
    }

    fn list<T, C: FromIterator<T>>(&mut self, read: impl Fn(&mut Self) -> Option<T>) -> Option<C> {
        (0..self.word::<usize>()?).map(|_| read(self)).collect()
    }

    fn mention(&mut self) -> Option<EnumId> {
        let item = Enum {
            key: Key(self.word()?),
            name: self.word()?,
            is_term: self.word()?,
            is_ordered: self.word()?,
            ident: None,
            variants: Vec::new(),
        };
        let enums = &mut self.program.enums;
        Some(EnumId(enums.iter().position(|known| known.key == item.key).unwrap_or_else(|| {
            enums.push(item);
            enums.len() - 1
        })))
    }

    fn enumeration(&mut self) -> Option<EnumId> {
        let id = self.mention()?;
        let variants = self.list(|this| {
            let name = syn::parse_str(this.words.next()?).ok()?;
            Some(Variant {
                name,
                style: this.one_of(&STYLES)?,
                fields: this.list(|this| Some(Field { name: this.word()?, ty: this.ty()? }))?,
            })
        })?;
        let item = &mut self.program.enums[id.0];
        (item.name, item.ident, item.variants) = (crate::syntax::text(self.alias), Some(self.alias.clone()), variants);
        Some(id)
    }

    fn function(&mut self) -> Option<FnId> {
        let key = Key(self.word()?);
        let (params, relations): (Vec<_>, Vec<_>) = self.list(|this| {
            Some((Param { name: this.word()?, ty: this.ty()?, is_borrowed: false }, this.one_of(&RELATIONS)?))
        })?;
        let (result, trusted, arity) = (self.ty()?, self.list(Self::word)?, params.len());
        let carried = self.list(|this| this.word().filter(|&index| index < arity))?;
        let bound = Bound {
            carried,
            steps: self.poly(arity)?,
            new: self.poly(arity)?,
            len: self.poly(arity)?,
            width: self.poly(arity)?,
        };
        let definition = Definition::Imported(Summary { relations, tiers: String::new(), bound, trusted });
        self.program.functions.push(Function {
            key,
            name: self.alias.clone(),
            params,
            result,
            annotations: Annotations::default(),
            definition,
        });
        Some(FnId(self.program.functions.len() - 1))
    }

    fn poly(&mut self, arity: usize) -> Option<Poly> {
        let factor = |this: &mut Self| {
            Some((Var { of: this.word().filter(|&of| of < arity)?, measure: this.one_of(&MEASURES)? }, this.word()?))
        };
        let monomials: Vec<Monomial> = self.list(|this| this.list(factor))?;
        Some(monomials.into_iter().map(Poly::from).sum())
    }

    fn foreign(&mut self) -> Option<Rc<Foreign>> {
        Some(Rc::new(Foreign { name: self.word()?, text: self.word()?, tokens: None }))
    }

    fn ty(&mut self) -> Option<Ty> {
        let head = match self.words.next()? {
            "enum" => return self.mention().map(|id| self.program.enum_type(id)),
            "atom" => return self.foreign().map(Ty::Atom),
            "context" => return self.foreign().map(Ty::Context),
            head => head,
        };
        let parts: Vec<_> = self.list(Self::ty)?;
        Some(match (head, &*parts) {
            ("bool", []) => Ty::Bool,
            ("String", []) => Ty::Str(StrKind::Owned),
            ("&str", []) => Ty::Str(StrKind::Static),
            ("Vec", [element]) => element.clone().seq(),
            ("Option", [some]) => some.clone().option(),
            ("Result", [ok, err]) => ok.clone().result(err.clone()),
            ("tuple", _) => Ty::Tuple(parts.into()),
            (name, _) => Ty::Scalar(Scalar::named(name)?),
        })
    }
}
