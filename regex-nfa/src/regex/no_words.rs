//! Without the feature `word-lists`, a list of words is searched for as any pattern is.

use std::ops::Range;

#[derive(Debug)]
pub(super) enum Words {}

impl Words {
    pub(super) fn new(_: Vec<&[u8]>) -> Option<Self> {
        None
    }

    pub(super) fn find(&self, _: &str, _: usize) -> Option<Range<usize>> {
        match *self {}
    }
}
