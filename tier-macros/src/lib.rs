//! The checker and compiler behind `tiered!`. The `tiered` crate re-exports and documents it.
//!
//! Data moves one way: `syntax`, `types`, `check`, `rewrite`, `emit`. All of it runs on `proc_macro2`.

mod check;
mod demand;
mod emit;
mod error;
mod expand;
mod limits;
mod link;
mod poly;
mod rewrite;
mod summary;
mod syntax;
#[cfg(test)]
mod tests;
mod types;

#[allow(missing_docs, reason = "documented where it is re-exported")]
#[proc_macro]
pub fn tiered(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand::expand(input.into()).into()
}
