//! Combinators whose success depends on a value.

use std::sync::Arc;

use update_monad::Progress;

use super::marker::Marker;
use crate::graph::{BLIND, RuleKind, Sequel, StateId};
use crate::typed::{Combinator, Cursor, Description, Judgement, Mode, Subject};

#[derive(Clone)]
#[must_use = "a grammar does nothing until a parser is made of it"]
pub struct Filter<G, F>(pub(crate) G, pub(crate) F);

impl<G: Combinator, F: Fn(&G::Output) -> bool + Clone + Send + Sync> Combinator for Filter<G, F> {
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
        let kind = RuleKind::Filter { subject: description.subject(Arc::new(self.clone()), slot) };
        description
            .enclose(kind, None, next, |description, exit| self.0.describe(description, slot, exit))
    }

    #[inline(always)]
    fn run<M: Mode>(
        &self,
        cursor: &mut Cursor<'_, Self::Input>,
        slot: usize,
    ) -> Option<M::Value<Self::Output>> {
        if !M::KEEPS && cursor.is_passing() {
            return cursor.pass_over::<M, _, _>(&self.0, slot);
        }
        let checkpoint = cursor.checkpoint();
        let value = cursor.subject(&self.0, slot)?;
        if !cursor.is_scripted() && !(self.1)(&value) {
            cursor.value_mattered(&checkpoint);
            return None;
        }
        Some(M::make(|| value))
    }
}

impl<G: Combinator, F: Fn(&G::Output) -> bool + Send + Sync> Subject<G::Input> for Filter<G, F> {
    fn judge<'g>(
        &self,
        cursor: &mut Cursor<'_, G::Input>,
        slot: usize,
        _: &mut Description<'_, 'g, G::Input>,
    ) -> Option<Judgement>
    where
        Self: 'g,
    {
        Some(Judgement::Passes((self.1)(&cursor.subject(&self.0, slot)?)))
    }

    fn passes_without_value(&self) -> bool {
        true
    }
}

#[derive(Clone)]
#[must_use = "a grammar does nothing until a parser is made of it"]
pub struct Bind<G, F, B>(pub(crate) G, pub(crate) F, pub(crate) Marker<B>);

impl<G, F, B> Combinator for Bind<G, F, B>
where
    G: Combinator,
    F: Fn(G::Output) -> B + Clone + Send + Sync,
    B: Combinator<Input = G::Input>,
{
    type Input = G::Input;
    type Output = B::Output;
    type Progress = <G::Progress as Progress>::Or<B::Progress>;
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
        let subject = description.subject(Arc::new(self.clone()), slot);
        let kind = RuleKind::Bind { subject, consumes: B::Progress::CONSUMES };
        description
            .enclose(kind, None, next, |description, exit| self.0.describe(description, slot, exit))
    }

    #[inline(always)]
    fn run<M: Mode>(
        &self,
        cursor: &mut Cursor<'_, Self::Input>,
        slot: usize,
    ) -> Option<M::Value<Self::Output>> {
        let checkpoint = cursor.checkpoint();
        let value = cursor.steering_subject(&self.0, slot)?;
        cursor.value_mattered(&checkpoint);
        cursor.enter_continuation()?;
        (self.1)(value).run::<M>(cursor, BLIND)
    }
}

impl<G, F, B> Subject<G::Input> for Bind<G, F, B>
where
    G: Combinator,
    F: Fn(G::Output) -> B + Send + Sync,
    B: Combinator<Input = G::Input>,
{
    fn judge<'g>(
        &self,
        cursor: &mut Cursor<'_, G::Input>,
        slot: usize,
        description: &mut Description<'_, 'g, G::Input>,
    ) -> Option<Judgement>
    where
        Self: 'g,
    {
        let rest = (self.1)(cursor.subject(&self.0, slot)?);
        Some(Judgement::Continues(Sequel::Once(description.grow(&rest))))
    }

    fn passes_without_value(&self) -> bool {
        false
    }
}
