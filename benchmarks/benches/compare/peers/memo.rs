//! Memo tables for functions of one term.

use rustc_hash::{FxBuildHasher, FxHashMap};

pub trait Memo<V> {
    fn get(&self, key: usize) -> Option<&V>;
    fn set(&mut self, key: usize, value: V);
}

/// For keys that are addresses.
pub struct Hashed<V>(FxHashMap<usize, V>);

impl<V> Hashed<V> {
    pub fn with_capacity(nodes: usize) -> Self {
        Self(FxHashMap::with_capacity_and_hasher(nodes, FxBuildHasher))
    }
}

impl<V> Memo<V> for Hashed<V> {
    #[inline]
    fn get(&self, key: usize) -> Option<&V> {
        self.0.get(&key)
    }

    #[inline]
    fn set(&mut self, key: usize, value: V) {
        self.0.insert(key, value);
    }
}

/// For keys that are counted from zero. The bits stay in cache, so a miss reads no value.
pub struct Dense<V> {
    known: Vec<u64>,
    values: Vec<V>,
}

impl<V: Clone + Default> Dense<V> {
    pub fn for_keys_below(limit: usize) -> Self {
        Self { known: vec![0; limit.div_ceil(64)], values: vec![V::default(); limit] }
    }
}

impl<V> Memo<V> for Dense<V> {
    #[inline]
    fn get(&self, key: usize) -> Option<&V> {
        (self.known[key / 64] >> (key % 64) & 1 == 1).then(|| &self.values[key])
    }

    #[inline]
    fn set(&mut self, key: usize, value: V) {
        self.known[key / 64] |= 1 << (key % 64);
        self.values[key] = value;
    }
}
