//! An enum without fields, which stays an ordinary enum.

use super::{Emitter, Output, carried};
use crate::syntax::ast::{self, Style, is_trait};
use crate::syntax::text;

impl Emitter<'_> {
    pub fn flag(&self, item: &ast::Enum, output: &mut Output) {
        const BUILT_IN: [&str; 6] = ["Clone", "Copy", "PartialEq", "Eq", "Hash", "Debug"];
        let (rt, ast::Enum { vis, name, .. }) = (&self.rt, item);
        let attrs = carried(&item.attrs, |_| true);
        let derives = item.derives.iter().filter(|path| !is_trait(path, &BUILT_IN));
        let variants = item.variants.iter().map(|variant| {
            let (attrs, name, discriminant) =
                (carried(&variant.attrs, |_| true), &variant.name, variant.discriminant.iter());
            let fields = match variant.style {
                Style::Unit => code!(),
                Style::Tuple => code!(()),
                Style::Named => code!({}),
            };
            code!(#attrs #name #fields #(= #discriminant)*)
        });
        output.visible.extend(code! {
            #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash, ::core::fmt::Debug)]
            #[derive(#(#derives),*)]
            #attrs
            #vis enum #name { #(#variants,)* }
        });

        let names: Vec<_> = item.variants.iter().map(|variant| &variant.name).collect();
        let (texts, indices, name_text) = (names.iter().map(|name| text(name)), 0..names.len() as u32, text(name));
        let is_numbered = item.variants.iter().any(|variant| variant.discriminant.is_some());
        // Rust refuses the cast if `A() = 1` is among the variants.
        let can_cast =
            item.variants.iter().all(|variant| variant.style == Style::Unit || variant.discriminant.is_none());
        let numbered = names.iter().filter(|_| is_numbered && can_cast);
        output.hidden.extend(code! {
            #[doc(hidden)]
            impl #rt::Flag for #name {
                const ALL: &'static [Self] = &[#(Self::#names {}),*];

                #[inline]
                fn index(self) -> ::core::primitive::u32 {
                    match self { #(Self::#names {} => #indices,)* }
                }
            }

            #[doc(hidden)]
            impl #rt::DescribedFlag for #name {
                const SCHEMA: &'static #rt::FlagSchema = &#rt::FlagSchema {
                    name: #name_text,
                    variants: &[#(#texts),*],
                    discriminants: &[#(Self::#numbered {} as ::core::primitive::i128),*],
                };
            }
        });
    }
}
