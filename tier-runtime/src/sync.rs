//! The primitives and sizes that the store is built from.
//!
//! The model check in `tests/model.rs` compiles the store against its own version of this module.

pub(crate) use crate::eval::drop_atoms;
pub(crate) use std::sync::atomic::{AtomicBool, AtomicU32, AtomicUsize};
pub(crate) use std::sync::{Mutex, MutexGuard};

/// A chunk holds `1 << CHUNK_BITS` entries.
pub(crate) const CHUNK_BITS: u32 = 16;
/// Chunks in a full store, which has one entry for each `u32`.
pub(crate) const CHUNKS: usize = 1 << (32 - CHUNK_BITS);
/// The most variants that an enum may have.
pub(crate) const VARIANTS: u32 = 1 << 12;
/// Independently locked parts of each hash table.
pub(crate) const SHARDS: usize = 64;
/// Node numbers that a thread takes at a time.
pub(crate) const BATCH: usize = 1024;
/// Nodes that may be made between two collections, however few are live.
pub(crate) const MIN_ALLOWANCE: usize = 1 << 21;
