//! What the runtime needs to print, read and order the terms of an enum.

use super::{Emitter, name};
use crate::error::{Error, Range};
use crate::syntax::ast::{self, Style, is_trait};
use crate::syntax::text;
use crate::types::program::EnumId;
use crate::types::ty::{Foreign, Ty};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote_spanned};
use std::collections::BTreeSet;
use syn::spanned::Spanned;

/// A derive that the runtime carries out through the schema.
#[derive(Clone, Copy, PartialEq, Debug)]
enum Derive {
    PartialOrd,
    Ord,
    Serialize,
    Deserialize,
}

impl Derive {
    /// Those that the enum has, and where it names them.
    fn of(item: &ast::Enum) -> impl Iterator<Item = (Self, &syn::Path)> {
        [Self::PartialOrd, Self::Ord, Self::Serialize, Self::Deserialize].into_iter().filter_map(|derive| {
            Some((derive, item.derives.iter().find(|path| is_trait(path, &[&format!("{derive:?}")]))?))
        })
    }
}

impl Emitter<'_> {
    pub fn schema(&self, id: EnumId, written: &ast::Enum) -> TokenStream {
        let (rt, item) = (&self.rt, &self.program[id]);
        let mut atoms = Vec::new();
        let mut variants = Vec::new();
        for variant in &item.variants {
            let names = variant.fields.iter().filter(|_| variant.style == Style::Named).map(|field| &field.name);
            let (name, fields) = (text(&variant.name), variant.fields.iter().map(|f| self.shape(&f.ty, &mut atoms)));
            variants.push(code!(#rt::VariantSchema { name: #name, names: &[#(#names),*], fields: &[#(#fields),*] }));
        }
        let atoms = atoms.iter().enumerate().map(|(index, atom)| self.atom_schema(&name("atom", index), atom, written));
        let (name, ident) = (&item.name, &written.name);
        code!({
            #(#atoms)*
            #rt::Schema {
                name: #name,
                module: ::core::module_path!(),
                salt: <#ident as #rt::Stored>::SALT,
                variants: &[#(#variants),*],
            }
        })
    }

    /// Adds the types of atom that are new to `atoms`.
    fn shape<'t>(&self, ty: &'t Ty, atoms: &mut Vec<&'t Foreign>) -> TokenStream {
        let rt = &self.rt;
        let parts: Vec<_> = ty.parts().into_iter().map(|part| self.shape(part, atoms)).collect();
        let shape = match ty {
            Ty::Term(id) => {
                let name = self.enum_name(*id);
                code!(Term(<#name as #rt::Stored>::schema))
            }
            Ty::Flag(id) => {
                let name = self.enum_name(*id);
                code!(Flag(<#name as #rt::DescribedFlag>::SCHEMA))
            }
            Ty::Bool => code!(Bool),
            Ty::Scalar(scalar) => {
                let name = format_ident!("{}", format!("{scalar:?}"));
                code!(Scalar(#rt::ScalarType::#name))
            }
            Ty::Str(_) => code!(String),
            Ty::Atom(foreign) => {
                let index = atoms.iter().position(|known| known.text == foreign.text).unwrap_or_else(|| {
                    atoms.push(foreign);
                    atoms.len() - 1
                });
                let function = name("atom", index);
                code!(Atom(#function))
            }
            Ty::Seq(_) => code!(Seq(#(&#parts)*)),
            Ty::Option(_) => code!(Option(#(&#parts)*)),
            Ty::Result(..) => code!(Result(#(&#parts),*)),
            Ty::Tuple(_) | Ty::Context(_) | Ty::Var(_) | Ty::Unfixed(_) | Ty::Error => code!(Tuple(&[#(#parts),*])),
        };
        code!(#rt::Shape::#shape)
    }

    /// Text uses whatever the type offers. A derive demands its trait, so that a lack is a compile error.
    fn atom_schema(&self, function: &Ident, atom: &Foreign, item: &ast::Enum) -> TokenStream {
        let (rt, Foreign { text, tokens: ty, .. }) = (&self.rt, atom);
        let demands = Derive::of(item).map(|(derive, _)| match derive {
            Derive::PartialOrd => code!(__atom.derive_partial_ord::<#ty>();),
            Derive::Ord => code!(__atom.derive_ord::<#ty>();),
            Derive::Serialize => code!(#rt::if_serde! { { __atom.derive_serialize::<#ty>(); } {} }),
            Derive::Deserialize => code!(#rt::if_serde! { { __atom.derive_deserialize::<#ty>(); } {} }),
        });
        code! {
            fn #function() -> #rt::AtomSchema {
                let __probe = #rt::Probe::<#ty>::NEW;
                let mut __atom = #rt::AtomSchema::of::<#ty>(#text, __probe.__show(), __probe.__parse(), __probe.__term());
                #(#demands)*
                __atom
            }
        }
    }

    /// The traits that go through the schema.
    pub fn formats(&self, id: EnumId, item: &ast::Enum) -> TokenStream {
        let (rt, name) = (&self.rt, &item.name);
        let printer = |format: TokenStream, function: TokenStream| {
            code! {
                impl ::core::fmt::#format for #name {
                    fn fmt(&self, __f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                        #rt::#function(self, __f)
                    }
                }
            }
        };
        let mut output = printer(code!(Debug), code!(debug));
        if !item.omitted.display {
            output.extend(printer(code!(Display), code!(display)));
        }
        if !item.omitted.from_str {
            output.extend(code! {
                impl ::core::str::FromStr for #name {
                    type Err = #rt::ParseError;

                    fn from_str(__text: &::core::primitive::str) -> ::core::result::Result<Self, #rt::ParseError> {
                        #rt::parse(__text)
                    }
                }
            });
        }
        for (derive, path) in Derive::of(item) {
            output.extend([self.derive(derive, name, path), self.demands(id, derive, path)]);
        }
        output
    }

    fn derive(&self, derive: Derive, name: &Ident, path: &syn::Path) -> TokenStream {
        let rt = &self.rt;
        let serde = code!(#rt::table::serde);
        let with_feature = |implementation: TokenStream| {
            let refusal = Error::plain(
                Range::of(path),
                format!("deriving `{derive:?}` on a term needs tiered's `serde` feature"),
            )
            .help("add `features = [\"serde\"]` to the dependency on `tiered` in Cargo.toml");
            code!(#rt::if_serde! { { #implementation } { #refusal } })
        };
        match derive {
            Derive::PartialOrd => code! {
                impl ::core::cmp::PartialOrd for #name {
                    fn partial_cmp(&self, __other: &Self) -> ::core::option::Option<::core::cmp::Ordering> {
                        #rt::partial_cmp(self, __other)
                    }
                }
            },
            Derive::Ord => code! {
                impl ::core::cmp::Ord for #name {
                    fn cmp(&self, __other: &Self) -> ::core::cmp::Ordering {
                        #rt::cmp(self, __other)
                    }
                }
            },
            Derive::Serialize => with_feature(code! {
                impl #serde::Serialize for #name {
                    fn serialize<__S: #serde::Serializer>(&self, __to: __S) -> ::core::result::Result<__S::Ok, __S::Error> {
                        #rt::table::serialize(self, __to)
                    }
                }
            }),
            Derive::Deserialize => with_feature(code! {
                impl<'de> #serde::Deserialize<'de> for #name {
                    fn deserialize<__D: #serde::Deserializer<'de>>(__from: __D) -> ::core::result::Result<Self, __D::Error> {
                        #rt::table::deserialize(__from)
                    }
                }
            }),
        }
    }

    /// What a derive asks of the enum's fields other than atoms.
    fn demands(&self, id: EnumId, derive: Derive, path: &syn::Path) -> TokenStream {
        let (rt, item) = (&self.rt, &self.program[id]);
        let mut types: Vec<_> = item.variants.iter().flat_map(|variant| &variant.fields).map(|f| &f.ty).collect();
        let (mut terms, mut has_floats) = (BTreeSet::new(), false);
        while let Some(ty) = types.pop() {
            has_floats |= ty.is_float();
            if let Ty::Term(term) = ty {
                terms.insert(*term);
            }
            types.extend(ty.parts());
        }
        let (name, marker) = (self.enum_name(id), Ident::new(&format!("{derive:?}"), Span::mixed_site()));
        let others = terms.iter().filter(|&&term| term != id).filter_map(|&term| self.program[term].ident.clone());
        let others = others.map(|mut other| {
            other.set_span(other.span().located_at(path.span()));
            quote_spanned!(path.span()=> const _: () = #rt::derived::require::<#other, #rt::derived::#marker>();)
        });
        let refusal = (has_floats && derive == Derive::Ord).then(|| {
            Error::plain(Range::of(path), format!("`{}` holds a float, which has no total order", item.name))
                .help("derive only `PartialOrd`, or store the float in an atom that is `Ord`")
        });
        code!(#[doc(hidden)] impl #rt::derived::Derives<#rt::derived::#marker> for #name {} #(#others)* #refusal)
    }
}
