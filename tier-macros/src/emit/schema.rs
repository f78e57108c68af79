//! What the runtime needs to print, read and order the terms of an enum.

use super::Emitter;
use crate::syntax::ast::{self, Style};
use crate::syntax::text;
use crate::types::program::EnumId;
use crate::types::ty::Ty;
use proc_macro2::TokenStream;
use quote::format_ident;

impl Emitter<'_> {
    pub fn schema(&self, id: EnumId) -> TokenStream {
        let (rt, item) = (&self.rt, &self.program[id]);
        let variants = item.variants.iter().map(|variant| {
            let names = variant.fields.iter().filter(|_| variant.style == Style::Named).map(|field| &field.name);
            let (name, fields) = (text(&variant.name), variant.fields.iter().map(|field| self.shape(&field.ty)));
            code!(#rt::VariantSchema { name: #name, names: &[#(#names),*], fields: &[#(#fields),*] })
        });
        let name = &item.name;
        code!(#rt::Schema { name: #name, variants: &[#(#variants),*] })
    }

    fn shape(&self, ty: &Ty) -> TokenStream {
        let rt = &self.rt;
        let parts = ty.parts().into_iter().map(|part| self.shape(part));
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
                let name = &foreign.text;
                code!(Atom(|| #rt::AtomSchema { name: #name }))
            }
            Ty::Seq(_) => code!(Seq(#(&#parts)*)),
            Ty::Option(_) => code!(Option(#(&#parts)*)),
            Ty::Result(..) => code!(Result(#(&#parts),*)),
            Ty::Tuple(_) | Ty::Context(_) | Ty::Var(_) | Ty::Unfixed(_) | Ty::Error => code!(Tuple(&[#(#parts),*])),
        };
        code!(#rt::Shape::#shape)
    }

    /// The traits that go through the schema.
    pub fn formats(&self, item: &ast::Enum) -> TokenStream {
        let (rt, name) = (&self.rt, &item.name);
        code! {
            impl ::core::fmt::Debug for #name {
                fn fmt(&self, __f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    #rt::debug(self, __f)
                }
            }
        }
    }
}
