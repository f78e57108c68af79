//! The block's items: their names and signatures first, then their bodies.

use super::infer;
use super::names::Names;
use super::program::{Definition, Enum, EnumId, Field, FnId, Function, Key, Param, Program, Variant, VariantId};
use super::ty::Ty;
use super::written::{Place, Resolver};
use crate::error::{Error, Errors, Range};
use crate::link::{self, Description, Item};
use crate::syntax::ast::{self, Block, Leaf, PatKind, Path, TypeKind, Use};
use crate::syntax::text;
use proc_macro2::Ident;

/// A `use` of an enum or a function of another block.
pub struct Import<'a> {
    pub path: Path,
    pub alias: &'a Ident,
}

/// The name of the enum whose variants a `use` names, if it names variants.
fn variants_of(item: &Use) -> Option<String> {
    item.parent.names().pop().filter(|parent| parent.starts_with(char::is_uppercase) && !item.parent.is_std())
}

pub fn imports(block: &Block) -> Vec<Import<'_>> {
    let is_own_enum =
        |item: &Use| matches!(&*item.parent.names(), [name] if block.enums.iter().any(|own| text(&own.name) == *name));
    let others =
        block.uses.iter().filter(|item| variants_of(item).is_none() && !is_own_enum(item) && !item.parent.is_std());
    others
        .filter_map(|item| match &item.leaf {
            Leaf::Name { name, alias } => Some(Import { path: item.parent.join(name), alias }),
            Leaf::Glob(_) => None,
        })
        .collect()
}

/// `descriptions` has one entry for each of `imports(block)`.
pub fn resolve(block: &Block, descriptions: &[Description], seed: u64, errors: &mut Errors) -> Program {
    let mut scope = Scope { program: Program::default(), names: Names::default(), errors };
    scope.names.refused.extend(block.aliases.iter().map(text));
    let mut keys = (0..).map(|index| Key(u128::from(seed) << 64 | index));
    for (item, key) in block.enums.iter().zip(&mut keys) {
        scope.declare_enum(item, key);
    }
    for (item, key) in block.functions.iter().zip(&mut keys) {
        scope.declare_function(item, key);
    }
    for (import, description) in imports(block).iter().zip(descriptions) {
        scope.import(import, description);
    }
    for (index, item) in block.enums.iter().enumerate() {
        scope.define_variants(EnumId(index), item);
    }
    block.uses.iter().for_each(|item| scope.use_variants(item));

    // Signatures are read twice, as the first reading tells which foreign types are atoms.
    let before = scope.errors.len();
    scope.define_signatures(block);
    scope.errors.truncate(before);
    scope.find_atoms();
    scope.define_signatures(block);

    let Scope { mut program, names, errors } = scope;
    for (index, item) in block.functions.iter().enumerate() {
        program.functions[index].definition = match (&item.header, &item.body) {
            (Some(header), ast::Body::Checked(body)) => {
                infer::body(&program, &names, FnId(index), header, body, errors)
                    .map_or(Definition::Broken, Definition::Checked)
            }
            (Some(_), ast::Body::Trusted(_)) => Definition::Trusted,
            _ => Definition::Broken,
        };
    }
    program
}

struct Scope<'a> {
    program: Program,
    names: Names,
    errors: &'a mut Errors,
}

fn twice(name: &Ident) -> Error {
    Error::plain(name.span(), format!("the name `{name}` is defined multiple times"))
}

impl Scope<'_> {
    fn bind(&mut self, name: &Ident, item: Item) {
        let is_taken = match item {
            Item::Enum(id) => self.names.enums.insert(text(name), id).is_some(),
            Item::Function(id) => self.names.functions.insert(text(name), id).is_some(),
        };
        if is_taken {
            self.names.refused.insert(text(name));
            self.errors.push(twice(name));
        }
    }

    fn declare_enum(&mut self, item: &ast::Enum, key: Key) {
        self.bind(&item.name, Item::Enum(EnumId(self.program.enums.len())));
        if !item.generics.params.is_empty() {
            self.names.refused.insert(text(&item.name));
        }
        let (name, ident) = (text(&item.name), Some(item.name.clone()));
        let is_ordered = item.derives("PartialOrd");
        self.program.enums.push(Enum { key, name, ident, is_term: item.is_term(), is_ordered, variants: Vec::new() });
    }

    fn declare_function(&mut self, item: &ast::Function, key: Key) {
        let name = item.signature.ident.clone();
        self.bind(&name, Item::Function(FnId(self.program.functions.len())));
        if item.header.is_none() {
            self.names.refused.insert(text(&name));
        }
        let annotations = item.annotations.clone();
        self.program.functions.push(Function {
            key,
            name,
            params: Vec::new(),
            result: Ty::Error,
            annotations,
            definition: Definition::Broken,
        });
    }

    fn import(&mut self, import: &Import<'_>, description: &Description) {
        match link::import(description, import.alias, &mut self.program) {
            Ok(Some(item)) => return self.bind(import.alias, item),
            Ok(None) => self.program.has_broken_import = true,
            Err(error) => self.errors.push(error),
        }
        self.names.refused.insert(text(import.alias));
    }

    fn resolver(&mut self, this: Option<EnumId>) -> Resolver<'_> {
        Resolver { names: &self.names, program: &self.program, errors: self.errors, this, hole: None }
    }

    fn define_variants(&mut self, id: EnumId, item: &ast::Enum) {
        let mut seen = std::collections::BTreeSet::new();
        for variant in &item.variants {
            if !seen.insert(text(&variant.name)) {
                self.errors.push(twice(&variant.name));
            }
            let field = |(index, field): (usize, &ast::Field)| Field {
                name: field.name.as_ref().map_or_else(|| index.to_string(), text),
                ty: if item.generics.params.is_empty() {
                    self.resolver(Some(id)).resolve(&field.ty, Place::Owned)
                } else {
                    Ty::Error
                },
            };
            let fields = variant.fields.iter().enumerate().map(field).collect();
            self.program.enums[id.0].variants.push(Variant {
                name: variant.name.clone(),
                style: variant.style,
                fields,
            });
        }
    }

    fn use_variants(&mut self, item: &Use) {
        let parent = item.parent.names().pop().unwrap_or_default();
        let of = self
            .names
            .enums
            .get(&parent)
            .copied()
            .filter(|_| item.parent.segments.len() == 1 || variants_of(item).is_some());
        match (of, &item.leaf) {
            _ if item.parent.is_std() || self.names.refused.contains(&parent) => {}
            (Some(of), Leaf::Glob(_)) => {
                for (index, variant) in self.program[of].variants.iter().enumerate() {
                    let meanings = self.names.variants.entry(text(&variant.name)).or_default();
                    meanings.retain(|&other| other.of != of);
                    meanings.push(VariantId { of, index });
                }
            }
            (Some(of), Leaf::Name { name, alias }) => match self.program.variant_named(of, &text(name)) {
                Some(id) => self.names.variants.entry(text(alias)).or_default().push(id),
                None => self.errors.push(Error::plain(name.span(), format!("no variant named `{name}` in `{parent}`"))),
            },
            (None, _) if variants_of(item).is_some() => {
                let help = format!(
                    "if another block declares it, import it too, as in `use path::{{{parent}, {parent}::*}};`"
                );
                self.errors
                    .push(Error::plain(item.parent.at, format!("`{parent}` is not an enum of this block")).help(help));
            }
            (None, Leaf::Glob(star)) => {
                self.errors.push(
                    Error::not_allowed(*star, "importing all of a module")
                        .help("name each enum and function, as in `use path::{Expr, simplify};`"),
                );
            }
            (None, Leaf::Name { .. }) => {}
        }
    }

    fn find_atoms(&mut self) {
        let fields = self.program.enums.iter().flat_map(|item| &item.variants).flat_map(|variant| &variant.fields);
        let signatures =
            self.program.functions.iter().flat_map(|f| f.params.iter().map(|param| &param.ty).chain([&f.result]));
        let mut types: Vec<_> = fields.map(|field| &field.ty).chain(signatures).collect();
        while let Some(ty) = types.pop() {
            if let Ty::Atom(foreign) = ty {
                self.names.atoms.insert(foreign.name.clone());
            }
            types.extend(ty.parts());
        }
    }

    fn define_signatures(&mut self, block: &Block) {
        for (index, item) in block.functions.iter().enumerate() {
            let Some(header) = &item.header else { continue };
            // Arguments go out to a trusted function and its result comes in: the reverse of the others.
            let is_trusted = item.annotations.trusted.is_some();
            let (inside_params, in_result) =
                if is_trusted { (Place::Owned, Place::Borrowed) } else { (Place::Borrowed, Place::Owned) };
            let mut params = Vec::new();
            for (position, param) in header.params.iter().enumerate() {
                let (ty, is_borrowed) = self.resolver(None).param(&param.ty, inside_params);
                let name = match &param.pat.kind {
                    PatKind::Name(name, _) => text(name),
                    _ => format!("argument {}", position + 1),
                };
                params.push(Param { name, ty: self.admitted(ty, &param.ty, is_trusted), is_borrowed });
            }
            let result = header.result.as_ref().map_or_else(Ty::unit, |written| {
                let ty = self.resolver(None).resolve(written, in_result);
                self.admitted(ty, written, is_trusted)
            });
            (self.program.functions[index].params, self.program.functions[index].result) = (params, result);
        }
    }

    fn admitted(&mut self, ty: Ty, written: &ast::Type, is_trusted: bool) -> Ty {
        if !is_trusted || !ty.has_tier() || matches!(written.kind, TypeKind::Error) {
            return ty;
        }
        let what = format!("`{}` in the signature of a trusted function", self.program.show(&ty));
        let error = Error::not_allowed(Range::of(&written.tokens), what)
            .note("terms and sequences have tiers, and the checker cannot follow them through ordinary Rust")
            .help(match ty.contains(&Ty::is_term) {
                true => "keep terms in tiered functions: pass a table of them as `&[(Key, Term)]`, and return one that an error \
                         should show, to print it outside the block",
                false => "pass scalars, flags, atoms or a context; to pass a whole collection, wrap it in a type of your own",
            });
        self.errors.push(error);
        Ty::Error
    }
}
