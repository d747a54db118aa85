//! The description of one benchmark.

use std::fmt;

use anyhow::Result;

use super::context::Bench;
use super::target::Target;

/// One piece of work, measured at one or more sizes.
#[must_use]
pub struct Row {
    pub(super) name: String,
    pub(super) body: Box<Body>,
    /// What a size counts. It is empty if the row has just one.
    pub(super) unit: &'static str,
    pub(super) sizes: Vec<usize>,
    pub(super) targets: Vec<Target>,
}

type Body = dyn Fn(&mut Bench) -> Result<()>;

impl Row {
    /// A row named like `json/tree`, whose `body` builds its inputs and measures.
    pub fn new(name: impl Into<String>, body: impl Fn(&mut Bench) -> Result<()> + 'static) -> Self {
        Self {
            name: name.into(),
            body: Box::new(body),
            unit: "",
            sizes: vec![1],
            targets: Vec::new(),
        }
    }

    /// Runs the body at each of these [sizes](Bench::size), which count `unit`s.
    pub fn sizes(mut self, unit: &'static str, sizes: impl IntoIterator<Item = usize>) -> Self {
        self.unit = unit;
        self.sizes = sizes.into_iter().collect();
        self
    }

    /// Adds a target.
    pub fn target(mut self, target: Target) -> Self {
        self.targets.push(target);
        self
    }
}

impl fmt::Debug for Row {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Row").field(&self.name).finish()
    }
}
