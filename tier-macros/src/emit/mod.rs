//! From a checked program to Rust.
//!
//! Generated code reaches the library and the standard library by absolute paths only, and never
//! uses a local variable of the user's: what was checked is what runs, whatever else is in scope.

/// `quote!`, with locals and labels that the user's tokens cannot see.
macro_rules! code {
    ($($tokens:tt)*) => { quote::quote_spanned!(proc_macro2::Span::mixed_site()=> $($tokens)*) };
}

mod ahead;
mod body;
mod chain;
mod convert;
mod flag;
mod function;
mod group;
mod pattern;
mod rewriting;
mod schema;
mod term;

use crate::check::Checked;
use crate::limits::TUPLE;
use crate::link::{self, Item};
use crate::rewrite::plan::Plan;
use crate::syntax::ast::{Block, Leaf, Use};
use crate::syntax::{attr, text};
use crate::types::program::{EnumId, FnId, Program};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Display;

struct Emitter<'a> {
    program: &'a Program,
    /// `None` if the block has errors. Functions are then stubs, so that their users still resolve.
    checked: Option<&'a Checked>,
    strict: BTreeMap<FnId, ahead::Strict>,
    library: &'a TokenStream,
    /// The library's hidden module.
    rt: TokenStream,
}

/// Items, and the implementations behind them, which go in an anonymous scope.
#[derive(Default)]
struct Output {
    visible: TokenStream,
    hidden: TokenStream,
}

pub fn emit(block: &Block, program: &Program, checked: Option<&Checked>, plans: &BTreeMap<FnId, Plan>) -> TokenStream {
    let library = &block.library;
    let strict = checked.map(|checked| ahead::strict_functions(program, checked)).unwrap_or_default();
    let emitter = Emitter { program, checked, strict, library, rt: quote!(#library::__private) };
    let mut output = Output::default();
    output.visible.extend(block.uses.iter().filter_map(|item| emitter.use_item(item)));
    output.visible.extend(block.refused.iter().cloned());

    // A name that is defined twice has had its error.
    let (mut types, mut values) = (BTreeSet::new(), BTreeSet::new());
    for (id, item) in (0..).map(EnumId).zip(&block.enums).filter(|(_, item)| types.insert(text(&item.name))) {
        match item.is_term() {
            true => emitter.term(id, item, &mut output),
            false => emitter.flag(item, &mut output),
        }
        output.visible.extend(link::export(Item::Enum(id), &item.name, &item.vis, program, checked));
    }
    for (id, item) in
        (0..).map(FnId).zip(&block.functions).filter(|(_, item)| values.insert(text(&item.signature.ident)))
    {
        emitter.function(id, item, &mut output);
        output.visible.extend(emitter.rewriting(id, item, plans.get(&id)));
        if !types.contains(&program[id].text()) {
            output.visible.extend(link::export(Item::Function(id), &program[id].name, &item.vis, program, checked));
        }
    }
    for group in checked.iter().flat_map(|checked| &checked.groups) {
        output.hidden.extend(emitter.group(group, block));
    }

    let Output { visible, hidden } = output;
    code! {
        #visible
        #[allow(unused, deprecated, irrefutable_let_patterns, nonstandard_style, non_local_definitions, unreachable_pub)]
        #[allow(clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]
        const _: () = {
            pub struct __TieredOwner;
            struct __WriteThisConstantWithItsPath;
            #hidden
        };
    }
}

impl Emitter<'_> {
    /// A `use` also holds around the block, unless it names what is there already or is no item.
    fn use_item(&self, Use { attrs, vis, parent, leaf }: &Use) -> Option<TokenStream> {
        let last = parent.segments.last();
        let of_enum = self.program.enums.iter().find(|item| item.ident.is_some() && item.ident.as_ref() == last);
        let is_unknown_enum = last.is_some_and(|last| text(last).starts_with(char::is_uppercase)) && !parent.is_std();
        if of_enum.map_or(is_unknown_enum, |item| item.is_term || self.checked.is_none()) {
            return None;
        }
        let tree = match leaf {
            Leaf::Name { name, alias } if name == alias && parent.segments.iter().all(|segment| segment == "self") => {
                return None;
            }
            Leaf::Name { name, alias } => {
                let path = parent.join(name);
                quote!(#path as #alias)
            }
            Leaf::Glob(_) => quote!(#parent::*),
        };
        Some(code!(#(#attrs)* #[allow(unused_imports, clippy::enum_glob_use)] #vis use #tree;))
    }
}

/// A generated name.
fn name(stem: impl Display, index: usize) -> Ident {
    Ident::new(&format!("__{stem}{index}"), Span::mixed_site())
}

/// A tuple of the items, as a type, a value or a pattern. Long ones nest, since traits stop at twelve.
fn pack(items: &[impl quote::ToTokens]) -> TokenStream {
    if items.len() <= TUPLE {
        return code!((#(#items,)*));
    }
    pack(&items.chunks(TUPLE).map(pack).collect::<Vec<_>>())
}

/// The user's attributes that pass `keep`. An expected lint may now fire elsewhere or not at all.
fn carried(attrs: &[syn::Attribute], keep: impl Fn(&str) -> bool) -> TokenStream {
    let carry = |attr: &syn::Attribute| match &attr.meta {
        syn::Meta::List(syn::MetaList { tokens, .. }) if attr::name(attr) == "expect" => quote!(#[allow(#tokens)]),
        _ => quote!(#attr),
    };
    attrs.iter().filter(|attr| keep(&attr::name(attr))).map(carry).collect()
}

fn unreachable() -> TokenStream {
    code!(::core::unreachable!())
}
