//! Sets of what the next byte may be.

use std::ops::{BitAnd, BitOr, BitOrAssign};

/// The column of a lookahead table for the end of the input. Bytes are columns 0 to 255.
pub(crate) const END: usize = 256;

/// In the starts of a state: its rule can return whatever the next byte is.
pub(super) const THROUGH: usize = 257;

/// In the starts of a state: its rule can return without consuming, if only at the end.
pub(super) const EMPTY: usize = 258;

/// A set of columns, and of the two marks above.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Lookahead([u64; 5]);

impl Lookahead {
    pub(crate) const NONE: Self = Lookahead([0; 5]);
    pub(super) const ASCII: Self = Lookahead([!0, !0, 0, 0, 0]);
    pub(crate) const BYTES: Self = Lookahead([!0, !0, !0, !0, 0]);
    pub(crate) const ANYTHING: Self = Self::BYTES.with(END);
    /// The starts of something that matches nothing, anywhere.
    pub(super) const TRANSPARENT: Self = Self::NONE.with(THROUGH).with(EMPTY);

    pub(crate) const fn with(mut self, column: usize) -> Self {
        self.0[column / 64] |= 1 << (column % 64);
        self
    }

    #[inline]
    pub(crate) fn contains(&self, column: usize) -> bool {
        self.0[column / 64] >> (column % 64) & 1 == 1
    }

    /// The set without the marks.
    pub(super) fn columns(mut self) -> Self {
        self.0[4] &= 1;
        self
    }

    /// The columns of these starts, when `follow` comes after them.
    pub(super) fn followed_by(self, follow: Self) -> Self {
        if self.contains(THROUGH) { self.columns() | follow } else { self.columns() }
    }

    /// The starts of a sequence.
    pub(super) fn then(self, next: Self) -> Self {
        let starts = self.followed_by(next);
        if self.contains(EMPTY) && next.contains(EMPTY) { starts.with(EMPTY) } else { starts }
    }

    pub(super) fn iter(self) -> impl Iterator<Item = usize> {
        self.0.into_iter().enumerate().flat_map(|(index, mut word)| {
            std::iter::from_fn(move || {
                let bit = (word != 0).then(|| word.trailing_zeros() as usize)?;
                word &= word - 1;
                Some(index * 64 + bit)
            })
        })
    }
}

impl FromIterator<u8> for Lookahead {
    fn from_iter<T: IntoIterator<Item = u8>>(bytes: T) -> Self {
        bytes.into_iter().fold(Self::NONE, |set, byte| set.with(byte.into()))
    }
}

impl BitOr for Lookahead {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Lookahead(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }
}

impl BitAnd for Lookahead {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Lookahead(std::array::from_fn(|word| self.0[word] & other.0[word]))
    }
}

impl BitOrAssign for Lookahead {
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}
