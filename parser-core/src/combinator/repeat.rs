//! One loop for every repeat, separated list, fold and chain.

use update_monad::Progress;

use super::marker::Marker;
use crate::build::{Combinator, Cursor, Description, Mode};
use crate::error::GrammarErrorKind;
use crate::graph::StateId;
use crate::oracle::{Attempt, Settled};

/// `start`, then from `min` to `max` items with separators between them. Two slots are its own: the
/// choice of a first item, and the choice of another.
#[derive(Clone)]
pub(crate) struct Fold<A, G, S, F, P> {
    pub(crate) start: A,
    pub(crate) item: G,
    pub(crate) separator: S,
    pub(crate) min: usize,
    pub(crate) max: Option<usize>,
    /// Takes the value so far, the separator unless the item is the first, and the item.
    pub(crate) step: F,
    pub(crate) _progress: Marker<P>,
}

impl<A, G, S, F, P> Combinator for Fold<A, G, S, F, P>
where
    A: Combinator<Input = G::Input>,
    G: Combinator,
    S: Combinator<Input = G::Input>,
    F: Fn(A::Output, Option<S::Output>, G::Output) -> A::Output + Clone + Send + Sync,
    P: Progress,
{
    type Input = G::Input;
    type Output = A::Output;
    type Progress = P;
    const SLOTS: usize = 2 + G::SLOTS + S::SLOTS + A::SLOTS;

    fn describe<'g>(
        &self,
        description: &mut Description<'_, 'g, Self::Input>,
        slot: usize,
        next: StateId,
    ) -> StateId
    where
        Self: 'g,
    {
        let entry = match self.max {
            Some(max) if max < self.min => {
                let message =
                    format!("a repeat of at least {} and at most {max} matches nothing", self.min);
                description.builder.refuse(GrammarErrorKind::Repeat, &message)
            }
            Some(0) => next,
            _ => {
                let repeat = description.builder.open_repeat(self.min, self.max, next);
                let item = self.item.describe(description, slot + 2, repeat.after_item);
                let round = match self.max {
                    Some(1) => item,
                    _ => self.separator.describe(description, slot + 2 + G::SLOTS, item),
                };
                description.builder.close_repeat(repeat, slot, item, round)
            }
        };
        self.start.describe(description, slot + 2 + G::SLOTS + S::SLOTS, entry)
    }

    #[inline(always)]
    fn run<M: Mode>(
        &self,
        cursor: &mut Cursor<'_, Self::Input>,
        slot: usize,
    ) -> Option<M::Value<Self::Output>> {
        let mut value = self.start.run::<M>(cursor, slot + 2 + G::SLOTS + S::SLOTS)?;
        let (mut count, max) = (0, self.max.unwrap_or(usize::MAX));
        while count < max {
            let fork = slot + usize::from(count > 0);
            let attempt = if count < self.min { Attempt::sure(0) } else { cursor.begin(fork)? };
            if attempt.branch != 0 {
                return Some(value);
            }
            let round = self.round::<M>(cursor, slot, count == 0);
            if !attempt.is_sure() {
                match cursor.settle(attempt, fork, 2, round.is_some()) {
                    Settled::Stands => {}
                    Settled::Retry(_) => return Some(value),
                    Settled::Fails => return None,
                }
            }
            value = M::zip(value, round?, |value, (separator, item)| {
                (self.step)(value, separator, item)
            });
            count += 1;
        }
        if count < self.min { cursor.give_up() } else { Some(value) }
    }
}

/// A separator, unless the item is the first, and the item.
type Round<S, G> = (Option<<S as Combinator>::Output>, <G as Combinator>::Output);

impl<A, G: Combinator, S: Combinator<Input = G::Input>, F, P> Fold<A, G, S, F, P> {
    #[inline(always)]
    fn round<M: Mode>(
        &self,
        cursor: &mut Cursor<'_, G::Input>,
        slot: usize,
        is_first: bool,
    ) -> Option<M::Value<Round<S, G>>> {
        let separator = match is_first {
            true => M::make(|| None),
            false => M::map(self.separator.run::<M>(cursor, slot + 2 + G::SLOTS)?, Some),
        };
        Some(M::zip(separator, self.item.run::<M>(cursor, slot + 2)?, |separator, item| {
            (separator, item)
        }))
    }
}
