//! Random inputs that match, which go for the alternatives that none has had yet.

use rustc_hash::FxHashSet;

use super::search::{Aim, Deriver, Dice, LONGEST, Manner, Survey};
use super::sketch::{Descent, Sentence, Symbol};

/// The size of an input, unless the caller sets one or its aim needs more.
const USUAL_SIZE: u64 = 200;

/// How many inputs the parser may refuse before an aim is given up.
const TRIES: u64 = 40;

/// How many times that may happen in a row, without an aim, before there are no more inputs.
const PATIENCE: usize = 50;

pub(super) struct Generator<'g, F> {
    survey: &'g Survey,
    is_match: F,
    dice: Dice,
    limit: Option<u64>,
    /// The longest is last, and first to be tried: it passes the most others on its way.
    aims: Vec<Aim>,
    reached: FxHashSet<Descent>,
}

impl<'g, F: Fn(&[Symbol]) -> bool> Generator<'g, F> {
    pub(super) fn new(survey: &'g Survey, is_match: F, seed: u64, limit: Option<u64>) -> Self {
        let fits = |aim: &&Aim| aim.size <= limit.unwrap_or(LONGEST);
        let aims = survey.aims.iter().filter(fits).copied().collect();
        let (dice, reached) = (Dice::new(seed), FxHashSet::default());
        Generator { survey, is_match, dice, limit, aims, reached }
    }

    fn attempt(&mut self, aim: Option<Aim>) -> Option<Sentence> {
        let least = aim.map_or(self.survey.shortest(), |aim| aim.size);
        let limit = self.limit.unwrap_or(USUAL_SIZE.max(least.saturating_mul(2)).min(LONGEST));
        let room = limit.checked_sub(least)?.min(1 << 32);
        for tried in 0..TRIES {
            let detours = if tried == 1 { 0 } else { self.dice.up_to(2) };
            let route =
                aim.map_or(Vec::new(), |aim| aim.route(self.survey, detours, &mut self.dice));
            // The less there is of an input, the less a guard has to refuse.
            let most = room >> self.dice.up_to((1 + tried / 2).min(8));
            let slack = self.dice.up_to(most);
            let manner = Manner { slack, reached: Some(&self.reached), ..Manner::default() };
            let mut deriver = Deriver::new(self.survey, &mut self.dice, manner, &route);
            if let Some(word) = deriver.inputs(limit).into_iter().find(|it| (self.is_match)(it)) {
                let taken = deriver.taken;
                self.reached.extend(taken);
                return Some(word);
            }
        }
        None
    }
}

impl<F: Fn(&[Symbol]) -> bool> Iterator for Generator<'_, F> {
    type Item = Sentence;

    fn next(&mut self) -> Option<Sentence> {
        while let Some(aim) = self.aims.pop() {
            if !self.reached.contains(&aim.step)
                && let Some(word) = self.attempt(Some(aim))
            {
                return Some(word);
            }
        }
        (0..PATIENCE).find_map(|_| {
            let aim = self.dice.pick(&self.survey.aims).copied().filter(|_| self.dice.one_in(2));
            self.attempt(aim.filter(|aim| aim.size <= USUAL_SIZE))
        })
    }
}
