//! What a parse takes, for those who tune a grammar.

use std::fmt;

use super::compiled::Program;
use crate::engine::Spent;
use crate::error::Error;
use crate::graph::Goal;
use crate::input::{Content, Input, View};
use crate::oracle::Blame;

/// What recognising an input took, from [`measure`](crate::Parser::measure). The figures are for
/// comparing grammars and sizes of input, and differ between releases.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cost {
    /// The steps of the engine.
    pub steps: u64,
    /// The most bytes that the forest, the frames and the open choices filled.
    pub memory: usize,
}

/// What the first parse took beyond reading its input once, from [`profile`](crate::Parser::profile).
/// The figures differ between releases.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Profile {
    /// The input that was read again, and the steps of the general engine.
    pub steps: u64,
    /// The most bytes that were charged to [`Limits::memory`](crate::Limits::memory).
    pub memory: usize,
    /// `None` if the fast path found the parse alone.
    pub handover: Option<Handover>,
}

/// Where and why the fast path needed the general engine. It displays as a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Handover {
    /// The offset of the choice that it could not settle.
    pub offset: usize,
    /// The rule of that choice, as errors name it: ``the rule `label` ``, or where it was written.
    pub rule: String,
    /// Whether the general engine parsed all of the input. If not, this is the first of the parts
    /// that it parsed.
    pub is_whole: bool,
}

impl fmt::Display for Handover {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let part = if self.is_whole { "all" } else { "parts" };
        let Handover { rule, offset, .. } = self;
        write!(
            f,
            "the general engine parsed {part} of the input, because of {rule} at offset {offset}"
        )
    }
}

impl<I: Input + ?Sized, O> Program<'_, I, O> {
    pub(crate) fn measure(&self, view: View<'_, I>) -> Result<Cost, Error> {
        let mut session = self.open(Goal::Whole);
        session.run(view, false, |search, job| search.exhaust(job))?;
        let Spent { steps, peak_bytes } = session.search.spent();
        Ok(Cost { steps, memory: peak_bytes })
    }

    pub(crate) fn profile(&self, view: View<'_, I>) -> Result<Profile, Error> {
        let (mut guessed, mut is_whole) = (None, true);
        _ = self.guess(view, |cursor| {
            cursor.wants_values = false;
            is_whole = self.root.skip(cursor, 0).is_none() || cursor.at < view.content.size();
            guessed = Some(cursor.guessed());
            None
        });
        let Spent { mut steps, mut peak_bytes } =
            guessed.as_ref().map(|it| it.spent).unwrap_or_default();
        let mut blame = guessed.as_ref().and_then(|it| it.first_detour);
        if is_whole {
            blame = Some(guessed.as_ref().map_or(Blame { at: 0, rule: 0 }, |it| it.culprit));
            let spent = self.first_script(view, guessed)?.search.spent();
            (steps, peak_bytes) = (steps + spent.steps, peak_bytes.max(spent.peak_bytes));
        }
        let handover = blame.map(|Blame { at, rule }| Handover {
            offset: view.span(at..at).start,
            rule: self.plan.name_around(rule),
            is_whole,
        });
        Ok(Profile { steps, memory: peak_bytes, handover })
    }
}
