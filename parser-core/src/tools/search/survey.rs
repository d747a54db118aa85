//! A sketch with all that is worked out from it once.

use super::aims::{self, Aim};
use super::alphabet::Alphabet;
use crate::tools::sketch::{Sizes, Sketch};

/// No input is made that has more symbols than this, unless a caller asks.
pub(in crate::tools) const LONGEST: u64 = 100_000;

pub(in crate::tools) struct Survey {
    pub(in crate::tools) sketch: Sketch,
    pub(in crate::tools) sizes: Sizes,
    /// Those with the shortest inputs first.
    pub(in crate::tools) aims: Vec<Aim>,
    pub(super) alphabet: Alphabet,
}

impl Survey {
    pub(in crate::tools) fn of(sketch: Sketch) -> Self {
        let sizes = Sizes::of(&sketch);
        let (aims, alphabet) = (aims::all(&sketch, &sizes), Alphabet::of(&sketch, &sizes));
        Survey { sketch, sizes, aims, alphabet }
    }

    /// The size of the shortest input.
    pub(in crate::tools) fn shortest(&self) -> u64 {
        self.sizes.least(self.sketch.start, false)
    }
}

/// Random numbers that are the same on every platform.
pub(in crate::tools) struct Dice(fastrand::Rng);

impl Dice {
    pub(in crate::tools) fn new(seed: u64) -> Self {
        Dice(fastrand::Rng::with_seed(seed))
    }

    pub(in crate::tools) fn up_to(&mut self, most: u64) -> u64 {
        self.0.u64(..=most)
    }

    pub(in crate::tools) fn below(&mut self, bound: usize) -> usize {
        self.0.u64(..bound as u64) as usize
    }

    pub(in crate::tools) fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    pub(in crate::tools) fn pick<'t, T>(&mut self, options: &'t [T]) -> Option<&'t T> {
        (!options.is_empty()).then(|| &options[self.below(options.len())])
    }
}
