//! An input with edits, as the engines read it, and the way back to the offsets of the real one.

use std::ops::Range;
use std::sync::Arc;

/// A token that is inserted. Only its kind is known, so it has no value.
#[derive(Clone)]
pub(crate) struct Phantom {
    pub(crate) column: u8,
    /// The tests that it passes, in order.
    pub(crate) tests: Arc<[u32]>,
}

/// What takes the place of a part of the real input.
#[derive(Clone, Default)]
pub(crate) struct Splice {
    pub(crate) real: Range<usize>,
    pub(crate) text: Vec<u8>,
    pub(crate) phantom: Option<Phantom>,
    /// The part of `text` that is made up, so that no value may be built from it. It is empty where
    /// input is skipped, or is taken out of a token.
    pub(crate) hole: Option<Range<usize>>,
    /// Whether it changes a token of the real input.
    pub(crate) is_in_token: bool,
    /// Where it starts in the patched input. [`Patch::set`] fills it in.
    pub(crate) at: usize,
}

impl Splice {
    /// Where it ends in the patched input.
    pub(crate) fn end(&self) -> usize {
        self.at + self.text.len() + usize::from(self.phantom.is_some())
    }

    pub(crate) fn patched_hole(&self) -> Option<Range<usize>> {
        self.hole.as_ref().map(|hole| self.at + hole.start..self.at + hole.end)
    }
}

/// The start of an input, with splices. Tokens are not copied.
pub(crate) struct Patch<'x> {
    /// Empty for tokens.
    pub(crate) real: &'x [u8],
    pub(crate) real_len: usize,
    /// In order.
    pub(crate) splices: Vec<Splice>,
    pub(crate) bytes: Vec<u8>,
    pub(crate) len: usize,
    /// How many of the splices are final.
    kept: usize,
}

/// How far from its place a text that looks the same is searched for.
const REACH: usize = 1 << 15;

impl<'x> Patch<'x> {
    pub(crate) fn new(real: &'x [u8], real_len: usize) -> Self {
        Patch { real, real_len, splices: Vec::new(), bytes: Vec::new(), len: 0, kept: 0 }
    }

    /// Puts `splices` in place of those that are not final. It ends with the last splice, or later.
    pub(crate) fn set<'s>(&mut self, splices: impl IntoIterator<Item = &'s Splice>) {
        if let Some(first) = self.splices.get(self.kept) {
            self.len = first.at;
            self.bytes.truncate(self.len);
            self.splices.truncate(self.kept);
        }
        for splice in splices {
            self.end_at(splice.real.start);
            self.splices.push(Splice { at: self.len, ..splice.clone() });
            self.bytes.extend_from_slice(&splice.text);
            self.len += splice.text.len() + usize::from(splice.phantom.is_some());
        }
    }

    /// Makes the present splices final.
    pub(crate) fn keep(&mut self) {
        self.kept = self.splices.len();
    }

    /// Makes it end at an offset of the real input, which is not before the end of the last splice.
    pub(crate) fn end_at(&mut self, real: usize) {
        let copied = self.real_end();
        self.len = self.len + real - copied;
        self.bytes.truncate(self.len);
        self.bytes.extend_from_slice(self.real.get(copied..real).unwrap_or_default());
    }

    /// How much of the real input it covers.
    pub(crate) fn real_end(&self) -> usize {
        self.splices.last().map_or(self.len, |last| last.real.end + self.len - last.end())
    }

    /// The real offset of what starts at `at`: past whatever is deleted there.
    pub(crate) fn real_start(&self, at: usize) -> usize {
        let before = &self.splices[..self.splices.partition_point(|it| it.at <= at)];
        before.last().map_or(at, |last| last.real.end + at.saturating_sub(last.end()))
    }

    /// The real input from the first to the last real item of `range`.
    pub(crate) fn real_range(&self, range: Range<usize>) -> Range<usize> {
        let start = self.real_start(range.start);
        let index = self.splices.partition_point(|it| it.end() < range.end);
        let end = match self.splices.get(index) {
            Some(next) => next.real.start - next.at.saturating_sub(range.end),
            None => self.real_start(range.end),
        };
        start..end.max(start)
    }

    /// The token at `at`, or its real offset.
    pub(crate) fn phantom(&self, at: usize) -> Result<&Phantom, usize> {
        let before = &self.splices[..self.splices.partition_point(|it| it.at <= at)];
        let last = before.last().filter(|last| last.at == at);
        last.and_then(|last| last.phantom.as_ref()).ok_or_else(|| self.real_start(at))
    }

    /// A part of the real input that reads as `range` does. A closure that decides what parses is
    /// given that, since a slice must borrow from the real input.
    pub(crate) fn lookalike(&self, range: Range<usize>) -> Option<Range<usize>> {
        let real = self.real_range(range.clone());
        if self.splices_in(range.clone()).all(|it| it.end() <= range.start || it.at >= range.end) {
            return Some(real);
        }
        let wanted = self.bytes.get(range)?;
        let from = real.start.saturating_sub(REACH);
        let near = self.real.get(from..self.real.len().min(real.end + REACH))?;
        memchr::memmem::find(near, wanted).map(|at| from + at..from + at + wanted.len())
    }

    /// Whether each token in `range` that is made up has a [`lookalike`](Self::lookalike).
    pub(crate) fn can_show(&self, range: Range<usize>) -> bool {
        self.splices_in(range.clone()).all(|splice| match splice.patched_hole() {
            Some(hole) if splice.is_in_token => hole.end < range.start || hole.start > range.end,
            Some(hole) if range.start < hole.end && hole.start < range.end => {
                self.lookalike(hole).is_some()
            }
            _ => true,
        })
    }

    /// The splices that touch `range`.
    pub(crate) fn splices_in(&self, range: Range<usize>) -> impl Iterator<Item = &Splice> {
        let first = self.splices.partition_point(|it| it.end() < range.start);
        self.splices[first..].iter().take_while(move |it| it.at <= range.end)
    }
}
