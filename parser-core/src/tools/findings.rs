//! What a check found, and how that prints.

use std::fmt;
use std::ops::Range;

use super::search::Coverage;
use crate::error::Visible;
use crate::input::Unit;

/// What [`Tools::check`](super::Tools::check) found. It displays as a report of several lines.
/// `T` is the type of an input: `String` or a `Vec`.
#[derive(Clone, Debug)]
#[must_use = "to fail a test on an ambiguity, call `assert_unambiguous`"]
pub struct Findings<T> {
    pub(super) ambiguity: Option<Ambiguity<T>>,
    pub(super) coverage: Coverage,
    pub(super) unit: Unit,
    pub(super) unused: Vec<String>,
    pub(super) undefined: Vec<String>,
    pub(super) never_matching: Vec<String>,
    pub(super) unseen: Vec<String>,
}

/// An input with more than one parse.
#[derive(Clone, Debug)]
pub struct Ambiguity<T> {
    pub(super) input: T,
    /// The input and the span, as they print.
    pub(super) quoted: [String; 2],
    pub(super) span: Range<usize>,
    pub(super) rule: Option<String>,
    pub(super) readings: [String; 2],
}

impl<T> Findings<T> {
    /// The shortest ambiguous input that was found. That there is none proves nothing of inputs
    /// that were not tried.
    pub fn ambiguity(&self) -> Option<&Ambiguity<T>> {
        self.ambiguity.as_ref()
    }

    /// The rules of an ABNF text that the chosen rule does not lead to.
    pub fn unused(&self) -> &[String] {
        &self.unused
    }

    /// The names and prose values of an ABNF text that stand for nothing.
    pub fn undefined(&self) -> &[String] {
        &self.undefined
    }

    /// The rules and labels that no input matches, such as a recursion without an end.
    pub fn never_matching(&self) -> &[String] {
        &self.never_matching
    }

    /// For a test.
    ///
    /// # Panics
    ///
    /// With the report, if an ambiguous input was found.
    #[track_caller]
    pub fn assert_unambiguous(&self) {
        assert!(self.ambiguity.is_none(), "{self}");
    }

    fn write_coverage(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Coverage { all_below, tried, longest, failed } = self.coverage;
        let items = |count: u64| format!("{count} {}{}", self.unit.item_name(), plural(count));
        write!(f, "no ambiguity found in {tried} input{}", plural(tried))?;
        if tried > 0 {
            write!(f, " of up to {}", items(longest as u64))?;
        }
        let but = if self.unseen.is_empty() { "" } else { ", but for what it cannot see" };
        match all_below {
            _ if failed > 0 => write!(f, "; {failed} of them passed a limit of the parser"),
            None => write!(f, "; they stand for every input{but}"),
            Some(0) => Ok(()),
            Some(size) => {
                write!(f, "; they stand for every input of up to {}{but}", items(size - 1))
            }
        }
    }
}

impl<T> Ambiguity<T> {
    /// The whole input.
    pub fn input(&self) -> &T {
        &self.input
    }

    /// A small part of the input over which two parses differ.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// The rule or label around that part.
    pub fn rule(&self) -> Option<&str> {
        self.rule.as_deref()
    }

    /// Two parses: values as `Debug` prints them, or for ABNF the rules where the trees differ.
    pub fn readings(&self) -> [&str; 2] {
        self.readings.each_ref().map(String::as_str)
    }
}

impl<T> fmt::Display for Findings<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.ambiguity {
            Some(ambiguity) => ambiguity.fmt(f)?,
            None => self.write_coverage(f)?,
        }
        let lists = [
            ("undefined", &self.undefined),
            ("can never match", &self.never_matching),
            ("unused", &self.unused),
        ];
        for (title, names) in lists {
            names.iter().try_for_each(|name| write!(f, "\n{title}: {}", Visible(name)))?;
        }
        self.unseen.iter().try_for_each(|what| write!(f, "\ncannot see: {}", Visible(what)))
    }
}

impl<T> fmt::Display for Ambiguity<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ([input, part], [first, second]) = (&self.quoted, &self.readings);
        let rule = Visible(self.rule().unwrap_or("(no label)"));
        write!(f, "ambiguous: {input}\n  rule: {rule}, over {part}")?;
        write!(f, "\n  reading 1: {}\n  reading 2: {}", Visible(first), Visible(second))
    }
}

fn plural(count: u64) -> &'static str {
    if count == 1 { "" } else { "s" }
}
