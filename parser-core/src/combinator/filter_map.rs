//! A map that can rule a parse out: a map, a filter, and the value taken out of its `Option`.

use super::action::Call;
use super::map::Map;
use super::subject::Filter;
use crate::graph::StateId;
use crate::typed::{Combinator, Cursor, Description, Keep, Mode};

pub(crate) type FilterMap<G, F, U> = Unwrapped<Filter<Map<G, Call<F>>, fn(&Option<U>) -> bool>>;

/// A grammar whose value is always `Some`, unless its closure gives two answers.
#[derive(Clone)]
#[must_use = "a grammar does nothing until a parser is made of it"]
pub struct Unwrapped<G>(pub(crate) G);

impl<U, G: Combinator<Output = Option<U>>> Combinator for Unwrapped<G> {
    type Input = G::Input;
    type Output = U;
    type Progress = G::Progress;
    const SLOTS: usize = G::SLOTS;

    fn describe<'g>(
        &self,
        description: &mut Description<'_, 'g, Self::Input>,
        slot: usize,
        next: StateId,
    ) -> StateId
    where
        Self: 'g,
    {
        self.0.describe(description, slot, next)
    }

    #[inline(always)]
    fn run<M: Mode>(
        &self,
        cursor: &mut Cursor<'_, Self::Input>,
        slot: usize,
    ) -> Option<M::Value<U>> {
        if !M::KEEPS && cursor.is_passing() {
            return cursor.pass_over::<M, _, _>(&self.0, slot);
        }
        self.0.run::<Keep>(cursor, slot)?.map(|value| M::make(|| value))
    }
}
