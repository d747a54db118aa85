//! The combinator of a loaded rule.

use std::sync::Arc;

use update_monad::No;

use super::describe::describe;
use super::run::Interpreter;
use super::slots::PER_EXPRESSION;
use crate::abnf::linked::Linked;
use crate::abnf::tree::Tree;
use crate::combinator::Marker;
use crate::graph::StateId;
use crate::input::Input;
use crate::typed::{Combinator, Cursor, Description, Mode};

/// Its one slot has the block of all its expressions.
#[derive(Clone)]
pub(in crate::abnf) struct Loaded<In>(In, Arc<Linked>);

impl<I: Input + ?Sized> Loaded<Marker<I>> {
    pub(in crate::abnf) fn new(linked: Linked) -> Self {
        Loaded(Marker::NEW, Arc::new(linked))
    }
}

impl<I: Input + ?Sized> Combinator for Loaded<Marker<I>> {
    type Input = I;
    type Output = Tree;
    type Progress = No;
    const SLOTS: usize = 1;

    fn describe<'g>(
        &self,
        description: &mut Description<'_, 'g, I>,
        slot: usize,
        next: StateId,
    ) -> StateId
    where
        Self: 'g,
    {
        let block = description.builder.block(slot, PER_EXPRESSION * self.1.expressions.len());
        describe(&self.1, description, block, next)
    }

    fn run<M: Mode>(&self, cursor: &mut Cursor<'_, I>, slot: usize) -> Option<M::Value<Tree>> {
        let entries = Interpreter::whole(&self.1, cursor, cursor.block(slot), M::KEEPS)?;
        Some(M::make(|| Tree { names: self.1.names.clone(), entries }))
    }
}
