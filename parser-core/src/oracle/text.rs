//! Consumes literals and regexes. What is inlined into each use is only the commonest case.

use super::state::Oracle;
use crate::graph::{Literal, Pattern};

impl Oracle<'_> {
    #[inline(always)]
    fn next_bytes<const N: usize>(&self) -> Option<[u8; N]> {
        // An offset is no larger, and so the compiler knows that the sum cannot overflow.
        let at = self.at & isize::MAX as usize;
        self.tape.bytes.get(at..at + N)?.try_into().ok()
    }

    /// Consumes `literal`.
    #[inline(always)]
    pub(crate) fn literal(&mut self, literal: &Literal) -> Option<()> {
        match self.next_bytes().and_then(|word| literal.matches_word(word)) {
            Some(true) => self.at += literal.len(),
            Some(false) => return None,
            None => return self.literal_with_care(literal),
        }
        Some(())
    }

    #[cold]
    #[inline(never)]
    fn literal_with_care(&mut self, literal: &Literal) -> Option<()> {
        if !literal.matches(self.rest()) {
            self.stopped |= literal.len() == 0;
            self.hungry |= literal.is_cut_short(self.rest());
            return None;
        }
        self.at += literal.len();
        Some(())
    }

    /// Consumes the longest match of a `pattern` that is never empty. A guard mostly fails at once.
    #[inline(always)]
    pub(crate) fn scan(&mut self, pattern: &Pattern) -> Option<()> {
        match self.tape.bytes.get(self.at) {
            Some(&byte) if !pattern.may_start_with(byte.into()) => None,
            _ => self.scan_on(pattern),
        }
    }

    /// The same for any pattern. Whitespace is mostly absent.
    #[inline(always)]
    pub(crate) fn scan_or_empty(&mut self, pattern: &Pattern) -> Option<()> {
        match self.tape.bytes.get(self.at) {
            Some(&byte) if pattern.is_empty_before(byte) => Some(()),
            _ => self.scan_short(pattern),
        }
    }

    /// Most gaps are one space. This is kept apart from `scan_on`, which has registers to save.
    #[inline(never)]
    fn scan_short(&mut self, pattern: &Pattern) -> Option<()> {
        if self.next_bytes().is_some_and(|bytes| pattern.takes_only_first(bytes)) {
            self.at += 1;
            return Some(());
        }
        self.scan_on(pattern)
    }

    #[inline(never)]
    fn scan_on(&mut self, pattern: &Pattern) -> Option<()> {
        let rest = self.rest();
        let scan = pattern.scanner.scan(rest);
        if scan.read == rest.len() {
            self.scanned_all(pattern, scan.longest);
        }
        self.at += scan.longest?;
        Some(())
    }

    #[cold]
    fn scanned_all(&mut self, pattern: &Pattern, longest: Option<usize>) {
        let rest = self.rest();
        self.hungry |= rest.is_empty()
            || self.tape.more && (longest != Some(rest.len()) || pattern.wants_more(rest));
    }
}
