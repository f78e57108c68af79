//! Visiting each distinct node of a term once, without recursion.

use super::Stored;
use super::encode::Reader;
use super::schema::{Schema, Shape};
use crate::STORE;
use crate::eval::NodeMemo;
use crate::store::{Id, Record};

/// A node with its type. The number alone would not do: all enums share their fieldless variants.
/// It is valid while a handle above it is.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Subterm {
    pub(crate) schema: &'static Schema,
    pub(crate) id: Id,
}

impl Subterm {
    pub(crate) fn of<T: Stored>(term: &T) -> Self {
        Self { schema: T::schema(), id: term.as_handle().id() }
    }

    /// Visits the terms in its fields from left to right, with repeats.
    pub(crate) fn for_each_child(self, visit: &mut impl FnMut(Self)) {
        let record = STORE.read(self.id);
        let reader = &mut Reader::new(record, 0, record.refs());
        for field in self.schema.variants[usize::from(record.header.variant())].fields {
            terms_in(field, reader, visit);
        }
    }
}

/// Recurses only as deep as the type is nested.
fn terms_in(shape: &Shape, reader: &mut Reader<Record>, visit: &mut impl FnMut(Subterm)) {
    let skip = |shape: &Shape, reader: &mut Reader<Record>| {
        let layout = shape.layout();
        reader.skip(layout.refs, layout.data);
    };
    match *shape {
        Shape::Term(schema) => visit(Subterm { schema: schema(), id: reader.reference() }),
        Shape::Seq(element) if element.layout().refs > 0 => {
            let record = STORE.read(reader.reference());
            let elements = &mut Reader::new(record, 0, record.refs());
            for _ in 0..record.refs() / element.layout().refs {
                terms_in(element, elements, visit);
            }
        }
        Shape::Tuple(parts @ [_, ..]) => parts.iter().for_each(|part| terms_in(part, reader, visit)),
        Shape::Option(some) if reader.data() == 0 => skip(some, reader),
        Shape::Option(some) => terms_in(some, reader, visit),
        Shape::Result(ok, err) if reader.data() == 0 => {
            skip(ok, reader);
            terms_in(err, reader, visit);
        }
        Shape::Result(ok, err) => {
            terms_in(ok, reader, visit);
            skip(err, reader);
        }
        _ => skip(shape, reader),
    }
}

/// A value for each of some subterms.
pub(crate) struct SubtermMap<V>(NodeMemo<&'static Schema, V>);

impl<V: Copy> SubtermMap<V> {
    pub(crate) fn new() -> Self {
        Self(NodeMemo::default())
    }

    pub(crate) fn get(&self, subterm: Subterm) -> Option<V> {
        self.0.get_by_id(subterm.id, subterm.schema)
    }

    /// The subterm must not have a value yet.
    pub(crate) fn insert(&mut self, subterm: Subterm, value: V) {
        self.0.insert_by_id(subterm.id, subterm.schema, value);
    }
}

/// Each distinct subterm once, in the order in which a left-to-right walk finishes them.
pub(crate) struct ChildrenFirst {
    stack: Vec<(Subterm, Visit)>,
    seen: SubtermMap<()>,
}

enum Visit {
    Enter,
    Leave,
}

pub(crate) fn children_first(root: Subterm) -> ChildrenFirst {
    ChildrenFirst { stack: vec![(root, Visit::Enter)], seen: SubtermMap::new() }
}

impl Iterator for ChildrenFirst {
    type Item = Subterm;

    fn next(&mut self) -> Option<Subterm> {
        loop {
            match self.stack.pop()? {
                (subterm, Visit::Leave) => return Some(subterm),
                (subterm, Visit::Enter) if self.seen.get(subterm).is_some() => {}
                (subterm, Visit::Enter) => {
                    self.seen.insert(subterm, ());
                    self.stack.push((subterm, Visit::Leave));
                    let first = self.stack.len();
                    subterm.for_each_child(&mut |child| self.stack.push((child, Visit::Enter)));
                    self.stack[first..].reverse();
                }
            }
        }
    }
}

/// The root's value, where a node's is `start` with each child's value added in.
pub(crate) fn fold<V: Copy>(root: Subterm, start: V, add: impl Fn(V, V) -> V) -> V {
    let mut values = SubtermMap::new();
    let mut value = start;
    for subterm in children_first(root) {
        value = start;
        subterm.for_each_child(&mut |child| value = add(value, values.get(child).expect("children come first")));
        values.insert(subterm, value);
    }
    value
}
