//! A run of a lexer over one input.

use std::fmt;
use std::iter::FusedIterator;
use std::ops::Range;

use super::dead_ends::{DeadEnds, finish};
use super::error::LexError;
use crate::scan::{Dash, Machine, REJECT};

/// One match of a rule.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Token<T> {
    /// The value of the rule.
    pub value: T,
    /// The bytes of the input that it matched.
    pub span: Range<usize>,
}

/// The iterator of [`Lexer::tokens`](crate::Lexer::tokens).
#[derive(Clone)]
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Tokens<'a, T> {
    machine: &'a Machine,
    values: &'a [Option<T>],
    input: &'a [u8],
    at: usize,
    dead_ends: Option<Box<DeadEnds>>,
}

impl<'a, T> Tokens<'a, T> {
    #[inline]
    pub(super) fn new(machine: &'a Machine, values: &'a [Option<T>], input: &'a [u8]) -> Self {
        Tokens { machine, values, input, at: 0, dead_ends: None }
    }
}

impl<T: Clone> Iterator for Tokens<'_, T> {
    type Item = Result<Token<T>, LexError>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        while self.at < self.input.len() {
            let start = self.at;
            let dash = match self.dead_ends {
                None => self.machine.dash(0, self.input, start),
                Some(_) => Dash::Unsure { state: 0, at: start },
            };
            let rule;
            (rule, self.at) = match dash {
                Dash::Token { rule, end } => (rule, end),
                Dash::Failed { .. } => (REJECT, start),
                Dash::Unsure { state, at } => {
                    let found;
                    (found, self.dead_ends) =
                        finish(self.machine, self.input, start, (state, at), self.dead_ends.take());
                    (found.rule, found.end)
                }
            };
            let Some(value) = self.values.get(rule as usize) else {
                self.at = self.input.len();
                return Some(Err(LexError::new(self.input, start)));
            };
            if let Some(value) = value {
                return Some(Ok(Token { value: value.clone(), span: start..self.at }));
            }
        }
        None
    }
}

impl<T: Clone> FusedIterator for Tokens<'_, T> {}

impl<T> fmt::Debug for Tokens<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tokens").field("offset", &self.at).finish_non_exhaustive()
    }
}
