//! What the tools may see of a grammar that is ready to run.

use super::compiled::Program;
use crate::graph::Graph;
use crate::input::{Content, Input};

impl<I: Input + ?Sized, O> Program<'_, I, O> {
    pub(crate) fn graph(&self) -> &Graph {
        &self.plan.graph
    }

    /// Whether the first item of `content` passes one of its tests.
    pub(crate) fn passes(&self, test: u32, content: &I::Content) -> bool {
        content.item(0, |item| self.hooks.passes(test, item)).is_some_and(|(passes, _)| passes)
    }
}
