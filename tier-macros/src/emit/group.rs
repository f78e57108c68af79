//! The memoised functions of one group.
//!
//! This is the paper's unfolding rule, specialised: where the rule makes one call for each node of
//! the driver at once, a memo table lets ordinary recursion make each distinct call once.

use super::function::Inner;
use super::{Emitter, body, carried, name, pack};
use crate::check::Checked;
use crate::syntax::ast::Block;
use crate::types::program::{FnId, Function, Program};
use crate::types::ty::Ty;
use proc_macro2::{Ident, TokenStream};

/// A body without calls or loops takes less time than a lookup by hash would. With one term as its
/// only parameter the lookup needs no hash, and keeps to one evaluation for each node.
fn is_worth_memoising(function: &Function) -> bool {
    function.body().is_some_and(|body| body.iterates || !body.callees.is_empty())
        || matches!(&*function.params, [only] if only.ty.is_term())
}

/// The parameter by whose node number a function's results are found: a driver, if one is a term.
pub fn indexing_param(program: &Program, checked: &Checked, id: FnId) -> Option<usize> {
    let (params, drivers) = (&program[id].params, checked.drivers.get(&id).into_iter().flatten().copied());
    drivers.chain(0..params.len()).find(|&index| params[index].ty.is_term())
}

/// Frames up to this size fit in the room that the runtime always keeps on the stack.
const ORDINARY_FRAME: usize = 64 << 10;

/// A generous bound on the frame of a body that is not optimised, where each expression and pattern
/// has places of its own for a few copies of its value. `None` if that is an ordinary size.
fn large_frame(function: &Function) -> Option<usize> {
    fn bytes(ty: &Ty) -> usize {
        let own = match ty {
            Ty::Scalar(scalar) => scalar.bits().div_ceil(8) as usize,
            _ => 0,
        };
        own.max(8) + ty.parts().into_iter().map(bytes).sum::<usize>()
    }
    let frame = function.body()?.types.iter().map(|ty| 256 + 16 * bytes(ty)).sum();
    (frame > ORDINARY_FRAME).then_some(frame)
}

fn group_name(ids: &[FnId]) -> Ident {
    name("TIERED_GROUP", ids[0].0)
}

impl Emitter<'_> {
    pub fn group(&self, ids: &[FnId], block: &Block) -> TokenStream {
        let rt = &self.rt;
        let is_memoised = ids.iter().any(|&id| is_worth_memoising(&self.program[id]));
        let (tables, group) = (name("TieredTables", ids[0].0), group_name(ids));
        let tables = if is_memoised { code!(#tables) } else { code!(()) };
        let mut output = TokenStream::new();
        let (mut fields, mut memos) = (Vec::new(), Vec::new());

        for &id in ids {
            let Inner { args, types, result } = self.inner_signature(id);
            let [entry, lookup, step, evaluate] =
                ["entry", "lookup", "step", "body"].map(|part| self.part_of(id, part));
            let header = code!((__call: &mut #rt::Call, __tables: &mut #tables, #(#args: #types),*) -> #result);
            let passed = code!((__call, __tables, #(#args),*));
            let (field, Memo { ty: memo, node, rest }) = (name("memo", id.0), self.memo(id));
            let key = node.map_or_else(|| rest.clone(), |node| code!(#node, #rest));
            let (enter, remember) = if is_memoised {
                let (ahead, look_ahead) = self.ahead(id, &tables, &rest);
                output.extend(code! {
                    #ahead

                    #[cfg_attr(not(debug_assertions), inline(always))]
                    fn #lookup #header {
                        match __tables.#field.get(#key) {
                            ::core::option::Option::Some(__result) => __result,
                            ::core::option::Option::None => #step #passed,
                        }
                    }
                });
                (
                    self.with_tables(id, &code!({ #look_ahead #lookup #passed })),
                    code!(__tables.#field.insert(#key, __result);),
                )
            } else {
                (code!(#step(__call, &mut (), #(#args),*)), code!())
            };
            let (lints, body) = (
                carried(&block.functions[id.0].attrs, |name| matches!(name, "allow" | "expect")),
                body::emit(self, id, ids, &args),
            );
            // A large frame must not be on the stack before `step` has seen that it fits.
            let (inline, frame) =
                large_frame(&self.program[id]).map_or((code!(always), 0), |frame| (code!(never), frame));
            output.extend(code! {
                #[inline]
                fn #entry(__call: &mut #rt::Call, #(#args: #types),*) -> #result { #enter }

                fn #step #header {
                    if !#rt::Call::step(__call, #frame) {
                        return #rt::Call::detour(__call, #frame, move |__call| #step #passed);
                    }
                    let __result = #evaluate #passed;
                    #remember
                    __result
                }

                #lints
                #[inline(#inline)]
                fn #evaluate #header { #body }
            });
            fields.push(field);
            memos.push(memo);
        }

        let takes_context =
            ids.iter().flat_map(|&id| &self.program[id].params).any(|param| matches!(param.ty, Ty::Context(_)));
        output.extend(is_memoised.then(|| {
            code! {
                static #group: #rt::Group = #rt::Group::new(#takes_context);

                #[derive(::core::default::Default)]
                struct #tables { #(#fields: #memos,)* }

                impl #rt::Tables for #tables {
                    fn clear(&mut self) { #(<#memos>::clear(&mut self.#fields);)* }
                }
            }
        }));
        output
    }

    /// Evaluates `body` with the tables of a function's group in `__tables`.
    pub fn with_tables(&self, id: FnId, body: &TokenStream) -> TokenStream {
        let mut groups = self.checked.iter().flat_map(|checked| &checked.groups);
        let (rt, group) = (&self.rt, groups.find(|ids| ids.contains(&id)).map(|ids| group_name(ids)));
        code!(#rt::Call::with_tables(__call, &#group, move |__call, __tables| #body))
    }

    fn memo(&self, id: FnId) -> Memo {
        let (rt, params, Inner { args, types, result }) =
            (&self.rt, &self.program[id].params, self.inner_signature(id));
        let by_node = self.checked.and_then(|checked| indexing_param(self.program, checked, id));
        let key = |index: usize| match (&params[index].ty, &args[index], &types[index]) {
            (Ty::Context(_), arg, _) => (code!(::core::primitive::u32), code!(#rt::Context::key(#arg))),
            (_, arg, ty) => (code!(<#ty as #rt::Value>::Key), code!(#rt::Value::key(#arg))),
        };
        let (key_types, keys): (Vec<_>, Vec<_>) =
            (0..params.len()).filter(|&index| Some(index) != by_node).map(key).unzip();
        let (key_type, table) = (pack(&key_types), if by_node.is_some() { code!(NodeMemo) } else { code!(Memo) });
        let node = by_node.map(|index| args[index].clone());
        Memo { ty: code!(#rt::#table<#key_type, #result>), node, rest: pack(&keys) }
    }
}

/// A function's memo table, and the arguments of its methods that make the key.
struct Memo {
    ty: TokenStream,
    node: Option<Ident>,
    rest: TokenStream,
}
