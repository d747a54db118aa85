//! What the engines ask of the typed grammar.

use crate::error::Error;
use crate::graph::{Graph, ItemTests, Sequel};

/// The typed half of a grammar, on one input.
pub(crate) trait Host: ItemTests {
    /// Builds the value of a `filter` or `bind` subject that starts at `at`, and applies the
    /// function to it. A `bind` adds the grammar that it gives to `grown`. In a confined part,
    /// the input ends at `limit`.
    fn judge(
        &mut self,
        subject: u32,
        at: usize,
        limit: Option<usize>,
        script: &[u32],
        grown: &mut Graph,
    ) -> Result<Verdict, Error>;

    /// Whether a subject over `span` can be built. Repair may have made a part of it up.
    fn can_judge(&self, _span: std::ops::Range<usize>) -> bool {
        true
    }

    /// Drops what goes with the grown graph, which starts again empty.
    fn forget_grown(&mut self);
}

pub(crate) enum Verdict {
    Pass,
    Reject,
    Continue(Sequel),
    /// A `convert` failed, so `bind` has no value to go on with.
    NoValue(Error),
}
