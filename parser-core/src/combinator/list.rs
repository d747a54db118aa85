//! Repeats whose items go into a `Vec`.

use update_monad::Progress;

use super::marker::Marker;
use super::repeat::{Bounds, Rounds};
use crate::graph::StateId;
use crate::typed::{Combinator, Cursor, Description, Mode, Out, put, unhoisted};

/// Items in a `Vec`. `O` is the output of `G`, and `I` its input.
#[must_use = "a grammar does nothing until a parser is made of it"]
pub struct List<I: ?Sized, O, G, S, B, P>(Rounds<G, S, B>, Marker<I>, Marker<(O, P)>);

pub(crate) fn list<I: ?Sized, O, G, S, B, P>(
    item: G,
    separator: S,
    bounds: B,
) -> List<I, O, G, S, B, P> {
    List(Rounds { item, separator, bounds }, Marker::NEW, Marker::NEW)
}

impl<I: ?Sized, O, G: Clone, S: Clone, B: Clone, P> Clone for List<I, O, G, S, B, P> {
    fn clone(&self) -> Self {
        List(self.0.clone(), Marker::NEW, Marker::NEW)
    }
}

impl<I: ?Sized, O, G, S, B: Bounds, P: Progress> Combinator for List<I, O, G, S, B, P>
where
    G: Combinator<Output = O>,
    S: Combinator<Input = G::Input, Output = ()>,
{
    type Input = G::Input;
    type Output = Vec<O>;
    type Progress = P;
    const SLOTS: usize = Rounds::<G, S, B>::SLOTS;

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
        put(out, M::make(Vec::new));
        let (mut rounds, mut slot, mut done) = (&self.0, slot, 0);
        loop {
            let mut item = None;
            if !rounds.next::<M>(cursor, slot, done, &mut None, &mut item)? {
                break;
            }
            M::update::<_, (), _>(out, &mut None, &mut item, |items, _, item| {
                push(items, item, || cursor.lengths.expected(slot));
            });
            done += 1;
            (rounds, slot) = unhoisted(rounds, slot);
        }
        if M::KEEPS && done > 0 {
            cursor.lengths.note(slot, done);
        }
        Some(())
    }
}

/// With room made first, the item is copied once.
#[inline(always)]
pub(super) fn push<T>(
    items: &mut Option<Vec<T>>,
    item: &mut Option<T>,
    expected: impl FnOnce() -> usize,
) {
    if let Some(items) = items {
        if items.len() == items.capacity() {
            make_room(items, expected());
        }
        if items.len() < items.capacity()
            && let Some(item) = item.take()
        {
            items.push(item);
        }
    }
}

#[inline(never)]
fn make_room<T>(items: &mut Vec<T>, expected: usize) {
    match items.len() {
        0 if size_of::<T>() <= 1024 => *items = Vec::with_capacity(expected),
        _ => items.reserve(1),
    }
}
