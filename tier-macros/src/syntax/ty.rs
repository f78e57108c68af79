//! Types as written.

use super::Lower;
use super::ast::{Path, Type, TypeKind};
use quote::ToTokens;

impl Lower<'_> {
    pub(super) fn ty(&mut self, ty: &syn::Type) -> Type {
        let kind = match ty {
            syn::Type::Group(syn::TypeGroup { elem, .. }) | syn::Type::Paren(syn::TypeParen { elem, .. }) => {
                self.ty(elem).kind
            }
            syn::Type::Path(syn::TypePath { qself: None, path, .. }) => self.type_path(path),
            syn::Type::Reference(reference) if reference.mutability.is_some() => {
                self.refuse(ty, "a mutable reference", "tiered functions are pure; return the new value instead");
                TypeKind::Error
            }
            syn::Type::Reference(reference) => TypeKind::Reference {
                is_static: reference.lifetime.as_ref().is_some_and(|lifetime| lifetime.ident == "static"),
                to: Box::new(self.ty(&reference.elem)),
            },
            syn::Type::Slice(slice) => TypeKind::Slice(Box::new(self.ty(&slice.elem))),
            syn::Type::Tuple(tuple) => TypeKind::Tuple(tuple.elems.iter().map(|ty| self.ty(ty)).collect()),
            syn::Type::Infer(_) => TypeKind::Infer,
            syn::Type::Path(_) | syn::Type::Array(_) | syn::Type::TraitObject(_) | syn::Type::FnPtr(_) => {
                TypeKind::Opaque
            }
            _ => {
                self.refuse(ty, "this kind of type", "name a concrete type");
                TypeKind::Error
            }
        };
        Type { kind, tokens: ty.to_token_stream() }
    }

    /// A path whose only arguments are types, on its last segment, may be a type of the language.
    fn type_path(&mut self, path: &syn::Path) -> TypeKind {
        let is_type = |arg: &syn::GenericArgument| matches!(arg, syn::GenericArgument::Type(_));
        let mut segments = path.segments.iter().rev().map(|segment| &segment.arguments);
        match (segments.next(), segments.all(syn::PathArguments::is_none)) {
            (Some(syn::PathArguments::None), true) => TypeKind::Path(Path::bare(path), Vec::new()),
            (Some(syn::PathArguments::AngleBracketed(args)), true) if args.args.iter().all(is_type) => {
                TypeKind::Path(Path::bare(path), self.type_args(args))
            }
            _ => TypeKind::Opaque,
        }
    }

    pub(super) fn type_args(&mut self, args: &syn::AngleBracketedGenericArguments) -> Vec<Type> {
        let lower = |arg: &syn::GenericArgument| match arg {
            syn::GenericArgument::Type(ty) => self.ty(ty),
            other => {
                self.refuse(other, "a generic argument that is not a type", "remove it");
                Type { kind: TypeKind::Error, tokens: other.to_token_stream() }
            }
        };
        args.args.iter().map(lower).collect()
    }

    pub(super) fn return_type(&mut self, ty: &syn::ReturnType) -> Option<Type> {
        match ty {
            syn::ReturnType::Default => None,
            syn::ReturnType::Type(_, ty) => Some(self.ty(ty)),
        }
    }
}
