//! The alternatives of a grammar, and the ways to them from its start.

use super::survey::{Dice, Survey};
use crate::tools::sketch::{Descent, Part, Sizes, Sketch, UNSPELT};

/// A branch of a choice, or a repeat with no rounds, one round or several.
#[derive(Clone, Copy)]
pub(in crate::tools) struct Aim {
    /// For a repeat, the index is 0, 1 or 2 rounds more than it must have.
    pub(in crate::tools) step: Descent,
    /// The size of the shortest input that has it.
    pub(in crate::tools) size: u64,
}

pub(super) fn all(sketch: &Sketch, sizes: &Sizes) -> Vec<Aim> {
    let mut aims = Vec::new();
    for (id, part) in sketch.parts.iter().enumerate() {
        match *part {
            Part::Choice(ref branches) => {
                let steps = (0..branches.len()).map(|branch| (id, branch));
                aims.extend(steps.map(|step| Aim { step, size: sizes.through_step(sketch, step) }));
            }
            Part::Repeat { item, min, max } if max != Some(min) => {
                for more in 0..=max.map_or(2, |max| (max - min).min(2)) {
                    let size = sizes.least(item, true).saturating_mul(more);
                    let size = size.saturating_add(sizes.through(id));
                    aims.push(Aim { step: (id, more as usize), size });
                }
            }
            _ => {}
        }
    }
    aims.retain(|aim| aim.size < UNSPELT);
    aims.sort_by_key(|aim| aim.size);
    aims
}

impl Aim {
    /// The steps from the start to the aim, which is the last. It is the way with the shortest
    /// input, but for up to `detours` steps.
    pub(in crate::tools) fn route(
        self,
        of: &Survey,
        mut detours: u64,
        dice: &mut Dice,
    ) -> Vec<Descent> {
        /// How much longer a detour may make the input.
        const DETOUR: u64 = 16;
        let Survey { sketch, sizes, .. } = of;
        let (mut route, mut id) = (vec![self.step], self.step.0);
        while let Some(mut step) = sizes.best_step_to(id) {
            if detours > 0
                && let Some(&other) = dice.pick(&sizes.users[id])
                && other != step
                && sizes.through_step(sketch, other) <= sizes.through(id).saturating_add(DETOUR)
            {
                (step, detours) = (other, detours - 1);
            }
            route.push(step);
            id = step.0;
        }
        route.reverse();
        route
    }
}
