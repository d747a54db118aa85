//! Leaves that are functions: those of a lexicon, a user's own, and a search for a delimiter.

use std::sync::Arc;

use update_monad::{No, Progress, Yes};

use super::marker::Marker;
use crate::error::GrammarErrorKind;
use crate::graph::{Builder, Function, Gap, Mark, Name, StateId};
use crate::input::Input;
use crate::oracle::Oracle;
use crate::typed::{Combinator, Cursor, Description, Mode};

/// Why a leaf could not be made. Making a parser reports it.
pub(crate) type Fault = Arc<(GrammarErrorKind, String)>;

/// A terminal with its own way to run.
pub(crate) trait Lexical: Clone + Send + Sync {
    type Progress: Progress;

    fn describe(&self, builder: &mut Builder<'_>, next: StateId) -> StateId;

    /// Consumes it, and tells where its value ends.
    fn consume(&self, oracle: &mut Oracle<'_>) -> Option<usize>;
}

impl Lexical for Mark {
    type Progress = Yes;

    #[inline]
    fn describe(&self, builder: &mut Builder<'_>, next: StateId) -> StateId {
        builder.function(&self.vocabulary, self.digest(), || Arc::new(self.clone()), next)
    }

    #[inline(always)]
    fn consume(&self, oracle: &mut Oracle<'_>) -> Option<usize> {
        let end = oracle.at + self.text.len();
        oracle.mark(self).map(|()| end)
    }
}

impl Lexical for Name {
    type Progress = Yes;

    #[inline]
    fn describe(&self, builder: &mut Builder<'_>, next: StateId) -> StateId {
        builder.function(&self.0, self.digest(), || Arc::new(self.clone()), next)
    }

    #[inline(always)]
    fn consume(&self, oracle: &mut Oracle<'_>) -> Option<usize> {
        oracle.name(self).map(|()| oracle.name_end())
    }
}

impl Lexical for Gap {
    type Progress = No;

    #[inline]
    fn describe(&self, builder: &mut Builder<'_>, next: StateId) -> StateId {
        builder.function(&self.0, self.digest(), || Arc::new(self.clone()), next)
    }

    #[inline(always)]
    fn consume(&self, oracle: &mut Oracle<'_>) -> Option<usize> {
        oracle.blanks(&self.0);
        Some(oracle.at)
    }
}

/// Any function, with the progress `P`.
pub(crate) struct Called<F, P>(pub(crate) Arc<F>, pub(crate) Marker<P>);

impl<F, P> Clone for Called<F, P> {
    fn clone(&self) -> Self {
        Called(self.0.clone(), self.1)
    }
}

impl<F: Function + 'static, P: Progress> Lexical for Called<F, P> {
    type Progress = P;

    fn describe(&self, builder: &mut Builder<'_>, next: StateId) -> StateId {
        builder.function(&self.0, self.0.digest(), || self.0.clone(), next)
    }

    #[inline]
    fn consume(&self, oracle: &mut Oracle<'_>) -> Option<usize> {
        oracle.lexed(self.0.lex(oracle.rest())).map(|()| oracle.at)
    }
}

#[derive(Clone)]
pub(crate) struct Lexeme<In, L>(pub(crate) In, pub(crate) Result<L, Fault>);

impl<I: Input + ?Sized, L: Lexical> Combinator for Lexeme<Marker<I>, L> {
    type Input = I;
    type Output = I::Slice;
    type Progress = L::Progress;
    const SLOTS: usize = 0;

    fn describe<'g>(
        &self,
        description: &mut Description<'_, 'g, Self::Input>,
        _: usize,
        next: StateId,
    ) -> StateId
    where
        Self: 'g,
    {
        match &self.1 {
            Ok(leaf) => leaf.describe(&mut description.builder, next),
            Err(fault) => description.builder.refuse(fault.0, &fault.1),
        }
    }

    #[inline(always)]
    fn run<M: Mode>(
        &self,
        cursor: &mut Cursor<'_, Self::Input>,
        _: usize,
    ) -> Option<M::Value<Self::Output>> {
        let Ok(leaf) = &self.1 else {
            return cursor.give_up();
        };
        let start = cursor.at;
        let end = leaf.consume(cursor)?;
        Some(M::make(|| cursor.slice(start..end)))
    }
}
