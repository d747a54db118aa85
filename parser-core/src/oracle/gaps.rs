//! Consumes the tokens of a lexicon, and notes the blanks after the latest, which spans leave out.

use super::state::Oracle;
use crate::graph::{Lexed, Mark, Name, Vocabulary};

impl Oracle<'_> {
    /// The offset, or if a lexicon's blanks end there, where they start. Whatever moves the offset
    /// back must save this, and give it to [`go_back`](Self::go_back).
    #[inline(always)]
    pub(crate) fn token_end(&self) -> usize {
        if self.gap.end == self.at { self.gap.start } else { self.at }
    }

    #[inline(always)]
    pub(crate) fn go_back(&mut self, at: usize, token_end: usize) {
        (self.at, self.gap) = (at, token_end..at);
    }

    /// The contested `entry` of the fork at `slot`, after a look at the whole token.
    #[inline(never)]
    pub(super) fn glance(&self, slot: usize, entry: u32) -> u32 {
        let glance = self.context.tables.glance.as_ref();
        glance.and_then(|glance| glance.entry(slot, self.rest())).unwrap_or(entry)
    }

    /// Consumes what a function made of the rest.
    #[inline(always)]
    pub(crate) fn lexed(&mut self, lexed: Lexed) -> Option<()> {
        if lexed.is_hungry() {
            self.hungry = true;
        }
        self.at += lexed.length()?;
        Some(())
    }

    /// Consumes a keyword or a symbol, and its blanks.
    #[inline(always)]
    pub(crate) fn mark(&mut self, mark: &Mark) -> Option<()> {
        self.literal(&mark.text)?;
        if mark.surely_ends(self.tape.bytes, self.at) { Some(()) } else { self.end_mark(mark) }
    }

    /// Like `name`, this only jumps to other functions, and so has no registers to save.
    #[inline(never)]
    fn end_mark(&mut self, mark: &Mark) -> Option<()> {
        let Some(end) = mark.plain_end(self.tape.bytes, self.at) else {
            return self.end_mark_with_care(mark);
        };
        (self.gap, self.at) = (self.at..end, end);
        Some(())
    }

    #[inline(never)]
    fn end_mark_with_care(&mut self, mark: &Mark) -> Option<()> {
        self.at -= mark.text.len();
        self.lexed(mark.whole(self.rest()))?;
        self.skip(&mark.vocabulary);
        Some(())
    }

    /// Consumes a name and its blanks.
    #[inline(never)]
    pub(crate) fn name(&mut self, name: &Name) -> Option<()> {
        let (bytes, start) = (self.tape.bytes, self.at);
        let Some(end) = name.0.plain_word(bytes, start) else { return self.name_with_care(name) };
        if !name.0.may_be_reserved(&bytes[start..], end - start)
            && let Some(next) = name.0.plain_gap(bytes, end)
        {
            (self.gap, self.at) = (end..next, next);
            return Some(());
        }
        self.end_name(name, end)
    }

    #[inline(never)]
    fn end_name(&mut self, name: &Name, end: usize) -> Option<()> {
        if name.0.is_reserved(self.rest(), end - self.at) {
            return None;
        }
        self.at = end;
        self.skip(&name.0);
        Some(())
    }

    #[inline(never)]
    fn name_with_care(&mut self, name: &Name) -> Option<()> {
        self.lexed(name.bare(self.rest()))?;
        self.skip(&name.0);
        Some(())
    }

    /// Where the name that was just consumed ends.
    #[inline(always)]
    pub(crate) fn name_end(&self) -> usize {
        self.gap.start
    }

    /// Consumes blanks and comments.
    #[inline(always)]
    pub(crate) fn blanks(&mut self, vocabulary: &Vocabulary) {
        if vocabulary.may_skip(self.tape.bytes, self.at) {
            self.more_blanks(vocabulary);
        }
    }

    /// These may follow the blanks of another token.
    #[inline(never)]
    fn more_blanks(&mut self, vocabulary: &Vocabulary) {
        let token_end = self.token_end();
        self.skip(vocabulary);
        self.gap.start = token_end;
    }

    #[inline(always)]
    fn skip(&mut self, vocabulary: &Vocabulary) {
        let (end, hungry) = vocabulary.skip(self.tape.bytes, self.at);
        if hungry {
            self.hungry = true;
        }
        (self.gap, self.at) = (self.at..end, end);
    }
}
