//! One loop for every repeat, separated list, fold and chain.

use update_monad::Progress;

use super::item::Make;
use super::map::Map;
use super::marker::Marker;
use super::sequence::Ignored;
use crate::build::{Combinator, Cursor, Description, Mode, Out, put, unhoisted};
use crate::error::GrammarErrorKind;
use crate::graph::StateId;
use crate::oracle::{Attempt, Settled};

/// The least and the most rounds.
pub(crate) trait Bounds: Copy + Send + Sync {
    fn get(self) -> (usize, Option<usize>);
}

impl Bounds for (usize, Option<usize>) {
    #[inline(always)]
    fn get(self) -> Self {
        self
    }
}

/// The usual bounds, which are known when compiling and so cost nothing to check.
#[derive(Clone, Copy)]
pub(crate) struct AtLeast<const MIN: usize>;

impl<const MIN: usize> Bounds for AtLeast<MIN> {
    #[inline(always)]
    fn get(self) -> (usize, Option<usize>) {
        (MIN, None)
    }
}

/// A number of items with separators between them. Two slots are its own: the choice of a
/// first item, and the choice of another.
#[derive(Clone)]
pub(crate) struct Rounds<G, S, B> {
    pub(crate) item: G,
    pub(crate) separator: S,
    pub(crate) bounds: B,
}

impl<G: Combinator, S: Combinator<Input = G::Input>, B: Bounds> Rounds<G, S, B> {
    const SLOTS: usize = 2 + G::SLOTS + S::SLOTS;

    fn describe<'g>(
        &self,
        description: &mut Description<'_, 'g, G::Input>,
        slot: usize,
        next: StateId,
    ) -> StateId
    where
        Self: 'g,
    {
        let (min, max) = self.bounds.get();
        match max {
            Some(max) if max < min => {
                let message =
                    format!("a repeat of at least {} and at most {max} matches nothing", min);
                description.builder.refuse(GrammarErrorKind::Repeat, &message)
            }
            Some(0) => next,
            _ => {
                let repeat = description.builder.open_repeat(min, max, next);
                let item = self.item.describe(description, slot + 2, repeat.after_item);
                let round = match max {
                    Some(1) => item,
                    _ => self.separator.describe(description, slot + 2 + G::SLOTS, item),
                };
                description.builder.close_repeat(repeat, slot, item, round)
            }
        }
    }

    /// Whether there is another round after `done` of them. If so, it fills `item`, and `separator`
    /// unless it is the first.
    #[inline(always)]
    fn next<M: Mode>(
        &self,
        cursor: &mut Cursor<'_, G::Input>,
        slot: usize,
        done: usize,
        separator: &mut Out<M, S::Output>,
        item: &mut Out<M, G::Output>,
    ) -> Option<bool> {
        let (min, max) = self.bounds.get();
        if max == Some(done) {
            return if done < min { cursor.give_up() } else { Some(false) };
        }
        let fork = slot + usize::from(done > 0);
        let attempt = if done < min { Attempt::sure(0) } else { cursor.begin(fork)? };
        if attempt.branch != 0 {
            return Some(false);
        }
        let start = cursor.at;
        let found = (done == 0
            || self.separator.fill::<M>(cursor, slot + 2 + G::SLOTS, separator).is_some())
            && self.item.fill::<M>(cursor, slot + 2, item).is_some();
        if !G::Progress::CONSUMES && found && done > 0 && cursor.at == start {
            cursor.idle()?;
        }
        if !attempt.is_sure() {
            match cursor.settle(attempt, fork, 2, found) {
                Settled::Stands => {}
                Settled::Retry(_) => return Some(false),
                Settled::Fails => return None,
            }
        }
        found.then_some(true)
    }
}

/// `start`, then rounds that each change its value.
#[derive(Clone)]
pub(crate) struct Fold<A, G, S, B, F, P> {
    pub(crate) start: A,
    pub(crate) rounds: Rounds<G, S, B>,
    /// Takes the value so far, the separator unless the item is the first, and the item, each in the
    /// place where it was built.
    pub(crate) step: F,
    pub(crate) _progress: Marker<P>,
}

impl<A, G, S, B: Bounds, F, P> Combinator for Fold<A, G, S, B, F, P>
where
    A: Combinator<Input = G::Input>,
    G: Combinator,
    S: Combinator<Input = G::Input>,
    F: Fn(&mut Option<A::Output>, &mut Option<S::Output>, &mut Option<G::Output>)
        + Clone
        + Send
        + Sync,
    P: Progress,
{
    type Input = G::Input;
    type Output = A::Output;
    type Progress = P;
    const SLOTS: usize = A::SLOTS + Rounds::<G, S, B>::SLOTS;

    fn describe<'g>(
        &self,
        description: &mut Description<'_, 'g, Self::Input>,
        slot: usize,
        next: StateId,
    ) -> StateId
    where
        Self: 'g,
    {
        let next = self.rounds.describe(description, slot + A::SLOTS, next);
        self.start.describe(description, slot, next)
    }

    #[inline(always)]
    fn fill<M: Mode>(
        &self,
        cursor: &mut Cursor<'_, Self::Input>,
        slot: usize,
        out: &mut Out<M, Self::Output>,
    ) -> Option<()> {
        self.start.fill::<M>(cursor, slot, out)?;
        let (mut rounds, mut slot) = (&self.rounds, slot + A::SLOTS);
        for done in 0.. {
            let (mut separator, mut item) = (None, None);
            if !rounds.next::<M>(cursor, slot, done, &mut separator, &mut item)? {
                break;
            }
            M::update(out, &mut separator, &mut item, &self.step);
            (rounds, slot) = unhoisted(rounds, slot);
        }
        Some(())
    }
}

/// Operands and operators, grouped to the left. A lone operand is never moved, which counts where
/// it passes through a chain for each level of precedence.
#[derive(Clone)]
pub(crate) struct Chain<G, S, F>(pub(crate) Rounds<G, S, AtLeast<1>>, pub(crate) F);

impl<G, S, F> Combinator for Chain<G, S, F>
where
    G: Combinator,
    S: Combinator<Input = G::Input>,
    F: Fn(G::Output, S::Output, G::Output) -> G::Output + Clone + Send + Sync,
{
    type Input = G::Input;
    type Output = G::Output;
    type Progress = G::Progress;
    const SLOTS: usize = Rounds::<G, S, AtLeast<1>>::SLOTS;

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
        let (mut rounds, mut slot) = (&self.0, slot);
        for done in 0.. {
            let (mut operator, mut right) = (None, None);
            let operand = if done == 0 { &mut *out } else { &mut right };
            if !rounds.next::<M>(cursor, slot, done, &mut operator, operand)? {
                break;
            } else if done > 0 {
                M::update(out, &mut operator, &mut right, |value, operator, right| {
                    if let (Some(left), Some(operator), Some(right)) =
                        (value.take(), operator.take(), right.take())
                    {
                        put(value, (self.1)(left, operator, right));
                    }
                });
            }
            (rounds, slot) = unhoisted(rounds, slot);
        }
        Some(())
    }
}

pub(crate) fn list<G: Combinator, P: Progress>(
    item: G,
    separator: impl Combinator<Input = G::Input>,
    bounds: impl Bounds,
) -> impl Combinator<Input = G::Input, Output = Vec<G::Output>, Progress = P> {
    let step = |items: &mut Option<Vec<G::Output>>, _: &mut _, item: &mut Option<G::Output>| {
        if let Some(items) = items {
            // With room made first, the item is copied once.
            items.reserve(1);
            if items.len() < items.capacity()
                && let Some(item) = item.take()
            {
                items.push(item);
            }
        }
    };
    let rounds = Rounds { item, separator: Ignored(separator), bounds };
    Fold { start: Make(Marker::NEW, Vec::new), rounds, step, _progress: Marker::NEW }
}

pub(crate) fn chain_right<G: Combinator<Output = O>, S: Combinator<Input = G::Input>, O>(
    item: G,
    separator: S,
    combine: impl Fn(O, S::Output, O) -> O + Clone + Send + Sync,
) -> impl Combinator<Input = G::Input, Output = O, Progress = G::Progress> {
    type Pending<O, U> = (Vec<(O, U)>, Option<O>);
    let step = |pending: &mut Option<Pending<O, S::Output>>,
                operator: &mut Option<S::Output>,
                operand: &mut Option<O>| {
        if let Some((earlier, last)) = pending {
            earlier.extend(std::mem::replace(last, operand.take()).zip(operator.take()));
        }
    };
    let start = Make(Marker::NEW, || (Vec::new(), None));
    let rounds = Rounds { item, separator, bounds: AtLeast::<1> };
    Map(
        Fold { start, rounds, step, _progress: Marker::NEW },
        move |(earlier, last): Pending<O, S::Output>| {
            let last = last.expect("a chain has an operand");
            earlier
                .into_iter()
                .rfold(last, |right, (left, operator)| combine(left, operator, right))
        },
    )
}
