//! What the names of a block's items mean.

use super::program::{EnumId, FnId, Program, VariantId};
use super::tree::Constructor;
use crate::error::Error;
use crate::syntax::ast::Path;
use std::collections::{BTreeMap, BTreeSet};

#[derive(Default)]
pub struct Names {
    pub enums: BTreeMap<String, EnumId>,
    pub functions: BTreeMap<String, FnId>,
    /// Variants that `use` made bare. Several globs may bring one name.
    pub variants: BTreeMap<String, Vec<VariantId>>,
    /// The foreign types that the block holds by value. A parameter `&T` is an atom for these, and a
    /// context for all others.
    pub atoms: BTreeSet<String>,
    /// Items whose declarations were refused. Uses of them are not further errors.
    pub refused: BTreeSet<String>,
}

pub enum Meaning {
    Constructor(Constructor),
    Function(FnId),
    Refused,
    Foreign,
}

impl Names {
    /// What a path means as a value, a callee or a pattern, locals aside.
    pub fn meaning(&self, path: &Path, program: &Program) -> Result<Meaning, Error> {
        let own = if path.is_global { Vec::new() } else { path.names() };
        if own.first().is_some_and(|first| self.refused.contains(first)) {
            return Ok(Meaning::Refused);
        }
        let variant = |id| Ok(Meaning::Constructor(Constructor::Variant(id)));
        match &*own {
            [name] if self.functions.contains_key(name) => return Ok(Meaning::Function(self.functions[name])),
            [name] if self.variants.contains_key(name) => {
                return match self.variants[name][..] {
                    [id] => variant(id),
                    ref all => {
                        let choices: Vec<_> = all.iter().map(|&id| format!("`{}`", program.variant_text(id))).collect();
                        Err(Error::plain(path.at, format!("`{name}` is ambiguous"))
                            .help(format!("write {}", choices.join(" or "))))
                    }
                };
            }
            [of, name] if self.enums.contains_key(of) => {
                return match program.variant_named(self.enums[of], name) {
                    Some(id) => variant(id),
                    None if name.starts_with(char::is_lowercase) => Ok(Meaning::Foreign),
                    None => Err(Error::plain(path.at.end, format!("no variant named `{name}` in `{of}`"))),
                };
            }
            _ => {}
        }
        Ok(match path.std_names().join("::").as_str() {
            "Some" | "Option::Some" => Meaning::Constructor(Constructor::Some),
            "None" | "Option::None" => Meaning::Constructor(Constructor::None),
            "Ok" | "Result::Ok" => Meaning::Constructor(Constructor::Ok),
            "Err" | "Result::Err" => Meaning::Constructor(Constructor::Err),
            _ => Meaning::Foreign,
        })
    }

    /// How to reach what a foreign path may have been meant to name.
    pub fn advice(&self, path: &Path, program: &Program) -> Option<String> {
        let names = path.names();
        let (last, parents) = names.split_last()?;
        let owner = parents.last().filter(|owner| owner.starts_with(char::is_uppercase));
        match owner {
            None if self.functions.contains_key(last) => Some(format!("call `{last}` by its bare name")),
            None => {
                let (of, _) = self.enums.iter().find(|&(_, &id)| program.variant_named(id, last).is_some())?;
                Some(format!("write `{of}::{last}`, or put `use {of}::*;` in the block"))
            }
            Some(of) if self.enums.contains_key(of) && parents.len() > 1 => Some(format!("write `{of}::{last}`")),
            Some(of) if last.starts_with(char::is_uppercase) && !self.enums.contains_key(of) => Some(format!(
                "`{of}` is neither declared nor imported in this block. If another `tiered!` block declares it, import it inside \
                 this one, with `use path::to::{of};`, or `use {of};` if it is in scope; an enum from ordinary Rust has to move into a block"
            )),
            Some(_) => None,
        }
    }
}
