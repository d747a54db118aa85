//! Bounds on what one parse may use.

/// Bounds on what one parse may use. Passing one is an [`Error`](crate::Error) that names it.
///
/// ```
/// use parser_core::prelude::*;
/// use parser_core::{ErrorKind, Limits};
///
/// let nest = recursive::<&str, _>(|nest| (literal("("), nest.optional(), literal(")")).to(()));
/// let parser = HeapParser::new(nest)?.with_limits(Limits::default().nesting(2));
/// assert!(parser.parse("(())").is_ok());
/// assert_eq!(parser.parse("((()))").unwrap_err().kind(), ErrorKind::NestingLimit);
/// # Ok::<(), parser_core::GrammarError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    pub(crate) nesting: usize,
    pub(crate) memory: usize,
    work: Option<u64>,
    pub(crate) item_size: usize,
    pub(crate) errors: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Limits { nesting: 2_500_000, memory: 2 << 30, work: None, item_size: 64 << 20, errors: 100 }
    }
}

impl Limits {
    /// How many recursive rules may be inside each other in a value. The default is 2,500,000.
    ///
    /// The parsers need no such limit for their own stack. Lower it if your output is a tree
    /// that is dropped or walked by recursion. Each step of a left-recursive rule counts, as it
    /// makes such a tree deeper; the steps of a repeat or a chain do not.
    #[must_use]
    pub fn nesting(self, rules: usize) -> Self {
        Limits { nesting: rules, ..self }
    }

    /// How many bytes a parse may fill with all that grows with the input, but for its values. The
    /// default is 2 GiB, and no more than 16 GiB is ever used.
    #[must_use]
    pub fn memory(self, bytes: usize) -> Self {
        // Ids in the forest have 31 bits.
        let most = usize::try_from(16_u64 << 30).unwrap_or(usize::MAX);
        Limits { memory: bytes.min(most), ..self }
    }

    /// How many steps may go into work that can be exponential: all that a
    /// [`ListParser`](crate::ListParser) does for one answer, and the values that
    /// [`bind`](crate::Grammar::bind) and [`filter`](crate::Grammar::filter) look at, and all
    /// that [`recover`](crate::Parser::recover) does to repair an input. The default
    /// is 100,000,000, and 100 more for each byte or token of the input.
    #[must_use]
    pub fn work(self, steps: u64) -> Self {
        Limits { work: Some(steps), ..self }
    }

    /// How many bytes or tokens a [`Stream`](crate::Stream) may read to find one item. The default
    /// is 64 Mi.
    #[must_use]
    pub fn item_size(self, size: usize) -> Self {
        Limits { item_size: size, ..self }
    }

    /// After how many errors [`recover`](crate::Parser::recover) stops: at least one. The default is
    /// 100.
    #[must_use]
    pub fn errors(self, count: usize) -> Self {
        Limits { errors: count.max(1), ..self }
    }

    pub(crate) fn work_for(&self, input_size: usize) -> u64 {
        self.work.unwrap_or(100_000_000 + 100 * input_size as u64)
    }
}
