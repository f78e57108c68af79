//! The stages of one expansion.

use crate::error::{Error, Errors};
use crate::types::program::Definition;
use crate::{check, emit, limits, link, rewrite, syntax, types};
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::{Mutex, PoisonError};

pub fn expand(input: TokenStream) -> TokenStream {
    stacker::grow(limits::STACK_BYTES, || stages(input).unwrap_or_else(|error| error.to_token_stream()))
}

/// An `Err` is an error that leaves nothing of the block to salvage.
fn stages(input: TokenStream) -> Result<TokenStream, Error> {
    let (tokens, descriptions) = link::answer(&input).unwrap_or((input, Vec::new()));
    limits::check_depth(tokens.clone())?;
    let library = syntax::library(&tokens)?;
    if let Some(both_ways) = syntax::cfg::split(&tokens, &library)? {
        return Ok(both_ways);
    }

    let mut errors = Errors::default();
    let block = syntax::parse(tokens.clone(), library, &mut errors);
    let imports = types::imports(&block);
    if imports.len() != descriptions.len() {
        return match descriptions.is_empty() {
            true => link::request(&imports, &tokens, &block.library),
            false => Err(link::unreadable(Span::call_site())),
        };
    }

    let program = types::resolve(&block, &descriptions, seed(&tokens), &mut errors);
    let checked = check::check(&program, &mut errors);
    if errors.is_empty() && !program.has_broken_import {
        // A function that was not checked must never pass for one that was.
        for function in program.functions.iter().filter(|function| matches!(function.definition, Definition::Broken)) {
            errors.push(Error::not_allowed(function.name.span(), "this function, which the checker could not read"));
        }
    }
    let is_whole = errors.is_empty() && !program.has_broken_import;
    let plans = if is_whole { rewrite::translate(&program, &checked, &mut errors) } else { BTreeMap::new() };
    let items = emit::emit(&block, &program, is_whole.then_some(&checked), &plans);
    Ok(quote!(#errors #items))
}

/// A number for this block that no other has, in any crate, and that is the same in every build.
fn seed(tokens: &TokenStream) -> u64 {
    static EXPANSIONS: Mutex<BTreeMap<u64, u64>> = Mutex::new(BTreeMap::new());
    let mut hasher = DefaultHasher::new();
    tokens.to_string().hash(&mut hasher);
    for name in ["CARGO_PKG_NAME", "CARGO_PKG_VERSION", "CARGO_CRATE_NAME", "CARGO_BIN_NAME"] {
        std::env::var_os(name).hash(&mut hasher);
    }
    // The compiler's own way to tell crates of one name apart.
    std::env::args_os().filter(|arg| arg.to_string_lossy().contains("metadata=")).for_each(|arg| arg.hash(&mut hasher));

    // A `macro_rules` may expand to the same block many times.
    let mut expansions = EXPANSIONS.lock().unwrap_or_else(PoisonError::into_inner);
    let count = expansions.entry(hasher.finish()).or_default();
    *count += 1;
    count.hash(&mut hasher);
    hasher.finish()
}
