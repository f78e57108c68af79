//! Large zeroed arrays, on huge pages where the kernel offers them. All the `unsafe` code is here.
//!
//! `docs/performance.md` has what this gains over boxed chunks on ordinary pages.

#![allow(unsafe_code)]

use crate::store::{Body, Links};
use once_cell::race::OnceRef;
use std::sync::atomic::AtomicU32;

/// Where untouched memory is known to cost nothing, a chunk spans many huge pages.
const CHUNK_BITS: u32 = if cfg!(all(target_os = "linux", target_pointer_width = "64")) { 21 } else { 16 };
const CHUNK: usize = 1 << CHUNK_BITS;
const HUGE_PAGE: usize = 2 << 20;

/// A type whose default value is all zero bytes.
///
/// # Safety
///
/// All zero bytes must be a valid value.
pub(crate) unsafe trait Zeroed: Sync + 'static {}

// SAFETY: these consist of `AtomicU32`s, which have the representation of `u32`.
unsafe impl Zeroed for AtomicU32 {}
// SAFETY: as above.
unsafe impl Zeroed for Body {}
// SAFETY: as above.
unsafe impl Zeroed for Links {}

/// An array with an entry for every `u32`. Entries never move, so reading them takes no lock.
pub(crate) struct Chunks<T: 'static> {
    chunks: [OnceRef<'static, [T; CHUNK]>; 1 << (32 - CHUNK_BITS)],
    /// Prepares the first chunk.
    start: fn(&[T]),
}

impl<T: Zeroed> Chunks<T> {
    pub(crate) const fn new(start: fn(&[T])) -> Self {
        Self { chunks: [const { OnceRef::new() }; 1 << (32 - CHUNK_BITS)], start }
    }

    #[inline(always)]
    pub(crate) fn at(&self, index: u32) -> &T {
        let chunk = match self.chunks[(index >> CHUNK_BITS) as usize].get() {
            Some(chunk) => chunk,
            None => self.allocate(index >> CHUNK_BITS),
        };
        &chunk[index as usize % CHUNK]
    }

    /// Of two threads that race here, one leaves a chunk unused.
    #[cold]
    #[inline(never)]
    fn allocate(&self, index: u32) -> &[T; CHUNK] {
        self.chunks[index as usize].get_or_init(|| {
            let layout = std::alloc::Layout::new::<[T; CHUNK]>();
            let start = zeroed(layout);
            if start.is_null() {
                std::alloc::handle_alloc_error(layout);
            }
            // A small program should not pay for a huge page.
            let small = if index == 0 { HUGE_PAGE.min(layout.size()) } else { 0 };
            prefer_huge_pages(start.wrapping_add(small), layout.size() - small);
            // SAFETY: the memory has this layout and is never freed, and zeroes are a valid `T`.
            let chunk = unsafe { &*start.cast::<[T; CHUNK]>() };
            if index == 0 {
                (self.start)(chunk);
            }
            chunk
        })
    }
}

#[cfg(target_os = "linux")]
fn zeroed(layout: std::alloc::Layout) -> *mut u8 {
    let (access, kind) = (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_PRIVATE | libc::MAP_ANONYMOUS);
    // SAFETY: a new anonymous mapping overlaps nothing.
    let start = unsafe { libc::mmap(std::ptr::null_mut(), layout.size() + HUGE_PAGE, access, kind, -1, 0) };
    if start == libc::MAP_FAILED {
        return std::ptr::null_mut();
    }
    start.cast::<u8>().map_addr(|address| address.next_multiple_of(HUGE_PAGE))
}

#[cfg(not(target_os = "linux"))]
fn zeroed(layout: std::alloc::Layout) -> *mut u8 {
    // SAFETY: a chunk is not empty.
    unsafe { std::alloc::alloc_zeroed(layout) }
}

/// Makes room in a vector that is read at random, with huge pages once it is large.
pub(crate) fn reserve<T>(vector: &mut Vec<T>, additional: usize) {
    if vector.capacity() - vector.len() >= additional {
        return;
    }
    let size = size_of::<T>();
    if vector.len() * size < HUGE_PAGE / 8 {
        return vector.reserve(additional);
    }
    let mut larger = Vec::<T>::with_capacity((4 * vector.len()).max(8 * HUGE_PAGE / size) + additional);
    prefer_huge_pages(larger.as_mut_ptr().cast(), larger.capacity() * size);
    larger.append(vector);
    *vector = larger;
}

#[cfg_attr(not(target_os = "linux"), allow(unused_variables))]
fn prefer_huge_pages(start: *mut u8, len: usize) {
    #[cfg(target_os = "linux")]
    {
        let skipped = start.addr().next_multiple_of(HUGE_PAGE) - start.addr();
        let whole = len.saturating_sub(skipped) / HUGE_PAGE * HUGE_PAGE;
        // SAFETY: this advice changes neither the contents of memory nor the access to it. It may be refused.
        unsafe { libc::madvise(start.wrapping_add(skipped).cast(), whole, libc::MADV_HUGEPAGE) };
    }
}
