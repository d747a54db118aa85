//! When the closures that use state or emit updates may run.

use std::cell::RefMut;

use super::combinator::Combinator;
use super::cursor::Cursor;
use super::mode::Keep;
use crate::input::{HasState, Input};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Effects {
    /// This is a guess, which may come to nothing.
    Deferred,
    /// This is a parse that will be returned.
    Due,
    /// This value is built to be tested.
    Barred,
}

impl<'x, I: Input + ?Sized> Cursor<'x, I> {
    /// Builds a value on which recognition depends.
    #[inline(always)]
    pub(crate) fn subject<G: Combinator<Input = I>>(
        &mut self,
        subject: &G,
        slot: usize,
    ) -> Option<G::Output> {
        // A `convert` in it counts even where its own value is dropped.
        let outer = (self.effects, std::mem::replace(&mut self.wants_values, true));
        if I::HAS_EFFECTS {
            self.effects = Effects::Barred;
        }
        let value = subject.run::<Keep>(self, slot);
        if I::HAS_EFFECTS {
            self.effects = outer.0;
        }
        self.wants_values = outer.1;
        value
    }

    #[inline(always)]
    pub(crate) fn state(&self) -> RefMut<'x, I::State>
    where
        I: HasState,
    {
        self.view.state.expect("the source of such an input has a state").borrow_mut()
    }
}
