//! What an engine goes on with after the subject of a `bind`, a count, a length or a tag.

use super::state::RuleId;

#[derive(Clone, Copy)]
pub(crate) enum Sequel {
    Once(RuleId),
    /// The rule consumes.
    Times {
        rule: RuleId,
        count: usize,
    },
    /// `rule`, to which the input ends where `extent` does.
    Within {
        extent: RuleId,
        rule: RuleId,
    },
}

impl Sequel {
    pub(crate) fn renumbered(self, new: impl Fn(RuleId) -> RuleId) -> Self {
        match self {
            Sequel::Once(rule) => Sequel::Once(new(rule)),
            Sequel::Times { rule, count } => Sequel::Times { rule: new(rule), count },
            Sequel::Within { extent, rule } => {
                Sequel::Within { extent: new(extent), rule: new(rule) }
            }
        }
    }
}

/// A count that a guess has found to fail, after items that could be read in only one way. An error
/// is the same without those.
#[derive(Clone, Copy)]
pub(crate) struct Shortfall {
    /// Where the items start, their rule, their number, and where the input ends for them.
    pub(crate) of: (usize, RuleId, usize, usize),
    /// The offset to go on from, and how many items lie before it.
    pub(crate) at: usize,
    pub(crate) done: usize,
}
