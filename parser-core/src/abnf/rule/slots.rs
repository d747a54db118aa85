//! What describing and running must agree on.

use crate::abnf::linked::ExpressionId;
use crate::input::Content;

/// A repeat has two forks.
pub(super) const PER_EXPRESSION: usize = 2;

/// All the rules share one block, since each is described once.
#[inline]
pub(super) fn slot(block: usize, id: ExpressionId) -> usize {
    block + PER_EXPRESSION * id
}

/// The number that ABNF has for a character or a byte.
#[inline]
pub(super) fn value<C: Content + ?Sized>(item: &C::Item) -> Option<u32> {
    let character = castaway::cast!(item, &char).map(|&character| u32::from(character));
    character.or_else(|_| castaway::cast!(item, &u8).map(|&byte| u32::from(byte))).ok()
}
