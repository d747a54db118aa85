//! The value of a guess. With state or updates it has only a script, until it is known to be the answer.

use super::compiled::{Engine, Program};
use crate::error::Error;
use crate::graph::Goal;
use crate::input::{Input, View};
use crate::typed::Cursor;

pub(super) enum Draft<O> {
    Value(O),
    Script(Vec<u32>),
}

impl<I: Input + ?Sized, O> Program<'_, I, O> {
    #[inline(always)]
    pub(super) fn draft(&self, cursor: &mut Cursor<'_, I>) -> Option<Draft<O>> {
        if !I::HAS_EFFECTS {
            return self.root.value(cursor, 0).map(Draft::Value);
        }
        cursor.wants_values = false;
        cursor.start_recording();
        self.root.skip(cursor, 0)?;
        Some(Draft::Script(cursor.recorded_script()))
    }

    #[inline(always)]
    pub(super) fn finish(
        &self,
        draft: Draft<O>,
        view: View<'_, I>,
        goal: Goal,
    ) -> Result<O, Error> {
        match draft {
            Draft::Value(value) => Ok(value),
            Draft::Script(script) => {
                let context = self.context(Engine::Heap, goal);
                self.hooks.replay(context, view, &script, |cursor| self.root.value(cursor, 0))
            }
        }
    }
}
