//! What is asked of an engine, whichever it is.

use super::host::Host;
use super::layers::Layers;
use crate::count::Count;
use crate::error::Error;
use crate::graph::{Goal, Graph, Plan, RuleId, Shortfall, Tables, Tape};
use crate::limits::Limits;

/// A grammar and an input. Engines borrow neither, so they can be kept, and a stream's input can grow.
pub(crate) struct Job<'a> {
    pub(crate) plan: &'a Plan,
    /// The tables that scripts are read with.
    pub(crate) tables: &'a Tables,
    pub(crate) goal: Goal,
    pub(crate) limits: &'a Limits,
    pub(crate) tape: Tape<'a>,
    pub(crate) host: &'a mut dyn Host,
    /// What a guess that failed has found out, latest start first.
    pub(crate) shortfalls: &'a [Shortfall],
}

impl<'a> Job<'a> {
    /// Where to start on the items of a count, and how many that passes over.
    pub(super) fn skip(&self, count: (usize, RuleId, usize, usize)) -> (usize, usize) {
        let found = self.shortfalls.binary_search_by(|it| count.0.cmp(&it.of.0));
        let found = found.ok().map(|index| self.shortfalls[index]).filter(|it| it.of == count);
        found.map_or((count.0, 0), |it| (it.at, it.done))
    }

    #[inline(always)]
    pub(super) fn layers<'g>(&self, grown: &'g Graph) -> Layers<'g>
    where
        'a: 'g,
    {
        Layers { fixed: &self.plan.graph, grown }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Found {
    /// A parse of this length.
    Parse(usize),
    Nothing,
    /// The answer depends on input that has not come yet.
    Starved,
}

/// What an engine has spent.
#[derive(Clone, Copy, Default)]
pub(crate) struct Spent {
    pub(crate) steps: u64,
    pub(crate) peak_bytes: usize,
}

/// One engine on one input.
pub(crate) trait Search: Send + Sync {
    /// The length of the longest success. After [`Found::Starved`], call it again with more input.
    fn recognise(&mut self, job: &mut Job<'_>) -> Result<Found, Error>;

    /// The same for a complete input, or `None` if that takes more than linear time.
    fn recognise_briskly(&mut self, _job: &mut Job<'_>) -> Result<Option<Found>, Error> {
        Ok(None)
    }

    /// Whether there is a parse of this length. If so, the [`script`](Self::script) is the first.
    fn first(&mut self, job: &mut Job<'_>, length: usize) -> Result<bool, Error>;

    /// Moves the [`script`](Self::script) to the next success.
    fn next(&mut self, job: &mut Job<'_>) -> Result<Found, Error>;

    /// Passes over successes that are surely not the last, if that is quicker than finding them.
    fn skip_shorter(&mut self) {}

    fn script(&self) -> &[u32];

    /// The number of successes.
    fn count(&mut self, job: &mut Job<'_>) -> Result<Count, Error>;

    /// Whether there are no successes, one or more. The [`script`](Self::script) is that of the one.
    fn count_to_two(&mut self, job: &mut Job<'_>) -> Result<u8, Error>;

    /// Finds all successes, and does nothing with them.
    fn exhaust(&mut self, job: &mut Job<'_>) -> Result<(), Error> {
        self.count(job).map(drop)
    }

    /// Why the last call found no success.
    fn explain(&mut self, job: &mut Job<'_>) -> Result<Explanation, Error>;

    fn spent(&self) -> Spent;
}

pub(crate) enum Explanation {
    Error(Error),
    /// It depends on input that has not come yet.
    Starved,
    /// This engine keeps no record of failures.
    AskTheHeap,
}
