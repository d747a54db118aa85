//! A hash table for keys that are kept elsewhere.

use hashbrown::HashTable;

/// The numbers of some keys. Each has its key's hash beside it, so that growing reads no keys.
#[derive(Default)]
pub(crate) struct HashIndex(HashTable<(u32, u32)>);

impl HashIndex {
    pub(crate) fn with_capacity(keys: usize) -> Self {
        Self(HashTable::with_capacity(keys))
    }

    /// The number with this `hash` that `has_key`. If there is none, `fresh` becomes it.
    #[inline]
    pub(crate) fn find_or(&mut self, fresh: u32, hash: u64, has_key: impl Fn(u32) -> bool) -> u32 {
        // The table looks at both ends of a hash.
        let widen = |hash: u32| u64::from(hash) << 32 | u64::from(hash);
        let hash = hash as u32;
        let is_it = |&(number, known): &(u32, u32)| known == hash && has_key(number);
        self.0.entry(widen(hash), is_it, |entry| widen(entry.1)).or_insert((fresh, hash)).get().0
    }
}
