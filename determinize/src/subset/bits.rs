//! A set of small numbers that sorts them as a side effect.

/// A bit set whose operations cost time in its members, not in its capacity.
#[derive(Clone, Debug)]
pub(super) struct Bits {
    words: Vec<u64>,
    /// The places of the words that are not zero.
    used: Vec<u32>,
}

impl Bits {
    /// An empty set for the numbers below `capacity`.
    pub(super) fn new(capacity: usize) -> Self {
        Self { words: vec![0; capacity.div_ceil(64)], used: Vec::new() }
    }

    /// Adds `number`, and tells whether it is new.
    #[inline]
    pub(super) fn insert(&mut self, number: u32) -> bool {
        let word = &mut self.words[number as usize / 64];
        let before = *word;
        *word |= 1 << (number % 64);
        if before == 0 {
            self.used.push(number / 64);
        }
        *word != before
    }

    /// Moves the members to the end of `sorted`, in ascending order.
    #[inline]
    pub(super) fn drain_into(&mut self, sorted: &mut Vec<u32>) {
        self.used.sort_unstable();
        for place in self.used.drain(..) {
            let mut word = std::mem::take(&mut self.words[place as usize]);
            while word != 0 {
                sorted.push(place * 64 + word.trailing_zeros());
                word &= word - 1;
            }
        }
    }

    pub(super) fn clear(&mut self) {
        for place in self.used.drain(..) {
            self.words[place as usize] = 0;
        }
    }
}
