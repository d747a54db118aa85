//! Alternatives.

use std::sync::Arc;

use update_monad::Progress;

use super::marker::Marker;
use crate::graph::{FAIL, ForkKind, RuleKind, StateId};
use crate::typed::{Combinator, Cursor, Description, Mode, Out};

#[derive(Clone)]
#[must_use = "a grammar does nothing until a parser is made of it"]
pub struct Or<A, B, P>(pub(crate) A, pub(crate) B, pub(crate) Marker<P>);

impl<A, B, P> Combinator for Or<A, B, P>
where
    A: Combinator,
    B: Combinator<Input = A::Input, Output = A::Output>,
    P: Progress,
{
    type Input = A::Input;
    type Output = A::Output;
    type Progress = P;
    const SLOTS: usize = 1 + A::SLOTS + B::SLOTS;
    const BRANCHES: usize = A::BRANCHES + B::BRANCHES;

    fn describe<'g>(
        &self,
        description: &mut Description<'_, 'g, Self::Input>,
        slot: usize,
        next: StateId,
    ) -> StateId
    where
        Self: 'g,
    {
        let mut branches = Vec::with_capacity(Self::BRANCHES);
        self.describe_branches(description, slot, next, &mut branches);
        description.builder.fork(slot, branches, next)
    }

    #[inline(always)]
    fn fill<M: Mode>(
        &self,
        cursor: &mut Cursor<'_, Self::Input>,
        slot: usize,
        out: &mut Out<M, Self::Output>,
    ) -> Option<()> {
        cursor.choose(
            self,
            slot,
            Self::BRANCHES,
            out,
            #[inline(always)]
            |this, cursor, slot, branch, out| this.fill_branch::<M>(branch, cursor, slot, out),
        )
    }

    fn describe_branches<'g>(
        &self,
        description: &mut Description<'_, 'g, Self::Input>,
        slot: usize,
        next: StateId,
        branches: &mut Vec<StateId>,
    ) where
        Self: 'g,
    {
        self.0.describe_branches(description, slot + 1, next, branches);
        self.1.describe_branches(description, slot + 1 + A::SLOTS, next, branches);
    }

    #[inline(always)]
    fn fill_branch<M: Mode>(
        &self,
        branch: usize,
        cursor: &mut Cursor<'_, Self::Input>,
        slot: usize,
        out: &mut Out<M, Self::Output>,
    ) -> Option<()> {
        if branch < A::BRANCHES {
            self.0.fill_branch::<M>(branch, cursor, slot + 1, out)
        } else {
            self.1.fill_branch::<M>(branch - A::BRANCHES, cursor, slot + 1 + A::SLOTS, out)
        }
    }
}

/// Any number of alternatives of one type. Its first slot is the fork, and its second has the block
/// of the alternatives.
#[derive(Clone)]
#[must_use = "a grammar does nothing until a parser is made of it"]
pub struct Choice<G>(pub(crate) Arc<[G]>);

impl<G: Combinator> Combinator for Choice<G> {
    type Input = G::Input;
    type Output = G::Output;
    type Progress = G::Progress;
    const SLOTS: usize = 2;

    fn describe<'g>(
        &self,
        description: &mut Description<'_, 'g, Self::Input>,
        slot: usize,
        next: StateId,
    ) -> StateId
    where
        Self: 'g,
    {
        if self.0.is_empty() {
            return FAIL;
        }
        let block = description.builder.block(slot + 1, self.0.len() * G::SLOTS);
        let branches = (self.0.iter().enumerate())
            .map(|(index, branch)| branch.describe(description, block + index * G::SLOTS, next))
            .collect();
        description.builder.fork(slot, branches, next)
    }

    #[inline(always)]
    fn fill<M: Mode>(
        &self,
        cursor: &mut Cursor<'_, Self::Input>,
        slot: usize,
        out: &mut Out<M, Self::Output>,
    ) -> Option<()> {
        self.0.first()?;
        cursor.choose(self, slot, self.0.len(), out, |this, cursor, slot, index, out| {
            let block = if G::SLOTS == 0 { 0 } else { cursor.block(slot + 1) };
            this.0.get(index)?.fill::<M>(cursor, block + index * G::SLOTS, out)
        })
    }
}

/// The second only if the first has no success.
#[derive(Clone)]
#[must_use = "a grammar does nothing until a parser is made of it"]
pub struct Committed<A, B>(pub(crate) A, pub(crate) B);

impl<A, B> Combinator for Committed<A, B>
where
    A: Combinator,
    B: Combinator<Input = A::Input, Output = A::Output>,
{
    type Input = A::Input;
    type Output = A::Output;
    type Progress = <A::Progress as Progress>::And<B::Progress>;
    const SLOTS: usize = 1 + A::SLOTS + B::SLOTS;

    fn describe<'g>(
        &self,
        description: &mut Description<'_, 'g, Self::Input>,
        slot: usize,
        next: StateId,
    ) -> StateId
    where
        Self: 'g,
    {
        let attempt = description.enclose(RuleKind::Attempt, None, next, |description, exit| {
            self.0.describe(description, slot + 1, exit)
        });
        let fallback = description.enclose(RuleKind::Fallback, None, next, |description, exit| {
            self.1.describe(description, slot + 1 + A::SLOTS, exit)
        });
        description.builder.fork_of_kind(ForkKind::Committed, slot, vec![attempt, fallback], next)
    }

    #[inline(always)]
    fn fill<M: Mode>(
        &self,
        cursor: &mut Cursor<'_, Self::Input>,
        slot: usize,
        out: &mut Out<M, Self::Output>,
    ) -> Option<()> {
        let attempt = cursor.begin(slot)?;
        if attempt.branch == 0 {
            let filled = self.0.fill::<M>(cursor, slot + 1, out);
            if filled.is_some() || attempt.is_sure() || !cursor.abandon(&attempt) {
                return filled;
            }
            *out = None;
            cursor.note_decision(slot, 1)?;
        }
        self.1.fill::<M>(cursor, slot + 1 + A::SLOTS, out)
    }
}
