//! The names under which a table lists its variants, so that their order in the source is free to change.

use crate::format::error::{excerpt, unknown_variant};
use crate::term::schema::{Schema, Shape, VariantSchema};
use foldhash::HashSet;

/// A variant of some enum.
#[derive(Clone, Copy)]
pub(super) struct Kind {
    /// A `Shape::Term` of the schema.
    pub(super) shape: &'static Shape,
    pub(super) schema: &'static Schema,
    pub(super) index: u16,
}

impl Kind {
    pub(super) fn variant(self) -> &'static VariantSchema {
        &self.schema.variants[usize::from(self.index)]
    }
}

/// The enums that can occur in the terms of one type.
pub(super) struct Enums(Vec<(&'static Shape, &'static Schema)>);

impl Enums {
    pub(super) fn below(root: &'static Shape) -> Self {
        let (mut found, mut seen, mut stack) = (Vec::new(), HashSet::default(), vec![root]);
        while let Some(shape) = stack.pop().map(Shape::opened) {
            match *shape {
                Shape::Term(schema) if seen.insert(schema()) => {
                    found.push((shape, schema()));
                    stack.extend(schema().variants.iter().flat_map(|variant| variant.fields));
                }
                Shape::Seq(inner) | Shape::Option(inner) => stack.push(inner),
                Shape::Tuple(parts) => stack.extend(parts),
                Shape::Result(ok, err) => stack.extend([ok, err]),
                _ => {}
            }
        }
        Self(found)
    }

    /// `Tree::Node(_, _)`, after the module if the enum has a namesake.
    pub(super) fn name(&self, schema: &Schema, variant: &VariantSchema) -> Result<String, String> {
        let mut path = schema.name.to_owned();
        if self.find(&path).is_err() {
            path = format!("{}::{path}", schema.module);
            self.find(&path)?;
        }
        Ok(format!("{path}::{}", outline(variant)))
    }

    pub(super) fn resolve(&self, name: &str) -> Result<Kind, String> {
        let (path, written) = name.rsplit_once("::").ok_or_else(|| format!("{} is no variant", excerpt(name)))?;
        let (shape, schema) = self.find(path)?;
        let (name, known) =
            (written.split(['(', ' ']).next().unwrap_or(written), schema.variants.iter().map(|v| v.name));
        let index = known.clone().position(|known| known == name);
        let index = index.ok_or_else(|| unknown_variant(schema.name, name, known))?;
        let kind = Kind { shape, schema, index: index as u16 };
        match outline(kind.variant()) {
            declared if declared == written => Ok(kind),
            declared => Err(format!("the data has {}, but `{path}` declares `{declared}`", excerpt(written))),
        }
    }

    /// The module counts only between namesakes.
    fn find(&self, path: &str) -> Result<(&'static Shape, &'static Schema), String> {
        let (module, name) = path.rsplit_once("::").unwrap_or(("", path));
        let mut found: Vec<_> = self.0.iter().filter(|(_, schema)| schema.name == name).collect();
        match found.len() {
            0 => return Err(format!("no enum {} occurs in a `{}`", excerpt(name), self.0[0].1.name)),
            1 => {}
            _ => found.retain(|(_, schema)| schema.module == module),
        }
        match found[..] {
            [&one] => Ok(one),
            _ => Err(format!("{} could be any of several enums of that name", excerpt(path))),
        }
    }
}

fn outline(VariantSchema { name, names, fields }: &VariantSchema) -> String {
    match (fields.len(), names) {
        (0, _) => (*name).to_owned(),
        (len, []) => format!("{name}({})", vec!["_"; len].join(", ")),
        _ => format!("{name} {{ {} }}", names.join(", ")),
    }
}
