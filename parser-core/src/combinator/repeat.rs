//! The rounds of every repeat, and the folds and chains that are made of them.

use update_monad::Progress;

use super::action::{Call, GroupRight, Operands, PushOperand, Step};
use super::item::Nothing;
use super::map::Map;
use super::marker::Marker;
use crate::error::GrammarErrorKind;
use crate::graph::StateId;
use crate::typed::{Combinator, Cursor, Description, Mode, Out, put, unhoisted};

/// The least and the most rounds.
pub trait Bounds: Copy + Send + Sync {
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
pub struct AtLeast<const MIN: usize>;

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
    pub(super) const SLOTS: usize = 2 + G::SLOTS + S::SLOTS;

    pub(super) fn describe<'g>(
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
    pub(super) fn next<M: Mode>(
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
        cursor.round(
            slot + usize::from(done > 0),
            done < min,
            #[inline(always)]
            |cursor, is_replay| {
                if is_replay {
                    (*separator, *item) = (None, None);
                }
                let start = cursor.at;
                (done == 0
                    || self.separator.fill::<M>(cursor, slot + 2 + G::SLOTS, separator).is_some())
                    && self.item.fill::<M>(cursor, slot + 2, item).is_some()
                    && (G::Progress::CONSUMES
                        || done == 0
                        || cursor.at > start
                        || cursor.idle().is_some())
            },
        )
    }
}

/// `start`, then rounds that each change its value.
#[derive(Clone)]
#[must_use = "a grammar does nothing until a parser is made of it"]
pub struct Fold<A, G, S, B, F, P> {
    start: A,
    rounds: Rounds<G, S, B>,
    step: F,
    _progress: Marker<P>,
}

impl<A, G, S, B: Bounds, F, P> Combinator for Fold<A, G, S, B, F, P>
where
    A: Combinator<Input = G::Input>,
    G: Combinator,
    S: Combinator<Input = G::Input>,
    F: Step<A::Output, S::Output, G::Output>,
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
            M::update(out, &mut separator, &mut item, |value, separator, item| {
                self.step.step(value, separator, item)
            });
            (rounds, slot) = unhoisted(rounds, slot);
        }
        Some(())
    }
}

/// Operands and operators, grouped to the left. A lone operand is never moved, which counts where
/// it passes through a chain for each level of precedence.
#[derive(Clone)]
#[must_use = "a grammar does nothing until a parser is made of it"]
pub struct Chain<G, S, F>(pub(crate) Rounds<G, S, AtLeast<1>>, pub(crate) F);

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

/// `start`, then any number of `G`s folded in by `F`.
pub(crate) type FoldLeft<I, A, G, F, P> = Fold<A, G, Nothing<I>, AtLeast<0>, Call<F>, P>;

/// Operands `G` and operators `S`, with the outputs `O` and `U`, grouped to the right by `F`.
pub(crate) type ChainRight<I, O, U, G, S, F, P> = Map<
    Fold<Map<Nothing<I>, Marker<Operands<O, U>>>, G, S, AtLeast<1>, PushOperand, P>,
    GroupRight<F>,
>;

impl<A, G, S, B, F, P> Fold<A, G, S, B, F, P> {
    pub(crate) fn new(start: A, item: G, separator: S, bounds: B, step: F) -> Self {
        Fold { start, rounds: Rounds { item, separator, bounds }, step, _progress: Marker::NEW }
    }
}
