//! Leaves for text and bytes.

use std::sync::{Arc, LazyLock};

use regex_nfa::{Language, Scanner};
use update_monad::{No, Progress, Yes};

use super::lexeme::Fault;
use super::marker::Marker;
use crate::error::GrammarErrorKind;
use crate::graph::{Literal, Pattern, RuleKind, StateId};
use crate::input::{Content, Input, Unit};
use crate::typed::{Combinator, Cursor, Description, Mode};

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
        description.builder.literal(&self.1, next)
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
pub(crate) struct Token<In, P> {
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

impl<I: Input + ?Sized> Token<Marker<I>, Yes> {
    pub(crate) fn of_language(language: &Language) -> Self {
        let pattern = match Scanner::from_language(language).map(Pattern::unwritten) {
            Ok(pattern) if !pattern.may_be_empty() => Ok(Arc::new(pattern)),
            Ok(_) => Err((GrammarErrorKind::MayBeEmpty, "it has the empty string".to_owned())),
            Err(error) => Err((GrammarErrorKind::Pattern, error.to_string())),
        };
        let fault = |(kind, why)| Arc::new((kind, format!("a language is no token: {why}")));
        Token { _input: Marker::NEW, _progress: Marker::NEW, pattern: pattern.map_err(fault) }
    }
}

/// Any whitespace, which errors do not mention. Every token has one, so it holds nothing that is counted.
#[derive(Clone)]
pub struct Blanks<In>(In, &'static Pattern);

pub(crate) type Space<I> = Blanks<Marker<I>>;

#[inline]
pub(crate) fn hidden_space<I: Input + ?Sized>() -> Space<I> {
    Blanks(Marker::NEW, &blanks(I::Content::unit()).0)
}

/// The pattern of whitespace, and its empty label.
#[inline]
fn blanks(unit: Unit) -> &'static (Arc<Pattern>, Arc<str>) {
    fn hidden(source: &str, unit: Unit) -> (Arc<Pattern>, Arc<str>) {
        (Pattern::compile(source, unit).expect("the pattern is well formed"), "".into())
    }
    static TEXT: LazyLock<(Arc<Pattern>, Arc<str>)> = LazyLock::new(|| hidden(r"\s*", Unit::Text));
    static BYTES: LazyLock<(Arc<Pattern>, Arc<str>)> =
        LazyLock::new(|| hidden(r"[\t-\r ]*", Unit::Bytes));
    if unit == Unit::Text { &TEXT } else { &BYTES }
}

impl<I: Input + ?Sized> Combinator for Space<I> {
    type Input = I;
    type Output = I::Slice;
    type Progress = No;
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
        let (pattern, label) = blanks(I::Content::unit());
        description.enclose_as(RuleKind::Plain, Some(label), next, |description, exit| {
            description.builder.pattern(pattern, exit)
        })
    }

    #[inline(always)]
    fn run<M: Mode>(
        &self,
        cursor: &mut Cursor<'_, Self::Input>,
        _: usize,
    ) -> Option<M::Value<Self::Output>> {
        let start = cursor.at;
        cursor.scan_or_empty(self.1)?;
        Some(M::make(|| cursor.slice_from(start)))
    }
}

type Compiled = Result<Arc<Pattern>, Fault>;

pub(crate) fn compile(source: &str, unit: Unit, consumes: bool) -> Compiled {
    let fault = match Pattern::compile(source, unit) {
        Ok(pattern) if consumes && pattern.may_be_empty() => {
            let hint = "can match nothing, but `regex` must consume; use `regex_or_empty`";
            (GrammarErrorKind::MayBeEmpty, format!("the regex /{source}/ {hint}"))
        }
        Ok(pattern) => return Ok(pattern),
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
            Ok(pattern) => description.builder.pattern(pattern, next),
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
        if P::CONSUMES { cursor.scan(pattern) } else { cursor.scan_or_empty(pattern) }?;
        Some(M::make(|| cursor.slice_from(start)))
    }
}
