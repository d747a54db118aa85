//! A length, then a grammar that must read just so much, and cannot see further.

use std::sync::Arc;

use update_monad::{No, Yes};

use super::counted::size;
use super::enclosed::Labelled;
use super::item::{EndOfInput, Nothing, Take, nothing};
use super::marker::Marker;
use super::sequence::Around;
use crate::graph::{Sequel, StateId, take};
use crate::typed::{Combinator, Cursor, Description, Judgement, Mode, Out, Subject};

/// `G` up to the end of its part.
type ToEnd<I, G> = Around<Nothing<I>, G, Labelled<EndOfInput<Marker<I>>>, No>;

/// Its first slot has the rule of the body.
#[derive(Clone)]
#[must_use = "a grammar does nothing until a parser is made of it"]
pub struct Confined<N, G>(pub(crate) N, pub(crate) G);

impl<N: Combinator, G: Combinator<Input = N::Input>> Confined<N, G> {
    const BODY: usize = 1 + N::SLOTS;

    fn body(&self) -> ToEnd<N::Input, G> {
        let end = Labelled(EndOfInput(Marker::NEW), crate::error::END_OF_PART.into());
        Around(nothing(), self.1.clone(), end, Marker::NEW)
    }
}

impl<N, G> Combinator for Confined<N, G>
where
    N: Combinator<Output: TryInto<usize>>,
    G: Combinator<Input = N::Input>,
{
    type Input = N::Input;
    type Output = G::Output;
    type Progress = Yes;
    const SLOTS: usize = Self::BODY + G::SLOTS;

    fn describe<'g>(
        &self,
        description: &mut Description<'_, 'g, Self::Input>,
        slot: usize,
        next: StateId,
    ) -> StateId
    where
        Self: 'g,
    {
        description.sequel(slot, |it, exit| self.body().describe(it, slot + Self::BODY, exit));
        description.bind(Arc::new(self.clone()), slot, next, |description, exit| {
            self.0.describe(description, slot + 1, exit)
        })
    }

    #[inline(always)]
    fn fill<M: Mode>(
        &self,
        cursor: &mut Cursor<'_, Self::Input>,
        slot: usize,
        out: &mut Out<M, Self::Output>,
    ) -> Option<()> {
        let length = size(&self.0, cursor, slot + 1)?;
        let Ok(end) = take(&cursor.tape, cursor.at, length) else {
            return cursor.run_out();
        };
        cursor.within(
            end,
            #[inline(always)]
            |cursor| {
                self.1.fill::<M>(cursor, slot + Self::BODY, out)?;
                (cursor.at == end).then_some(())
            },
        )
    }
}

impl<N, G> Subject<N::Input> for Confined<N, G>
where
    N: Combinator<Output: TryInto<usize>>,
    G: Combinator<Input = N::Input>,
{
    fn judge<'g>(
        &self,
        cursor: &mut Cursor<'_, N::Input>,
        slot: usize,
        description: &mut Description<'_, 'g, N::Input>,
    ) -> Option<Judgement>
    where
        Self: 'g,
    {
        let length = size(&self.0, cursor, slot + 1)?;
        let rule = match cursor.site(slot) {
            Some(site) => site.callee,
            None => description.grow(&self.body()),
        };
        let extent = description.grow(&Take(Marker::NEW, length, No));
        Some(Judgement::Continues(Sequel::Within { extent, rule }))
    }

    fn passes_without_value(&self) -> bool {
        false
    }
}
