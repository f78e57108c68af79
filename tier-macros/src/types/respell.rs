//! Everyday methods that the language lacks, and what to write in place of each.

use super::infer::Infer;
use super::ty::Ty;
use crate::error::{Error, Range};
use crate::syntax::text;
use proc_macro2::Ident;

impl Infer<'_> {
    /// The error for a method that values of type `ty` do not have in tiered code.
    pub fn unknown_method(&self, ty: &Ty, method: &Ident) -> Error {
        let (name, at) = (text(method), Range::from(method.span()));
        let operation = format!("the method `{name}`");
        let help = match (self.head(ty), name.as_str()) {
            (Ty::Term(_), "into") => Some("remove it: a term needs no `Box`".into()),
            (Ty::Term(_) | Ty::Flag(_), _) if self.names.functions.contains_key(&name) => {
                Some(format!("call it as a function, with this value as an argument: `{name}(..)`"))
            }
            (ty, name) => equivalent(&ty, name).map(|code| format!("write `{code}`")),
        };
        match help {
            Some(help) => Error::not_allowed(at, format!("{operation} on `{}`", self.show(ty))).help(help),
            None => self.misuse(ty, &operation, at),
        }
    }
}

fn equivalent(ty: &Ty, method: &str) -> Option<&'static str> {
    Some(match (ty, method) {
        (Ty::Seq(_), "contains") => ".iter().any(|item| item == wanted)",
        (Ty::Option(_), "map") => "match value { Some(x) => Some(..), None => None }",
        (Ty::Option(_), "and_then") => "match value { Some(x) => .., None => None }",
        (Ty::Option(_), "is_some_and") => "matches!(value, Some(x) if ..)",
        (Ty::Option(_), "ok_or_else") => ".ok_or(..)",
        (Ty::Option(_), "unwrap_or_else") => "match value { Some(x) => x, None => .. }",
        (Ty::Result(..), "map") => "match value { Ok(x) => Ok(..), Err(e) => Err(e) }",
        (Ty::Result(..), "map_err") => "match value { Ok(x) => Ok(x), Err(e) => Err(..) }",
        (Ty::Result(..), "and_then") => "match value { Ok(x) => .., Err(e) => Err(e) }",
        (Ty::Str(_), "is_empty") => "text == \"\"",
        (Ty::Bool, "then") => "if test { Some(..) } else { None }",
        _ => return None,
    })
}

/// How a chain does the work of an iterator method that it lacks.
pub(super) fn chain_equivalent(method: &str) -> Option<&'static str> {
    Some(match method {
        "try_for_each" => ".map(..).collect::<Result<(), _>>()",
        "find" => ".filter(..).collect::<Vec<_>>().first()",
        "position" => ".enumerate().filter(|(_, item)| ..).map(|(index, _)| index).min()",
        "filter_map" => ".map(..).filter(|item| item.is_some()).map(|item| item.unwrap())",
        _ => return None,
    })
}
