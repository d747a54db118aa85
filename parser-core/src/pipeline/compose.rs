//! The public face of a chain of stages.

use std::fmt::{self, Debug};
use std::ops::Range;

use regex_nfa::Lexer;
use update_monad::{Consumes, Progress, Yes};

use super::indentation::{Indentation, Indented};
use super::stage::{EachItem, Items, Mapped, Piped, Stage};
use crate::combinator::Marker;
use crate::error::Error;
use crate::input::{Held, Input, TextInput, View};
use crate::parser::{HeapParser, ListParser};
use crate::program::Parses;

/// One or more stages of parsing, from the input `I` to values `O`.
///
/// A stage cuts its input into *items*: each is its longest parse from where the last one ended, and
/// the first of those. The next stage reads them as tokens. Errors and spans in every stage point
/// into the original input. Either parser converts into a pipeline, and so does a
/// [`regex_nfa::Lexer`], whose items are the values of its rules with their text.
///
/// ```
/// use parser_core::Pipeline;
/// use parser_core::prelude::*;
///
/// let words = HeapParser::new(regex::<&str>(r"\w+").token())?;
/// let order = HeapParser::new(just::<[&str]>("go").ignore_then(any()))?;
/// let orders = Pipeline::new(words).pipe(order);
/// assert_eq!(orders.parse("go north"), Ok("north"));
/// assert_eq!(orders.parse("go north\nnow").unwrap_err().line(), 2);
/// # Ok::<(), parser_core::GrammarError>(())
/// ```
pub struct Pipeline<'g, I: Input + ?Sized, O, P = Yes>(Box<dyn Stage<I, O> + 'g>, Marker<P>);

impl<'g, I: Input + ?Sized + 'g, O: 'g, P: Progress> Pipeline<'g, I, O, P> {
    /// A pipeline of one stage: a parser or a lexer.
    pub fn new(stage: impl Into<Self>) -> Self {
        stage.into()
    }

    fn of(stage: impl Stage<I, O> + 'g) -> Self {
        Pipeline(Box::new(stage), Marker::NEW)
    }

    /// Gives the items of this pipeline, which must consume, to `next` as its tokens.
    pub fn pipe<U: 'g, Q: Progress>(
        self,
        next: impl Into<Pipeline<'g, [O], U, Q>>,
    ) -> Pipeline<'g, I, U, Q>
    where
        O: Clone + Debug,
        P: Consumes,
    {
        Pipeline::of(Piped { front: self.0, back: next.into().0 })
    }

    /// Adds to the items those that end lines and that open and close blocks.
    #[must_use]
    pub fn indented(self, indentation: Indentation<O>) -> Self
    where
        I: TextInput,
        O: Clone + Send + Sync,
        P: Consumes,
    {
        Pipeline::of(Indented { stage: self.0, indentation })
    }

    /// Changes the values.
    pub fn map<U: 'g>(self, map: impl Fn(O) -> U + Send + Sync + 'g) -> Pipeline<'g, I, U, P> {
        Pipeline::of(Mapped { stage: self.0, map })
    }

    /// The first parse of all the last stage's tokens.
    ///
    /// # Errors
    ///
    /// The earliest error of any stage.
    pub fn parse<'x>(&self, input: I::Source<'x>) -> Result<O, Error>
    where
        I: 'x,
    {
        let view = View::of(input);
        self.0.first(view).map_err(|error| error.located(view.content))
    }

    /// Every parse of all the last stage's tokens, lazily and in order.
    ///
    /// # Errors
    ///
    /// The earliest error of any stage.
    pub fn parse_all<'a>(&'a self, input: I::Source<'a>) -> Result<Parses<'a, O>, Error> {
        let locate = move |error: Error| error.located(View::<I>::of(input).content);
        let all = self.0.all(Held::of(input)).map_err(locate)?;
        Ok(Parses(Box::new(all.map(move |parse| parse.map_err(locate)))))
    }

    /// The items of the last stage, which must consume, with their spans.
    ///
    /// # Errors
    ///
    /// The earliest error of any stage.
    pub fn items<'x>(&self, input: I::Source<'x>) -> Result<Vec<(O, Range<usize>)>, Error>
    where
        I: 'x,
        P: Consumes,
    {
        let view = View::of(input);
        let Items { values, spans, error } = self.0.items(view);
        let spans = spans.into_iter().map(|span| span.start..span.end.max(span.start));
        error.map_or_else(
            || Ok(values.into_iter().zip(spans).collect()),
            |error| Err(error.located(view.content)),
        )
    }
}

impl<'g, T: Clone + Debug + 'g, O: 'g, P: Progress> Pipeline<'g, [T], O, P> {
    /// Runs a pipeline for tokens `T` on another input, whose items `map` turns into those.
    ///
    /// ```
    /// # use parser_core::{Pipeline, prelude::*};
    /// let ones = Pipeline::new(HeapParser::new(just::<[bool]>(true).many().map(|ones| ones.len()))?);
    /// assert_eq!(ones.map_input::<str>(char::is_ascii_digit).parse("123"), Ok(3));
    /// # Ok::<(), parser_core::GrammarError>(())
    /// ```
    pub fn map_input<J: Input + ?Sized + 'g>(
        self,
        map: impl Fn(&J::Item) -> T + Send + Sync + 'g,
    ) -> Pipeline<'g, J, O, P> {
        Pipeline::of(Piped { front: Box::new(EachItem(map)), back: self.0 })
    }

    /// [`map_input`](Self::map_input) and [`map`](Self::map) at once.
    pub fn dimap<J: Input + ?Sized + 'g, U: 'g>(
        self,
        map_input: impl Fn(&J::Item) -> T + Send + Sync + 'g,
        map: impl Fn(O) -> U + Send + Sync + 'g,
    ) -> Pipeline<'g, J, U, P> {
        self.map_input(map_input).map(map)
    }
}

impl<'g, I: Input + ?Sized + 'g, O: 'g, P: Progress> From<HeapParser<'g, I, O, P>>
    for Pipeline<'g, I, O, P>
{
    fn from(parser: HeapParser<'g, I, O, P>) -> Self {
        Pipeline::of(parser.0)
    }
}

impl<'g, I: Input + ?Sized + 'g, O: 'g, P: Progress> From<ListParser<'g, I, O, P>>
    for Pipeline<'g, I, O, P>
{
    fn from(parser: ListParser<'g, I, O, P>) -> Self {
        Pipeline::of(parser.0)
    }
}

impl<'g, I: TextInput + ?Sized + 'g, T: Clone + Send + Sync + 'g> From<Lexer<T>>
    for Pipeline<'g, I, (T, I::Slice)>
{
    fn from(lexer: Lexer<T>) -> Self {
        Pipeline::of(lexer)
    }
}

impl<I: Input + ?Sized, O, P> Debug for Pipeline<'_, I, O, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Pipeline").finish_non_exhaustive()
    }
}
