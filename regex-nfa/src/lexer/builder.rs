//! Collects the rules of a lexer, and checks them.

use std::sync::Arc;

use super::compiled::Lexer;
use crate::error::{Error, ErrorKind};
use crate::language::Language;
use crate::limits::Limits;
use crate::scan::{Machine, Rules};
use crate::syntax::Mode;

/// The rules of a [`Lexer`], in order of priority.
#[derive(Clone, Debug)]
#[must_use]
pub struct LexerBuilder<T> {
    rules: Vec<(Source, Option<T>)>,
    mode: Mode,
    limits: Limits,
}

/// What a rule matches.
#[derive(Clone, Debug)]
enum Source {
    Longest(String),
    Shortest(String),
    Language(Language),
}

impl Source {
    /// Adds the rule, and tells whether it matches the empty string.
    fn add_to(&self, rules: &mut Rules, mode: Mode) -> Result<bool, Error> {
        match self {
            Source::Longest(pattern) => rules.add_pattern(pattern, mode),
            Source::Shortest(pattern) => rules.add_shortest(pattern, mode),
            Source::Language(language) => Ok(rules.add_words(language.as_dfa())),
        }
    }

    fn blame(&self, rule: usize, error: Error) -> Error {
        match self {
            Source::Longest(pattern) | Source::Shortest(pattern) => error.in_rule(rule, pattern),
            Source::Language(language) => error.in_rule(rule, &format!("{language:?}")),
        }
    }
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
        self.rules.push((Source::Longest(pattern.into()), Some(value)));
        self
    }

    /// Adds a rule for exactly this text, in which no character is special.
    pub fn literal(self, text: &str, value: T) -> Self {
        self.rule(&regex_syntax::escape(text), value)
    }

    /// Adds a rule whose matches are dropped, such as whitespace or comments.
    pub fn skip(mut self, pattern: &str) -> Self {
        self.rules.push((Source::Longest(pattern.into()), None));
        self
    }

    /// Adds a rule that ends at its shortest match, and with that competes against the others.
    /// Its repeats may be lazy, which makes no difference.
    ///
    /// ```
    /// let lexer = regex_nfa::Lexer::builder()
    ///     .shortest(r#"(?s)""".*""""#, "text")
    ///     .skip_shortest(r"(?s)/\*.*\*/")
    ///     .rule("[a-z]+", "name")
    ///     .build()?;
    /// let tokens = lexer.tokens(r#"/* a */b/* c */"""d""""""e""""#);
    /// assert!(tokens.map(|token| token.unwrap().value).eq(["name", "text", "text"]));
    /// # Ok::<(), regex_nfa::Error>(())
    /// ```
    pub fn shortest(mut self, pattern: &str, value: T) -> Self {
        self.rules.push((Source::Shortest(pattern.into()), Some(value)));
        self
    }

    /// Like [`shortest`](Self::shortest), for a rule whose matches are dropped.
    pub fn skip_shortest(mut self, pattern: &str) -> Self {
        self.rules.push((Source::Shortest(pattern.into()), None));
        self
    }

    /// Adds a rule for the strings of `language`, in UTF-8.
    pub fn language(mut self, language: &Language, value: T) -> Self {
        self.rules.push((Source::Language(language.clone()), Some(value)));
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
    /// If a rule is not well formed, matches the empty string, can never win, or has an
    /// assertion or a lazy repeat that it may not have: [`Error::rule`] tells which. Or if the rules
    /// are past the limits.
    pub fn build(self) -> Result<Lexer<T>, Error> {
        let (sources, values): (Vec<_>, Vec<_>) = self.rules.into_iter().unzip();
        let blame = |rule: usize, error: Error| sources[rule].blame(rule, error);
        let mut rules = Rules::new(self.limits);
        for (rule, source) in sources.iter().enumerate() {
            if source.add_to(&mut rules, self.mode).map_err(|error| blame(rule, error))? {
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
