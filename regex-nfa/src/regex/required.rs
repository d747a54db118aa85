//! Searches for a literal anywhere within a match.

use std::ops::Range;

use memchr::memmem::Finder;

use super::opening::{ByteSet, CONTINUATIONS, add_first_bytes};
use crate::class::Class;
use crate::re::Re;

/// A literal that every match contains.
#[derive(Debug)]
pub(super) struct Required {
    literal: Finder<'static>,
    /// The bytes that a match may have before it.
    lead: ByteSet,
}

impl Required {
    /// Takes the longest literal of the regex's outermost sequence, and the first of those.
    pub(super) fn new(re: &Re<Class>) -> Option<Self> {
        let parts = re.sequence(true);
        let char_of = |part: &&Re<Class>| match part {
            Re::Sym(class) => class.only_member(),
            _ => None,
        };
        let (mut best, mut best_start, mut start) = (String::new(), 0, 0);
        for run in parts.split(|part| char_of(part).is_none()) {
            let literal: String = run.iter().filter_map(char_of).collect();
            if literal.trim().len() > best.trim().len() {
                (best, best_start) = (literal, start);
            }
            start += run.len() + 1;
        }
        let mut lead = [false; 256];
        for node in parts[..best_start].iter().flat_map(|part| part.nodes()) {
            if let Re::Sym(class) = node {
                add_first_bytes(&mut lead, class);
            }
        }
        let has_wide_chars = lead[CONTINUATIONS.end..].contains(&true);
        lead[CONTINUATIONS].fill(has_wide_chars);
        (!best.is_empty()).then(|| Required { literal: Finder::new(&best).into_owned(), lead })
    }

    /// The bytes from `at` on that lead up to the next literal. No match starts before them.
    #[inline]
    pub(super) fn lead_up(&self, text: &[u8], at: usize) -> Option<Range<usize>> {
        let found = at + self.literal.find(&text[at..])?;
        let lead = text[at..found].iter().rev().take_while(|&&byte| self.lead[usize::from(byte)]);
        Some(found - lead.count()..found)
    }
}
