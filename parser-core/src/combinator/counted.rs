//! A count, then so many items.

use std::sync::Arc;

use update_monad::Yes;

use super::list::push;
use crate::error::{Cause, Error};
use crate::graph::{Sequel, StateId};
use crate::typed::{
    Combinator, Cursor, Description, Judgement, Mode, Out, Skip, Subject, put, unhoisted,
};

/// How many bytes are reserved on the word of a count alone.
const TRUSTED: usize = 1024;

/// Its first slot has the rule of the item.
#[derive(Clone)]
#[must_use = "a grammar does nothing until a parser is made of it"]
pub struct Counted<N, G>(pub(crate) N, pub(crate) G);

/// The value of `number` as a count or a length. Any other is refused as a `convert` would.
#[inline(always)]
pub(super) fn size<N: Combinator<Output: TryInto<usize>>>(
    number: &N,
    cursor: &mut Cursor<'_, N::Input>,
    slot: usize,
) -> Option<usize> {
    let (start, checkpoint) = (cursor.at, cursor.checkpoint());
    let size = cursor.steering_subject(number, slot)?.try_into().ok();
    cursor.value_mattered(&checkpoint);
    if size.is_none() {
        let refusal: Box<dyn std::error::Error + Send + Sync> =
            "a count or a length is negative, or too large for this machine".into();
        let span = start..cursor.at;
        cursor.stop(Error::new(Cause::Convert(refusal.into()), span));
    }
    size
}

impl<N: Combinator, G: Combinator<Input = N::Input>> Counted<N, G> {
    const ITEM: usize = 1 + N::SLOTS;

    #[inline(always)]
    fn rounds<M: Mode>(
        &self,
        count: usize,
        cursor: &mut Cursor<'_, N::Input>,
        slot: usize,
        out: &mut Out<M, Vec<G::Output>>,
    ) -> Option<()> {
        put(
            out,
            M::make(|| Vec::with_capacity(count.min(TRUSTED / size_of::<G::Output>().max(1)))),
        );
        let (mut this, mut slot) = (self, slot);
        let mut tally = cursor.start_count();
        for done in 0..count {
            let (start, mut item) = (cursor.at, None);
            if this.1.fill::<M>(cursor, slot + Self::ITEM, &mut item).is_none() {
                return cursor.fail_count(tally, slot, [count, done]);
            }
            tally.last_item = start;
            M::update::<_, (), _>(out, &mut None, &mut item, |items, _, item| {
                push(items, item, || 1)
            });
            (this, slot) = unhoisted(this, slot);
        }
        Some(())
    }

    /// Finds where a count that the input cannot hold goes wrong, without collecting its items.
    #[cold]
    fn fall_short(
        &self,
        count: usize,
        cursor: &mut Cursor<'_, N::Input>,
        slot: usize,
    ) -> Option<()> {
        self.rounds::<Skip>(count, cursor, slot, &mut None).and(None)
    }
}

impl<N, G> Combinator for Counted<N, G>
where
    N: Combinator<Output: TryInto<usize>>,
    G: Combinator<Input = N::Input>,
{
    type Input = N::Input;
    type Output = Vec<G::Output>;
    type Progress = Yes;
    const SLOTS: usize = Self::ITEM + G::SLOTS;

    fn describe<'g>(
        &self,
        description: &mut Description<'_, 'g, Self::Input>,
        slot: usize,
        next: StateId,
    ) -> StateId
    where
        Self: 'g,
    {
        description.sequel(slot, |it, exit| self.1.describe(it, slot + Self::ITEM, exit));
        #[cfg(feature = "tools")]
        {
            let sequels = &mut description.builder.graph.sequels;
            sequels.counted.extend(sequels.waiting.last());
        }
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
        let count = size(&self.0, cursor, slot + 1)?;
        if count > cursor.tape.len - cursor.at {
            return self.fall_short(count, cursor, slot);
        }
        self.rounds::<M>(count, cursor, slot, out)
    }
}

impl<N, G> Subject<N::Input> for Counted<N, G>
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
        let count = size(&self.0, cursor, slot + 1)?;
        let rule = description.sequel_at(cursor, slot, &self.1);
        Some(Judgement::Continues(Sequel::Times { rule, count }))
    }

    fn passes_without_value(&self) -> bool {
        false
    }
}
