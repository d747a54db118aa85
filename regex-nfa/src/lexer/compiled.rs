//! The lexer itself.

use std::fmt;
use std::sync::Arc;

use super::tokens::Tokens;
use crate::scan::Machine;

/// Cuts input into tokens, each the longest match of any rule. On a tie the earlier rule wins.
///
/// All rules run as one minimal DFA. Where a longer match fails, the lexer falls back to the last
/// one that succeeded, and still takes time linear in the input.
///
/// ```
/// use regex_nfa::Lexer;
///
/// #[derive(Clone, Copy, Debug, PartialEq)]
/// enum Kind { If, Name, Number }
///
/// let lexer = Lexer::builder()
///     .literal("if", Kind::If)
///     .rule("[a-z]+", Kind::Name)
///     .rule("[0-9]+", Kind::Number)
///     .skip(r"\s+")
///     .build()?;
///
/// let tokens = lexer.tokens("if iffy 42").collect::<Result<Vec<_>, _>>()?;
/// assert_eq!((tokens[0].value, tokens[1].value), (Kind::If, Kind::Name));
/// assert_eq!(tokens[2].span, 8..10);
///
/// let error = lexer.tokens("if ?").find_map(Result::err).unwrap();
/// assert_eq!(error.offset(), 3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Lexer<T> {
    pub(super) machine: Arc<Machine>,
    /// The value of each rule, or `None` if it is skipped.
    pub(super) values: Vec<Option<T>>,
}

impl<T> Lexer<T> {
    /// The tokens of a string or of bytes. They end at the first error.
    #[inline]
    pub fn tokens<'a, I: AsRef<[u8]> + ?Sized>(&'a self, input: &'a I) -> Tokens<'a, T> {
        Tokens::new(&self.machine, &self.values, input.as_ref())
    }

    /// The number of states of the DFA, without the dead one.
    pub fn state_count(&self) -> usize {
        self.machine.state_count()
    }
}

impl<T: fmt::Debug> fmt::Debug for Lexer<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut lexer = f.debug_struct("Lexer");
        lexer.field("rules", &self.values).field("states", &self.state_count());
        lexer.finish_non_exhaustive()
    }
}
