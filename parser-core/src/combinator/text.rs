//! Leaves for text and bytes.

use std::sync::{Arc, LazyLock};

use regex_nfa::Scanner;
use update_monad::{No, Progress, Yes};

use super::enclosed::Labelled;
use super::marker::Marker;
use crate::build::{Combinator, Cursor, Description, Mode};
use crate::error::GrammarErrorKind;
use crate::graph::{Literal, Pattern, StateId, Terminal};
use crate::input::{Content, Input, Unit};

#[derive(Clone)]
pub(crate) struct Fixed<In>(pub(crate) In, pub(crate) Literal);

impl<I: Input + ?Sized> Combinator for Fixed<Marker<I>> {
    type Input = I;
    type Output = I::Slice;
    type Progress = Yes;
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
        if self.1.len() == 0 {
            let message = "a literal must not be empty; `empty()` matches nothing";
            return description.builder.refuse(GrammarErrorKind::MayBeEmpty, message);
        }
        description.builder.token(Terminal::Literal(self.1.clone()), next)
    }

    #[inline(always)]
    fn run<M: Mode>(
        &self,
        cursor: &mut Cursor<'_, Self::Input>,
        _: usize,
    ) -> Option<M::Value<Self::Output>> {
        let start = cursor.at;
        cursor.literal(&self.1)?;
        Some(M::make(|| cursor.slice_from(start)))
    }
}

/// The longest match of a regex.
#[derive(Clone)]
pub struct Token<In, P> {
    _input: In,
    _progress: Marker<P>,
    pattern: Compiled,
}

impl<I: Input + ?Sized, P: Progress> Token<Marker<I>, P> {
    pub(crate) fn new(source: &str) -> Self {
        let pattern = compile(source, I::Content::unit(), P::CONSUMES);
        Token { _input: Marker::NEW, _progress: Marker::NEW, pattern }
    }
}

pub(crate) type Space<I> = Labelled<Token<Marker<I>, No>>;

/// Any whitespace, which errors do not mention.
pub(crate) fn hidden_space<I: Input + ?Sized>() -> Space<I> {
    static TEXT: LazyLock<Compiled> = LazyLock::new(|| compile(r"\s*", Unit::Text, false));
    static BYTES: LazyLock<Compiled> = LazyLock::new(|| compile(r"[\t-\r ]*", Unit::Bytes, false));
    let pattern = if I::Content::unit() == Unit::Text { TEXT.clone() } else { BYTES.clone() };
    Labelled(Token { _input: Marker::NEW, _progress: Marker::NEW, pattern }, "".into())
}

type Compiled = Result<Arc<Pattern>, Arc<(GrammarErrorKind, String)>>;

fn compile(source: &str, unit: Unit, consumes: bool) -> Compiled {
    let scanner = if unit == Unit::Text { Scanner::new(source) } else { Scanner::bytes(source) };
    let fault = match scanner.map(|scanner| Pattern::new(source, scanner)) {
        Ok(pattern) if consumes && pattern.may_be_empty() => {
            let hint = "can match nothing, but `regex` must consume; use `regex_or_empty`";
            (GrammarErrorKind::MayBeEmpty, format!("the regex /{source}/ {hint}"))
        }
        Ok(pattern) => return Ok(Arc::new(pattern)),
        Err(error) => {
            (GrammarErrorKind::Pattern, format!("the regex /{source}/ is no token: {error}"))
        }
    };
    Err(Arc::new(fault))
}

impl<I: Input + ?Sized, P: Progress> Combinator for Token<Marker<I>, P> {
    type Input = I;
    type Output = I::Slice;
    type Progress = P;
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
        match &self.pattern {
            Ok(pattern) => description.builder.token(Terminal::Pattern(pattern.clone()), next),
            Err(fault) => description.builder.refuse(fault.0, &fault.1),
        }
    }

    #[inline(always)]
    fn run<M: Mode>(
        &self,
        cursor: &mut Cursor<'_, Self::Input>,
        _: usize,
    ) -> Option<M::Value<Self::Output>> {
        let Ok(pattern) = &self.pattern else {
            return cursor.give_up();
        };
        let start = cursor.at;
        cursor.scan(pattern)?;
        Some(M::make(|| cursor.slice_from(start)))
    }
}
