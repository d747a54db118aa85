//! How much room a list starts with. Records of one kind, rows and coordinates come in runs of one
//! length, and then each is allocated once, with nothing to spare.

/// Lists share a guess if their slots are a multiple of this apart.
const SITES: usize = 16;

/// The room of a list that nothing is known of, and the most that is guessed.
const USUAL: u8 = 4;
const MOST: usize = 32;

/// How many lists in a row must have one length. A wrong guess costs an allocation.
const STREAK: u8 = 8;

#[derive(Clone, Copy)]
struct Recent {
    length: u8,
    streak: u8,
}

pub(crate) struct Lengths([Recent; SITES]);

impl Lengths {
    pub(super) const NEW: Self = Lengths([Recent { length: 0, streak: 0 }; SITES]);

    #[inline(always)]
    pub(crate) fn expected(&self, slot: usize) -> usize {
        let Recent { length, streak } = self.0[slot % SITES];
        (if streak >= STREAK { length } else { USUAL }).into()
    }

    #[inline(always)]
    pub(crate) fn note(&mut self, slot: usize, length: usize) {
        let (recent, length) = (&mut self.0[slot % SITES], length.min(MOST) as u8);
        let streak = recent.streak.saturating_add(1) * u8::from(length == recent.length);
        *recent = Recent { length, streak };
    }
}
