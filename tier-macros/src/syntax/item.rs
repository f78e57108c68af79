//! The items of a block.

use super::ast::{Block, Body, Enum, Field, Function, Header, Leaf, Param, Path, Style, Use, Variant, is_trait};
use super::{Lower, attr, cfg};
use crate::error::{Error, Errors, Phrase, Range, count};
use crate::limits;
use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::discouraged::Speculative;
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Token, Visibility};

/// The path under which the block knows the `tiered` crate.
pub fn library(block: &TokenStream) -> Result<TokenStream, Error> {
    let inner = |input: ParseStream| Ok((input.call(Attribute::parse_inner)?, input.parse::<TokenStream>()?));
    let (attrs, _) = inner.parse2(block.clone())?;
    match attrs.iter().find(|attr| attr::name(attr) == "tiered") {
        Some(attr) => Ok(attr::library(attr)?.to_token_stream()),
        None => Ok(quote!(::tiered)),
    }
}

pub fn parse(tokens: TokenStream, library: TokenStream, errors: &mut Errors) -> Block {
    let mut block = Block {
        library,
        enums: Vec::new(),
        functions: Vec::new(),
        uses: Vec::new(),
        refused: Vec::new(),
        aliases: Vec::new(),
    };
    let result = (|input: ParseStream| {
        for attr in input.call(Attribute::parse_inner)?.iter().filter(|attr| attr::name(attr) != "tiered") {
            errors.push(
                Error::not_allowed(Range::of(attr), "this attribute on a block")
                    .help("put it on the items, or on the module"),
            );
        }
        items(input, &mut block, errors)
    })
    .parse2(tokens);
    errors.take(result);
    block
}

fn items(input: ParseStream, block: &mut Block, errors: &mut Errors) -> syn::Result<()> {
    while !input.is_empty() {
        let attempt = input.fork();
        match errors.take(item(&attempt)) {
            Some(item) => {
                input.advance_to(&attempt);
                add(item, block, errors);
            }
            None => skip_item(input)?,
        }
    }
    Ok(())
}

fn skip_item(input: ParseStream) -> syn::Result<()> {
    while !input.is_empty() {
        match input.parse()? {
            TokenTree::Group(group) if matches!(group.delimiter(), Delimiter::Brace | Delimiter::None) => break,
            TokenTree::Punct(punct) if punct.as_char() == ';' => break,
            _ => {}
        }
    }
    Ok(())
}

enum Item {
    /// The body is parsed apart, so that a slip in it leaves the signature standing.
    Function(Vec<Attribute>, Visibility, syn::Signature, Group),
    Other(syn::Item),
}

fn item(input: ParseStream) -> syn::Result<Item> {
    let ahead = input.fork();
    let (attrs, vis) = (ahead.call(Attribute::parse_outer)?, ahead.parse()?);
    if !ahead.peek(Token![fn]) && !ahead.peek2(Token![fn]) {
        return input.parse().map(Item::Other);
    }
    input.advance_to(&ahead);
    let signature = input.parse()?;
    let body;
    let braces = syn::braced!(body in input);
    let mut body = Group::new(Delimiter::Brace, body.parse()?);
    body.set_span(braces.span.join());
    Ok(Item::Function(attrs, vis, signature, body))
}

fn add(item: Item, block: &mut Block, errors: &mut Errors) {
    match item {
        Item::Function(attrs, ..)
        | Item::Other(syn::Item::Enum(syn::ItemEnum { attrs, .. }) | syn::Item::Use(syn::ItemUse { attrs, .. }))
            if !cfg::is_enabled(&attrs) => {}
        Item::Function(attrs, vis, signature, body) => {
            block.functions.push(Lower::new(errors).function(attrs, vis, signature, body))
        }
        Item::Other(syn::Item::Enum(item)) => block.enums.push(Lower::new(errors).enumeration(item)),
        Item::Other(syn::Item::Use(item)) => {
            let at = Range::of(&item.tree);
            let root = Path { is_global: item.leading_colon.is_some(), segments: Vec::new(), at };
            leaves(&item, &item.tree, root, &mut block.uses);
        }
        Item::Other(syn::Item::Type(alias)) => {
            let help =
                "write out the type that it stands for; an alias of an atom or a context can move out of the block";
            errors.push(Error::not_allowed(alias.ident.span(), "a type alias").help(help));
            block.refused.push(alias.to_token_stream());
            block.aliases.push(alias.ident);
        }
        Item::Other(syn::Item::Impl(item)) => {
            let help = "write each method as a function of the block, with `self` as an ordinary parameter; an `impl` outside the block can call those functions";
            errors.push(Error::not_allowed(item.impl_token.span, "an `impl`").help(help));
            block.refused.push(without_bodies(item));
        }
        Item::Other(other) => {
            let at = match &other {
                syn::Item::Struct(syn::ItemStruct { ident, .. }) | syn::Item::Const(syn::ItemConst { ident, .. }) => {
                    ident.span().into()
                }
                other => Range::of(other),
            };
            let help = match other {
                syn::Item::Struct(_) => {
                    "move it out of the block to use it as an atom; if it holds terms, make it an enum with one variant"
                }
                _ => "move it out of the block",
            };
            errors.push(Error::not_allowed(at, "an item other than an `enum`, a `fn` or a `use`").help(help));
            block.refused.push(other.to_token_stream());
        }
    }
}

/// Outside the block a term cannot be matched on, so rustc would add errors of its own for the bodies.
fn without_bodies(mut item: syn::ItemImpl) -> TokenStream {
    for member in &mut item.items {
        // A result of `impl Trait` takes its type from the body.
        if let syn::ImplItem::Fn(method) = member
            && !method.sig.output.to_token_stream().to_string().contains("impl ")
        {
            method.block = syn::parse_quote!({ ::core::unreachable!() });
        }
    }
    quote!(#[allow(unused)] #item)
}

fn leaves(item: &syn::ItemUse, tree: &syn::UseTree, mut parent: Path, found: &mut Vec<Use>) {
    let (name, alias) = match tree {
        syn::UseTree::Path(path) => return leaves(item, &path.tree, parent.join(&path.ident), found),
        syn::UseTree::Group(group) => {
            return group.items.iter().for_each(|tree| leaves(item, tree, parent.clone(), found));
        }
        syn::UseTree::Name(name) => (Some(&name.ident), None),
        syn::UseTree::Rename(rename) => (Some(&rename.ident), Some(&rename.rename)),
        syn::UseTree::Glob(_) => (None, None),
    };
    let leaf = match name {
        Some(name) => {
            let name = if name == "self" { parent.segments.pop() } else { None }.unwrap_or_else(|| name.clone());
            Leaf::Name { alias: alias.unwrap_or(&name).clone(), name }
        }
        None => Leaf::Glob(Range::of(tree).start),
    };
    found.push(Use { attrs: item.attrs.clone(), vis: item.vis.clone(), parent, leaf });
}

impl Lower<'_> {
    fn refuse_generics(&mut self, at: &impl ToTokens, what: &str) {
        self.refuse(
            at,
            &format!("a generic {what}"),
            "generics are not supported; write it for a concrete type, or stamp out copies with `macro_rules!`",
        );
    }

    fn limit(&mut self, at: Span, len: usize, most: usize, noun: &str) {
        if len > most {
            self.errors.push(
                Error::new(Phrase::TooComplex, at, format!("more than {}", count(most, noun)))
                    .help("group some of them"),
            );
        }
    }

    fn enumeration(mut self, mut item: syn::ItemEnum) -> Enum {
        if !item.generics.params.is_empty() {
            self.refuse_generics(&item.generics, "enum");
        }
        let derives = attr::take_derives(&mut item.attrs, self.errors);
        let omitted = attr::take_omitted(&mut item.attrs, self.errors);
        let variants: Vec<_> =
            item.variants.into_iter().filter(|v| cfg::is_enabled(&v.attrs)).map(|v| self.variant(v)).collect();
        self.limit(item.ident.span(), variants.len(), limits::VARIANTS, "variant");
        let mut lowered = Enum {
            attrs: item.attrs,
            derives,
            omitted,
            vis: item.vis,
            name: item.ident,
            generics: item.generics,
            variants,
        };
        if lowered.is_term() {
            self.restrict_term(&mut lowered);
        }
        lowered
    }

    /// A term becomes a handle, to which most attributes and derives cannot apply.
    fn restrict_term(&mut self, term: &mut Enum) {
        const DERIVES: [&str; 10] =
            ["Clone", "Debug", "PartialEq", "Eq", "Hash", "PartialOrd", "Ord", "Default", "Serialize", "Deserialize"];
        for path in term.derives.extract_if(.., |path| !is_trait(path, &DERIVES)) {
            let help = match is_trait(&path, &["Copy"]) {
                true => "a term is a counted handle, which is cheap to `clone`",
                false => "implement it outside the block, through `view()`",
            };
            self.refuse(&path, "this derive on an enum with fields", help);
        }
        attr::keep_known(&mut term.attrs, &["non_exhaustive"], "an enum with fields", self.errors);
        let mut has_default = false;
        for variant in &mut term.variants {
            let also: &[_] = if variant.style == Style::Unit { &["default"] } else { &[] };
            attr::keep_known(&mut variant.attrs, also, "a variant", self.errors);
            has_default |= variant.attrs.iter().any(|attr| attr::name(attr) == "default");
            variant.fields.iter_mut().for_each(|field| attr::keep_known(&mut field.attrs, &[], "a field", self.errors));
            if let Some(discriminant) = variant.discriminant.take() {
                self.refuse(&discriminant, "a discriminant in an enum with fields", "remove it");
            }
        }
        if term.derives("Default") && !has_default {
            self.errors.push(
                Error::plain(term.name.span(), "no default declared")
                    .help("put `#[default]` on a variant without fields"),
            );
        }
    }

    fn variant(&mut self, variant: syn::Variant) -> Variant {
        let style = match variant.fields {
            syn::Fields::Unit => Style::Unit,
            syn::Fields::Unnamed(_) => Style::Tuple,
            syn::Fields::Named(_) => Style::Named,
        };
        let mut fields = Vec::new();
        for field in variant.fields.into_iter().filter(|field| cfg::is_enabled(&field.attrs)) {
            if let Some((_, default)) = &field.default {
                self.refuse(default, "a default value for a field", "remove it");
            }
            fields.push(Field { ty: self.ty(&field.ty), attrs: field.attrs, name: field.ident });
        }
        self.limit(variant.ident.span(), fields.len(), limits::FIELDS, "field");
        let discriminant = variant.discriminant.map(|(_, value)| value.to_token_stream());
        Variant { attrs: variant.attrs, name: variant.ident, style, fields, discriminant }
    }

    fn function(
        mut self,
        mut attrs: Vec<Attribute>,
        vis: Visibility,
        mut signature: syn::Signature,
        body: Group,
    ) -> Function {
        let mut annotations = attr::take_annotations(&mut attrs, self.errors);
        let is_trusted = annotations.trusted.is_some();
        signature.inputs = std::mem::take(&mut signature.inputs)
            .into_iter()
            .filter(|input| !matches!(input, syn::FnArg::Typed(param) if !cfg::is_enabled(&param.attrs)))
            .collect();
        let header = self.header(&signature, is_trusted);
        if let Some(tiers) = annotations.tiers.take_if(|tiers| tiers.params.len() != signature.inputs.len()) {
            let (given, params) = (count(tiers.params.len(), "tier"), count(signature.inputs.len(), "parameter"));
            let message = format!("this gives {given} for the {params} of `{}`", signature.ident);
            self.errors
                .push(Error::plain(tiers.at, message).help("give one for each parameter; `_` leaves it to inference"));
        }

        let body = if is_trusted {
            Body::Trusted(body.into_token_stream())
        } else {
            attr::keep_known(&mut attrs, &["inline", "cold"], "a function", self.errors);
            let block =
                header.as_ref().and_then(|_| self.errors.take(syn::parse2::<syn::Block>(body.into_token_stream())));
            match block.map(|block| self.block(&block)) {
                Some(body) if !self.hides_names => Body::Checked(body),
                _ => Body::Unreadable,
            }
        };
        Function { attrs, annotations, vis, signature, header, body }
    }

    fn header(&mut self, signature: &syn::Signature, is_trusted: bool) -> Option<Header> {
        let before = self.errors.len();
        if !signature.generics.params.is_empty() {
            self.refuse_generics(&signature.generics, "function");
        } else if let Some(clause) = &signature.generics.where_clause {
            self.refuse_generics(clause, "function");
        }
        let syn::Signature { constness, asyncness, safety, abi, variadic, .. } = signature;
        let constness = constness.filter(|_| !is_trusted);
        let qualifiers = quote!(#constness #asyncness #safety #abi #variadic);
        if !qualifiers.is_empty() {
            self.refuse(&qualifiers, "this kind of function", "declare it as a plain `fn`");
        }
        self.limit(signature.ident.span(), signature.inputs.len(), limits::FIELDS, "parameter");
        if let Some(receiver) = signature.receiver() {
            self.refuse(
                receiver,
                "a method",
                "take the term as an ordinary parameter, and call this function from an `impl` outside the block",
            );
        }
        if self.errors.len() > before {
            return None;
        }
        let params = signature.inputs.iter().filter_map(|input| match input {
            syn::FnArg::Typed(param) if is_trusted => {
                Some(Param { pat: Self::name_only(&param.pat), ty: self.ty(&param.ty) })
            }
            syn::FnArg::Typed(param) => Some(Param { pat: self.pat(&param.pat), ty: self.ty(&param.ty) }),
            syn::FnArg::Receiver(_) => None,
        });
        Some(Header { params: params.collect(), result: self.return_type(&signature.output) })
    }
}
