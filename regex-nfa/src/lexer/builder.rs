//! Collects the rules of a lexer, and checks them.

use std::sync::Arc;

use super::compiled::Lexer;
use crate::error::{Error, ErrorKind};
use crate::limits::Limits;
use crate::scan::{Machine, Rules};
use crate::syntax::Mode;

/// The rules of a [`Lexer`], in order of priority.
#[derive(Clone, Debug)]
#[must_use]
pub struct LexerBuilder<T> {
    rules: Vec<(String, Option<T>)>,
    mode: Mode,
    limits: Limits,
}

impl<T> Lexer<T> {
    /// Starts a lexer that has no rules yet.
    pub fn builder() -> LexerBuilder<T> {
        LexerBuilder { rules: Vec::new(), mode: Mode::Text, limits: Limits::default() }
    }
}

impl<T> LexerBuilder<T> {
    /// Adds a rule whose tokens carry `value`.
    pub fn rule(mut self, pattern: &str, value: T) -> Self {
        self.rules.push((pattern.into(), Some(value)));
        self
    }

    /// Adds a rule for exactly this text, in which no character is special.
    pub fn literal(self, text: &str, value: T) -> Self {
        self.rule(&regex_syntax::escape(text), value)
    }

    /// Adds a rule whose matches are dropped, such as whitespace or comments.
    pub fn skip(mut self, pattern: &str) -> Self {
        self.rules.push((pattern.into(), None));
        self
    }

    /// Reads all patterns as [`Scanner::bytes`](crate::Scanner::bytes) does.
    pub fn bytes(self) -> Self {
        LexerBuilder { mode: Mode::Bytes, ..self }
    }

    /// Replaces the default limits.
    pub fn limits(self, limits: Limits) -> Self {
        LexerBuilder { limits, ..self }
    }

    /// Compiles the rules.
    ///
    /// # Errors
    ///
    /// If a rule is not well formed, matches the empty string, can never win, or has a lazy
    /// repeat or an assertion: [`Error::rule`] tells which. Or if the rules are past the limits.
    pub fn build(self) -> Result<Lexer<T>, Error> {
        let (patterns, values): (Vec<_>, Vec<_>) = self.rules.into_iter().unzip();
        let blame = |rule: usize, error: Error| error.in_rule(rule, &patterns[rule]);
        let mut rules = Rules::new(self.limits);
        for (rule, pattern) in patterns.iter().enumerate() {
            if rules.add_pattern(pattern, self.mode).map_err(|error| blame(rule, error))? {
                let error = Error::new(ErrorKind::EmptyRule, "it matches the empty string");
                return Err(blame(rule, error.with_hint("write `+` for `*`, or drop a `?`")));
            }
        }
        let dfa = rules.to_dfa()?;
        let mut wins = vec![false; values.len()];
        for &rule in dfa.states().filter_map(|state| dfa.value(state)) {
            wins[rule as usize] = true;
        }
        if let Some(rule) = wins.iter().position(|wins| !wins) {
            let message = "it can never win, as it matches nothing that earlier rules do not";
            let error = Error::new(ErrorKind::UnreachableRule, message);
            return Err(blame(rule, error.with_hint("put keywords before the rule for names")));
        }
        Ok(Lexer { machine: Arc::new(Machine::new(&dfa)), values })
    }
}
