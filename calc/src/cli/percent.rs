//! A `%` that may have been meant as "per cent".

use std::ops::Range;

pub(crate) const WARNING: &str =
    "this `%` is a remainder, not a percentage: write `/100` for one, or put a space before it";

/// The first `%` in a line that touches its left operand and has a sign after it.
pub(crate) fn doubtful(line: &str) -> Option<Range<usize>> {
    let marks = memchr::memchr2_iter(b'%', b'#', line.as_bytes());
    let mut signs = marks.take_while(|&at| line.as_bytes()[at] == b'%');
    let at = signs.find(|&at| {
        line[..at].ends_with(|c: char| !c.is_whitespace())
            && line[at + 1..].trim_start().starts_with(['+', '-', '−'])
    })?;
    Some(at..at + 1)
}
