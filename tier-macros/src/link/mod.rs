//! Importing enums and functions from other blocks.
//!
//! Every item has a hidden `macro_rules` of the same name, which a `use` or a re-export carries
//! along with it. An importing block sends itself through the macro of each import. Each appends the
//! description of its item, and the last hands all of it back to `tiered!`.

mod wire;

use crate::check::Checked;
use crate::error::{Error, Phrase};
use crate::limits::EXPANSIONS;
use crate::syntax::ast::Path;
use crate::syntax::text;
use crate::types::Import;
use crate::types::program::{EnumId, FnId, Program};
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};
use syn::Visibility;

/// An item in the form in which it travels.
pub struct Description(String);

#[derive(Clone, Copy)]
pub enum Item {
    Enum(EnumId),
    Function(FnId),
}

/// The macros that a hidden macro of the same name would shadow or make ambiguous.
const TAKEN: &str = "assert assert_eq assert_ne cfg cfg_attr cfg_select column compile_error concat dbg debug_assert debug_assert_eq \
    debug_assert_ne env eprint eprintln file format format_args include include_bytes include_str line matches module_path option_env \
    panic print println stringify thread_local tiered todo try unimplemented unreachable vec write writeln";

fn macro_name(item: &Ident) -> Ident {
    let is_taken = TAKEN.split_whitespace().any(|taken| text(item) == taken);
    if is_taken { format_ident!("__tiered_{}", text(item), span = item.span()) } else { item.clone() }
}

/// The hidden macro of an item. Without `checked`, the block has errors and the item says so.
pub fn export(item: Item, name: &Ident, vis: &Visibility, program: &Program, checked: Option<&Checked>) -> TokenStream {
    let description = wire::describe(item, program, checked);
    let key = match item {
        Item::Enum(id) => program[id].key,
        Item::Function(id) => program[id].key,
    };
    let (unique, name) = (format_ident!("__tiered_{:x}", key.0), macro_name(name));
    let export = matches!(vis, Visibility::Public(_)).then(|| quote!(#[macro_export]));
    quote! {
        #[doc(hidden)]
        #[allow(unused_macros, non_local_definitions)]
        #export
        macro_rules! #unique {
            ([$($next:tt)*] $($rest:tt)*) => { $($next)*! { $($rest)* #description } };
        }
        #[doc(hidden)]
        #[allow(unused_imports, unreachable_pub, clippy::all, clippy::pedantic)]
        #vis use #unique as #name;
    }
}

/// Sends the block through the macros of its imports.
pub fn request(imports: &[Import<'_>], block: &TokenStream, library: &TokenStream) -> Result<TokenStream, Error> {
    if let Some(extra) = imports.get(EXPANSIONS) {
        let what = format!("more than {EXPANSIONS} imports in one block");
        return Err(Error::new(Phrase::TooComplex, extra.alias.span(), what).help("split the block"));
    }
    let mut macros = imports.iter().map(|import| {
        let mut path: Path = import.path.clone();
        path.segments.last_mut().into_iter().for_each(|last| *last = macro_name(last));
        path
    });
    let first = macros.next();
    Ok(quote!(#first! { #([#macros])* [#library::tiered] @ { #block } }))
}

/// The block and the descriptions, if these tokens are the answer to a [`request`].
pub fn answer(tokens: &TokenStream) -> Option<(TokenStream, Vec<Description>)> {
    let mut tokens = tokens.clone().into_iter();
    match (tokens.next()?, tokens.next()?) {
        (TokenTree::Punct(mark), TokenTree::Group(block))
            if mark.as_char() == '@' && block.delimiter() == Delimiter::Brace =>
        {
            let description =
                |token: TokenTree| Some(Description(syn::parse2::<syn::LitStr>(token.into()).ok()?.value()));
            Some((block.stream(), tokens.map(description).collect::<Option<_>>()?))
        }
        _ => None,
    }
}

/// Adds a described item to the program. `None` if its own block has errors.
pub fn import(description: &Description, alias: &Ident, program: &mut Program) -> Result<Option<Item>, Error> {
    wire::read(&description.0, alias, program).ok_or_else(|| unreadable(alias.span()))
}

pub fn unreadable(at: Span) -> Error {
    Error::plain(at, "this import comes from a block that another version of `tiered` compiled")
        .help("use one version of `tiered` for both")
}
