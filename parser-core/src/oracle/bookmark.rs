//! A place in a script, to which a recovering parse goes back when a value cannot be built.

use super::state::Oracle;
use crate::error::Error;

#[derive(Clone, Copy)]
pub(crate) struct Bookmark {
    pub(crate) at: usize,
    token_end: usize,
    decisions_left: usize,
    depth: usize,
}

impl<'x> Oracle<'x> {
    pub(crate) fn bookmark(&self) -> Bookmark {
        let (token_end, decisions_left) = (self.token_end(), self.script.len());
        Bookmark { at: self.at, token_end, decisions_left, depth: self.depth }
    }

    /// Goes back in `script`, which it is reading, and gives the error that stopped it.
    pub(crate) fn return_to(&mut self, bookmark: Bookmark, script: &'x [u32]) -> Option<Error> {
        self.go_back(bookmark.at, bookmark.token_end);
        self.script = script[script.len() - bookmark.decisions_left..].iter();
        (self.depth, self.stopped) = (bookmark.depth, false);
        self.error.take()
    }
}
