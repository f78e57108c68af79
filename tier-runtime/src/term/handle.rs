//! The counted reference inside every term that a user holds.

use super::Value;
use super::schema::Schema;
use crate::STORE;
use crate::store::Id;

/// Keeps a node, and all below it, in the store.
#[derive(PartialEq, Eq, Hash)]
pub struct Handle(Id);

impl Handle {
    /// A variant without fields.
    #[must_use]
    pub const fn leaf(variant: u16) -> Self {
        let id = Id(variant as u32);
        assert!(id.is_leaf());
        Self(id)
    }

    /// Takes over a count that the store has already made.
    #[inline]
    pub(crate) fn counted(id: Id) -> Self {
        Self(id)
    }

    /// A handle to a node that is kept alive in some other way until this returns.
    #[inline]
    pub(crate) fn retain(id: Id) -> Self {
        STORE.retain(id);
        Self(id)
    }

    #[inline]
    pub(crate) fn id(&self) -> Id {
        self.0
    }
}

impl Clone for Handle {
    #[inline]
    fn clone(&self) -> Self {
        STORE.duplicate(self.0);
        Self(self.0)
    }
}

impl Drop for Handle {
    #[inline]
    fn drop(&mut self) {
        STORE.release(self.0);
    }
}

/// The part of `Term` that generated code provides.
pub trait Stored: Sized + 'static {
    /// Tells this enum's nodes from those of others with the same shape.
    #[doc(hidden)]
    const SALT: u32;
    #[doc(hidden)]
    fn schema() -> &'static Schema;
    #[doc(hidden)]
    fn as_handle(&self) -> &Handle;
    #[doc(hidden)]
    fn from_handle(handle: Handle) -> Self;
}

/// The fields of an enum's `K`th variant.
pub trait Variant<const K: u16>: Stored {
    /// A tuple of their values inside a call.
    type Fields: Value;
}
