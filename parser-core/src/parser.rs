//! The two parsers, and the trait that they share.

use std::fmt;
use std::io::Read;

use update_monad::{Consumed, Consumes, Progress, Yes};

use crate::combinator::Marker;
use crate::count::Count;
use crate::error::{Cause, Completion, Error, GrammarError};
use crate::grammar::Grammar;
use crate::graph::Goal;
use crate::input::{Held, Input, StreamInput, View};
use crate::limits::Limits;
use crate::program::{Cost, Engine, Lister, Parses, Prefixes, Profile, Program, Recovered};
use crate::stream::{Reader, Stream};

/// Runs a grammar. [`HeapParser`] and [`ListParser`] give the same answers, in the same order but
/// for [`prefixes`](Self::prefixes).
///
/// The parameters are those of the [`Grammar`], and `'g` is how long that lives. The trait is sealed,
/// and can be used as `dyn Parser`.
pub trait Parser<'g, I: Input + ?Sized + 'g, O: 'g, P: Progress = Yes>: Send + Sync {
    #[doc(hidden)]
    fn program(&self) -> &Program<'g, I, O>;

    /// The first parse of all of `input`.
    ///
    /// # Errors
    ///
    /// If there is none, a `convert` in it fails, or a limit is passed.
    #[inline]
    fn parse<'x>(&self, input: I::Source<'x>) -> Result<O, Error>
    where
        I: 'x,
    {
        let view = View::of(input);
        self.program().first(view, |error| error.located(view.content))
    }

    /// The longest prefix of `input` that has a parse: its length, and the first of its parses. No
    /// more is read than it takes to rule out a longer one.
    ///
    /// ```
    /// # use parser_core::prelude::*;
    /// use parser_core::Consumed;
    ///
    /// let parser = HeapParser::new(regex::<&str>("[0-9]+").sep_by1(literal(".")))?;
    /// assert_eq!(parser.parse_prefix("1.20.x")?, (Consumed(4), vec!["1", "20"]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If there is none, a `convert` in it fails, or a limit is passed.
    #[inline]
    fn parse_prefix<'x>(&self, input: I::Source<'x>) -> Result<(Consumed, O), Error>
    where
        I: 'x,
    {
        let found = answer(input, |view| self.program().prefix(view, false))?;
        let (length, value) = found.ok_or_else(|| Error::at(Cause::Inconsistent, 0))?;
        Ok((Consumed(length), value))
    }

    /// The same for an input that may go on, such as a buffer that is being filled. It is `None` for
    /// as long as more input could change the answer.
    ///
    /// ```
    /// # use parser_core::prelude::*;
    /// use parser_core::Consumed;
    ///
    /// let parser = HeapParser::new(regex::<&str>("[0-9]+"))?;
    /// assert_eq!(parser.parse_partial("12")?, None);
    /// assert_eq!(parser.parse_partial("123 ")?, Some((Consumed(3), "123")));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`parse_prefix`](Self::parse_prefix), once no more input could change that.
    #[inline]
    fn parse_partial<'x>(&self, input: I::Source<'x>) -> Result<Option<(Consumed, O)>, Error>
    where
        I: 'x,
    {
        let found = answer(input, |view| self.program().prefix(view, true))?;
        Ok(found.map(|(length, value)| (Consumed(length), value)))
    }

    /// Every error in `input`, each with the cheapest edits that let the parse go on, and a value all
    /// the same. On valid input it does what [`parse`](Self::parse) does.
    ///
    /// ```
    /// # use parser_core::prelude::*;
    /// let number = regex::<&str>("[0-9]+").token().map(Some).placeholder(|_| None);
    /// let pair = (number.clone().skip(symbol(":")), number).skip(symbol(";"));
    /// let recovered = HeapParser::new(pair.many())?.recover("1:2 3:4; 5:6; 7:; 8:9;");
    ///
    /// let repairs = recovered.errors.iter().filter_map(|error| error.repair());
    /// assert!(repairs.map(|it| it.to_string()).eq(["insert `;`", "insert `0`"]));
    /// assert_eq!(recovered.repaired_text(), Some("1:2; 3:4; 5:6; 7:0; 8:9;"));
    /// assert_eq!(recovered.value.unwrap()[3], (Some("7"), None));
    /// # Ok::<(), parser_core::GrammarError>(())
    /// ```
    #[inline]
    fn recover<'x>(&self, input: I::Source<'x>) -> Recovered<'x, O>
    where
        I: 'x,
    {
        let view = View::of(input);
        self.program().recover(view, &|error| error.located(view.content))
    }

    /// Every parse of all of `input`, lazily and in order. Parses in which a rule contains itself
    /// over the same span are left out.
    ///
    /// ```
    /// # use parser_core::prelude::*;
    /// let parser = HeapParser::new(literal::<&str>("a").or(literal("aa")).many())?;
    /// let all: Result<Vec<_>, _> = parser.parse_all("aa")?.collect();
    /// assert_eq!(all?, [vec!["a", "a"], vec!["aa"]]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If there is none, or a limit is passed.
    fn parse_all<'a>(&'a self, input: I::Source<'a>) -> Result<Parses<'a, O>, Error>
    where
        'g: 'a,
    {
        let mut next = successes(self.program(), input, Goal::Whole)?;
        Ok(Parses(Box::new(std::iter::from_fn(move || next(false)))))
    }

    /// Every success on a prefix of `input`, with how much it consumed. The list gives them in the
    /// order of their decisions. The heap gives the shortest first, and keeps that order among equals.
    ///
    /// # Errors
    ///
    /// If there is none, or a limit is passed.
    fn prefixes<'a>(&'a self, input: I::Source<'a>) -> Result<Prefixes<'a, O>, Error>
    where
        'g: 'a,
    {
        successes(self.program(), input, Goal::Prefixes).map(Prefixes)
    }

    /// The only parse of `input`.
    ///
    /// # Errors
    ///
    /// As for [`parse`](Self::parse). If there are several, the error is
    /// [`Ambiguous`](crate::ErrorKind::Ambiguous), with the smallest [`span`](Error::span) over which
    /// two differ and the [`label`](Error::label) of the rule around it.
    fn parse_unique<'x>(&self, input: I::Source<'x>) -> Result<O, Error>
    where
        I: 'x,
    {
        answer(input, |view| self.program().unique(view))
    }

    /// The number of parses of `input`, which may be 0. The heap counts without listing them.
    ///
    /// # Errors
    ///
    /// If a limit is passed.
    fn count<'x>(&self, input: I::Source<'x>) -> Result<Count, Error>
    where
        I: 'x,
    {
        answer(input, |view| self.program().count(view))
    }

    /// Whether `input` has a parse, without building its value. A failing `convert` does not count.
    ///
    /// # Errors
    ///
    /// If there is none, or a limit is passed.
    fn validate<'x>(&self, input: I::Source<'x>) -> Result<(), Error>
    where
        I: 'x,
    {
        answer(input, |view| self.program().validate(view))
    }

    /// The verdict of [`validate`](Self::validate), without the work of explaining a failure.
    ///
    /// # Errors
    ///
    /// If a limit is passed.
    #[inline]
    fn is_match<'x>(&self, input: I::Source<'x>) -> Result<bool, Error>
    where
        I: 'x,
    {
        answer(input, |view| self.program().is_match(view))
    }

    /// What may come next after `prefix`, and the tokens that it ends in the middle of.
    ///
    /// ```
    /// # use parser_core::prelude::*;
    /// let order = symbol::<&str>("go").then(literal("north").or(literal("south")));
    /// let next = HeapParser::new(order)?.expected_after("go no")?;
    /// assert_eq!((next[0].offset, next[0].expected.to_string()), (3, "`north`".to_owned()));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `prefix` is wrong already, or a limit is passed.
    fn expected_after<'x>(&self, prefix: I::Source<'x>) -> Result<Vec<Completion>, Error>
    where
        I: 'x,
    {
        answer(prefix, |view| self.program().completions(view))
    }

    /// What it takes to find all parses of `input`, without building any.
    ///
    /// # Errors
    ///
    /// If a limit is passed.
    fn measure<'x>(&self, input: I::Source<'x>) -> Result<Cost, Error>
    where
        I: 'x,
    {
        answer(input, |view| self.program().measure(view))
    }

    /// What [`parse`](Self::parse) takes on `input`, and whether it needs the general engine: from
    /// what offset, and because of which rule. No value is built.
    ///
    /// ```
    /// # use parser_core::prelude::*;
    /// let number = literal::<&str>("1").or(literal("1.5")).label("number");
    /// let parser = HeapParser::new((number, literal(".abs").optional(), literal(";")).many())?;
    /// assert_eq!(parser.profile("1.abs;1;")?.handover, None);
    ///
    /// let handover = parser.profile("1.abs;1.5;")?.handover.expect("`1` fits, and then nothing does");
    /// assert_eq!((handover.offset, &*handover.rule), (6, "the rule `number`"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`validate`](Self::validate).
    fn profile<'x>(&self, input: I::Source<'x>) -> Result<Profile, Error>
    where
        I: 'x,
    {
        answer(input, |view| self.program().profile(view))
    }

    /// A stream of this grammar's items, to push chunks into. The grammar must consume.
    fn stream(&self) -> Stream<'_, 'g, I, O>
    where
        I: StreamInput,
        P: Consumes,
    {
        Stream::new(self.program())
    }

    /// The items of a [`stream`](Self::stream) that is fed from `source`, which needs no buffer.
    ///
    /// ```
    /// # use parser_core::prelude::*;
    /// let line = HeapParser::new(regex::<str>("[^\n]*\n").map_slice(str::len))?;
    /// let lengths: Result<Vec<_>, _> = line.read("one\nthree\n".as_bytes()).collect();
    /// assert_eq!(lengths?, [4, 6]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    fn read<R: Read>(&self, source: R) -> Reader<'_, 'g, I, O, R>
    where
        I: StreamInput<Unit = u8>,
        P: Consumes,
        Self: Sized,
    {
        Reader::new(Stream::new(self.program()), source)
    }
}

#[inline]
fn answer<'x, I: Input + ?Sized + 'x, T>(
    input: I::Source<'x>,
    ask: impl FnOnce(View<'x, I>) -> Result<T, Error>,
) -> Result<T, Error> {
    let view = View::of(input);
    ask(view).map_err(|error| error.located(view.content))
}

fn successes<'a, I: Input + ?Sized, O>(
    program: &'a Program<'_, I, O>,
    input: I::Source<'a>,
    goal: Goal,
) -> Result<Lister<'a, O>, Error> {
    let locate = move |error: Error| error.located(View::<I>::of(input).content);
    let mut next = program.successes(Held::of(input), goal).map_err(locate)?;
    Ok(Box::new(move |wants_last| Some(next(wants_last)?.map_err(locate))))
}

/// The parser to use: any grammar, the first parse fast, and all parses in polynomial time.
///
/// It is `Send` and `Sync`, and threads that share it write to nothing in common.
///
/// ```
/// use std::sync::LazyLock;
/// use parser_core::prelude::*;
///
/// static WORDS: LazyLock<HeapParser<str, Vec<String>>> =
///     LazyLock::new(|| HeapParser::new(regex(r"\w+").token().many1()).expect("a sound grammar"));
///
/// assert_eq!(WORDS.parse(&format!("{} b", 1))?, ["1", "b"]);
/// # Ok::<(), parser_core::Error>(())
/// ```
pub struct HeapParser<'g, I: Input + ?Sized, O, P = Yes>(pub(crate) Program<'g, I, O>, Marker<P>);

/// The reference: plain backtracking, exponential on some grammars, and without left recursion.
pub struct ListParser<'g, I: Input + ?Sized, O, P = Yes>(pub(crate) Program<'g, I, O>, Marker<P>);

macro_rules! parser {
    ($name:ident, $engine:expr) => {
        impl<'g, I: Input + ?Sized + 'g, O: 'g, P: Progress> $name<'g, I, O, P> {
            /// Analyses a grammar.
            ///
            /// # Errors
            ///
            /// If the grammar has one of the faults in [`GrammarErrorKind`](crate::GrammarErrorKind).
            pub fn new(grammar: impl Grammar<I, O, P> + 'g) -> Result<Self, GrammarError> {
                Ok($name(Program::new(Box::new(grammar), $engine)?, Marker::NEW))
            }

            /// Replaces the default limits.
            #[must_use]
            pub fn with_limits(mut self, limits: Limits) -> Self {
                self.0.limits = limits;
                self
            }
        }

        impl<'g, I: Input + ?Sized + 'g, O: 'g, P: Progress> Parser<'g, I, O, P>
            for $name<'g, I, O, P>
        {
            #[inline]
            fn program(&self) -> &Program<'g, I, O> {
                &self.0
            }
        }

        impl<I: Input + ?Sized, O, P> fmt::Debug for $name<'_, I, O, P> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_struct(stringify!($name))
                    .field("limits", &self.0.limits)
                    .finish_non_exhaustive()
            }
        }
    };
}

impl<'g, I: Input + ?Sized, O, P> HeapParser<'g, I, O, P> {
    #[inline]
    pub(crate) fn of(program: Program<'g, I, O>) -> Self {
        HeapParser(program, Marker::NEW)
    }
}

parser!(HeapParser, Engine::Heap);
parser!(ListParser, Engine::List);
