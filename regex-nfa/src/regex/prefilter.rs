//! Finds the places where a match may start, much faster than a DFA can.

use super::opening::Opening;
use super::pairs::Pairs;
use super::required::Required;
use crate::class::Class;
use crate::nfa::Nfa;
use crate::re::Re;

#[derive(Debug)]
pub(super) struct Prefilter {
    opening: Opening,
    pairs: Option<Pairs>,
    required: Option<Required>,
}

impl Prefilter {
    /// `None` if a match can be empty, and so start anywhere.
    pub(super) fn new(re: &Re<Class>, nfa: &Nfa<Class>) -> Option<Self> {
        Some(Prefilter {
            opening: Opening::new(nfa)?,
            pairs: Pairs::new(nfa),
            required: Required::new(re),
        })
    }

    /// The first offset from `at` on where a match may start. Within one search, `literal` keeps
    /// the offset at which the required literal was last found.
    #[inline]
    pub(super) fn next(
        &self,
        text: &str,
        mut at: usize,
        literal: &mut Option<usize>,
    ) -> Option<usize> {
        loop {
            let start = self.next_by_bytes(text.as_bytes(), at, literal)?;
            match self.pairs.as_ref().map_or(Ok(start), |pairs| pairs.find(text, start)) {
                Ok(start) => return Some(start),
                Err(passed) => at = passed,
            }
        }
    }

    #[inline]
    fn next_by_bytes(
        &self,
        text: &[u8],
        mut at: usize,
        literal: &mut Option<usize>,
    ) -> Option<usize> {
        let Some(required) = &self.required else {
            return self.opening.find(text, at..text.len());
        };
        loop {
            if literal.is_none_or(|found| found < at) {
                let lead = required.lead_up(text, at)?;
                (at, *literal) = (lead.start, Some(lead.end));
            }
            let end = (*literal)? + 1;
            match self.opening.find(text, at..end) {
                None => at = end,
                start => return start,
            }
        }
    }
}
