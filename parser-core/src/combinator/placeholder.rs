//! A node for which a recovering parse can put a placeholder.

use std::ops::Range;

use crate::graph::StateId;
use crate::typed::{Combinator, Cursor, Description, Mode, Out, Skip};

#[derive(Clone)]
#[must_use = "a grammar does nothing until a parser is made of it"]
pub struct Placeholder<G, F>(pub(crate) G, pub(crate) F);

impl<G, F> Combinator for Placeholder<G, F>
where
    G: Combinator,
    F: Fn(Range<usize>) -> G::Output + Clone + Send + Sync,
{
    type Input = G::Input;
    type Output = G::Output;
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
    fn fill<M: Mode>(
        &self,
        cursor: &mut Cursor<'_, Self::Input>,
        slot: usize,
        out: &mut Out<M, Self::Output>,
    ) -> Option<()> {
        let is_run = !cursor.is_mending() || cursor.enter_marked();
        let filled = if is_run { self.0.fill::<M>(cursor, slot, out) } else { None };
        if cursor.is_mending() { self.leave::<M>(filled, cursor, slot, out) } else { filled }
    }
}

impl<G: Combinator, F: Fn(Range<usize>) -> G::Output> Placeholder<G, F> {
    #[cold]
    #[inline(never)]
    fn leave<M: Mode>(
        &self,
        filled: Option<()>,
        cursor: &mut Cursor<'_, G::Input>,
        slot: usize,
        out: &mut Out<M, G::Output>,
    ) -> Option<()> {
        if let Some(span) =
            cursor.leave_marked(filled, &|cursor| self.0.run::<Skip>(cursor, slot))?
        {
            *out = Some(M::make(|| (self.1)(span)));
        }
        Some(())
    }
}
