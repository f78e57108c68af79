//! A growing array whose entries never move, so that reading it takes no lock.

use crate::sync::{CHUNK_BITS, CHUNKS};
use once_cell::race::OnceBox;

const CHUNK: usize = 1 << CHUNK_BITS;

/// How many entries fit.
pub(super) const CAPACITY: u64 = (CHUNK as u64) * (CHUNKS as u64);

pub(super) struct Chunks<T>([OnceBox<[T; CHUNK]>; CHUNKS]);

/// What an entry holds before its first use.
pub(super) trait Blank {
    fn blank(index: u32) -> Self;
}

impl<T: Blank> Chunks<T> {
    pub(super) const fn new() -> Self {
        Self([const { OnceBox::new() }; CHUNKS])
    }

    #[inline(always)]
    pub(super) fn at(&self, index: u32) -> &T {
        let chunk = match self.0[(index >> CHUNK_BITS) as usize].get() {
            Some(chunk) => chunk,
            None => self.allocate(index >> CHUNK_BITS),
        };
        &chunk[index as usize % CHUNK]
    }

    #[cold]
    #[inline(never)]
    fn allocate(&self, chunk: u32) -> &[T; CHUNK] {
        self.0[chunk as usize].get_or_init(|| {
            let first = chunk << CHUNK_BITS;
            let entries: Box<[T]> = (0..CHUNK as u32).map(|i| T::blank(first + i)).collect();
            entries.try_into().unwrap_or_else(|_| unreachable!())
        })
    }
}
