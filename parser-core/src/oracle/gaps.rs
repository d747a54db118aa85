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

    #[inline(never)]
    fn end_mark(&mut self, mark: &Mark) -> Option<()> {
        self.at -= mark.text.len();
        self.lexed(mark.whole(self.rest()))?;
        self.skip(&mark.vocabulary);
        Some(())
    }

    /// Consumes a name and its blanks, and tells where the name ends.
    #[inline(never)]
    pub(crate) fn name(&mut self, name: &Name) -> Option<usize> {
        self.lexed(name.bare(self.rest()))?;
        let end = self.at;
        self.skip(&name.0);
        Some(end)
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
