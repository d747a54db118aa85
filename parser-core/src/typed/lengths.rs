//! How much room a list starts with. Records of one kind, rows and coordinates come in runs of one
//! length, and then each is allocated once, with nothing to spare.

/// Lists share a guess if their slots are a multiple of this apart.
const SITES: usize = 16;

/// The room of a list that nothing is known of, and the most that is guessed.
const USUAL: u8 = 4;
const MOST: usize = 32;

#[derive(Clone, Copy)]
struct Recent {
    length: u8,
    expected: u8,
}

pub(crate) struct Lengths([Recent; SITES]);

impl Lengths {
    pub(super) const NEW: Self = Lengths([Recent { length: 0, expected: USUAL }; SITES]);

    /// The length of the last two lists at `slot`, if they had the same.
    #[inline(always)]
    pub(crate) fn expected(&self, slot: usize) -> usize {
        self.0[slot % SITES].expected.into()
    }

    #[inline(always)]
    pub(crate) fn note(&mut self, slot: usize, length: usize) {
        let (recent, length) = (&mut self.0[slot % SITES], length.min(MOST) as u8);
        *recent = Recent { length, expected: if length == recent.length { length } else { USUAL } };
    }
}
