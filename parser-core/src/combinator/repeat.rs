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

/// From `min` to `max` items with separators between them. Two slots are its own: the choice of a
/// first item, and the choice of another.
#[derive(Clone)]
pub(crate) struct Rounds<G, S> {
    pub(crate) item: G,
    pub(crate) separator: S,
    pub(crate) min: usize,
    pub(crate) max: Option<usize>,
}

impl<G: Combinator, S: Combinator<Input = G::Input>> Rounds<G, S> {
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
        match self.max {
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
        if self.max == Some(done) {
            return if done < self.min { cursor.give_up() } else { Some(false) };
        }
        let fork = slot + usize::from(done > 0);
        let attempt = if done < self.min { Attempt::sure(0) } else { cursor.begin(fork)? };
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
pub(crate) struct Fold<A, G, S, F, P> {
    pub(crate) start: A,
    pub(crate) rounds: Rounds<G, S>,
    /// Takes the value so far, the separator unless the item is the first, and the item. The value
    /// is in an `Option` only so that it can be moved out and back.
    pub(crate) step: F,
    pub(crate) _progress: Marker<P>,
}

impl<A, G, S, F, P> Combinator for Fold<A, G, S, F, P>
where
    A: Combinator<Input = G::Input>,
    G: Combinator,
    S: Combinator<Input = G::Input>,
    F: Fn(&mut Option<A::Output>, Option<S::Output>, G::Output) + Clone + Send + Sync,
    P: Progress,
{
    type Input = G::Input;
    type Output = A::Output;
    type Progress = P;
    const SLOTS: usize = A::SLOTS + Rounds::<G, S>::SLOTS;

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
            let separator = separator.map_or_else(|| M::make(|| None), |value| M::map(value, Some));
            let round = M::zip(separator, item?, |separator, item| (separator, item));
            M::update(out, round, |value, (separator, item)| (self.step)(value, separator, item));
            (rounds, slot) = unhoisted(rounds, slot);
        }
        Some(())
    }
}

/// Operands and operators, grouped to the left. A lone operand is never moved, which counts where
/// it passes through a chain for each level of precedence.
#[derive(Clone)]
pub(crate) struct Chain<G, S, F>(pub(crate) Rounds<G, S>, pub(crate) F);

impl<G, S, F> Combinator for Chain<G, S, F>
where
    G: Combinator,
    S: Combinator<Input = G::Input>,
    F: Fn(G::Output, S::Output, G::Output) -> G::Output + Clone + Send + Sync,
{
    type Input = G::Input;
    type Output = G::Output;
    type Progress = G::Progress;
    const SLOTS: usize = Rounds::<G, S>::SLOTS;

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
            } else if let Some(operator) = operator {
                let round = M::zip(operator, right?, |operator, right| (operator, right));
                let value = M::zip(out.take()?, round, |left, (operator, right)| {
                    (self.1)(left, operator, right)
                });
                put(out, value);
            }
            (rounds, slot) = unhoisted(rounds, slot);
        }
        Some(())
    }
}

pub(crate) fn list<G: Combinator, P: Progress>(
    item: G,
    separator: impl Combinator<Input = G::Input>,
    min: usize,
    max: Option<usize>,
) -> impl Combinator<Input = G::Input, Output = Vec<G::Output>, Progress = P> {
    let step = |items: &mut Option<Vec<G::Output>>, _, item| {
        if let Some(items) = items {
            items.push(item);
        }
    };
    let rounds = Rounds { item, separator: Ignored(separator), min, max };
    Fold { start: Make(Marker::NEW, Vec::new), rounds, step, _progress: Marker::NEW }
}

pub(crate) fn chain_right<G: Combinator<Output = O>, S: Combinator<Input = G::Input>, O>(
    item: G,
    separator: S,
    combine: impl Fn(O, S::Output, O) -> O + Clone + Send + Sync,
) -> impl Combinator<Input = G::Input, Output = O, Progress = G::Progress> {
    type Pending<O, U> = (Vec<(O, U)>, Option<O>);
    let step = |pending: &mut Option<Pending<O, S::Output>>, operator, operand| {
        if let Some((earlier, last)) = pending {
            earlier.extend(last.replace(operand).zip(operator));
        }
    };
    let start = Make(Marker::NEW, || (Vec::new(), None));
    let rounds = Rounds { item, separator, min: 1, max: None };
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
