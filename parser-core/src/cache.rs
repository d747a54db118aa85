//! Keeps the analysis of a grammar whose values borrow, and which so cannot be kept itself.

use std::fmt;

use update_monad::Progress;

use crate::error::{Cause, Error};
use crate::grammar::Grammar;
use crate::input::Input;
use crate::parser::HeapParser;
use crate::program::Plans;

/// Makes parsers without analysing their grammar again. It suits a `static`, and any number of threads.
///
/// A parser whose values borrow is tied to the lifetime of one input, so a function that parses any
/// input must make it for each call. The cache keeps all that is costly, and has no lifetime.
///
/// ```
/// use parser_core::prelude::*;
/// use parser_core::{Error, ParserCache};
///
/// fn setting<'i>() -> impl Grammar<&'i str, (&'i str, &'i str)> {
///     regex("[a-z]+").skip(literal("=")).then(regex(".+"))
/// }
///
/// pub fn parse(text: &str) -> Result<(&str, &str), Error> {
///     static CACHE: ParserCache = ParserCache::new();
///     CACHE.parser(setting())?.parse(text)
/// }
///
/// assert_eq!(parse(&format!("port={}", 80))?, ("port", "80"));
/// # Ok::<(), Error>(())
/// ```
///
/// Each call checks that the grammar has the tokens, labels and structure that were analysed. The
/// first eight different grammars are kept, and any other is analysed for each call. The check cannot
/// see into the test of a [`satisfy`](crate::satisfy) or a [`select`](crate::select), which must pass
/// the same items every time, nor into a closure that finds a token or a comment, which must find the
/// same; if it does not, answers may be wrong. Other closures are free to change.
#[derive(Default)]
pub struct ParserCache(Plans);

impl ParserCache {
    /// An empty cache.
    pub const fn new() -> Self {
        ParserCache(Plans::new())
    }

    /// The parser that [`HeapParser::new`] would make.
    ///
    /// # Errors
    ///
    /// If the grammar is faulty. The kind is [`Grammar`](crate::ErrorKind::Grammar), and
    /// [`inner`](Error::inner) is the [`GrammarError`](crate::GrammarError).
    #[inline]
    pub fn parser<'g, I: Input + ?Sized + 'g, O: 'g, P: Progress>(
        &'g self,
        grammar: impl Grammar<I, O, P> + 'g,
    ) -> Result<HeapParser<'g, I, O, P>, Error> {
        match self.0.program(Box::new(grammar)) {
            Ok(program) => Ok(HeapParser::of(program)),
            Err(fault) => Err(Error::at(Cause::Faulty(fault), 0)),
        }
    }
}

impl fmt::Debug for ParserCache {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ParserCache").finish_non_exhaustive()
    }
}
