//! What the tools may see of a grammar that is ready to run.

use super::compiled::Program;
use crate::graph::{Graph, Terminal};
use crate::input::{Content, Input};

impl<I: Input + ?Sized, O> Program<'_, I, O> {
    pub(crate) fn graph(&self) -> &Graph {
        &self.plan.graph
    }

    /// Whether one of its terminals matches all of `content`.
    pub(crate) fn takes(&self, terminal: &Terminal, content: &I::Content) -> bool {
        let reading = self.hooks.sorter.read(content);
        let scanned = terminal.scan(&reading.tape(false), 0, &self.hooks.tests_on(content));
        scanned.end == Some(content.size())
    }
}
