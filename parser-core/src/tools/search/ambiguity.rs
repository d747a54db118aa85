//! The search for a short input with two parses. The sketch proposes, and the parser counts.

use std::ops::ControlFlow;

use rustc_hash::FxHashSet;

use super::derive::{Deriver, Manner};
use super::enumerate::Enumeration;
use super::survey::{Dice, LONGEST, Survey};
use crate::input::Unit;
use crate::tools::sketch::{Sentence, Symbol, UNSPELT};

/// How far a search looked.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::tools) struct Coverage {
    /// It tried all that the sketch has below this size, or of any size if `None`.
    pub(in crate::tools) all_below: Option<u64>,
    pub(in crate::tools) tried: u64,
    pub(in crate::tools) longest: usize,
    /// How many of those tried passed a limit of the parser.
    pub(in crate::tools) failed: u64,
}

pub(in crate::tools) struct AmbiguitySearch<'s> {
    survey: &'s Survey,
    /// The number of parses, up to two.
    count: &'s dyn Fn(&[Symbol]) -> Option<u8>,
    dice: Dice,
    limit: u64,
    /// What the phase that is running has left.
    budget: u64,
    refused: FxHashSet<Sentence>,
    unique: FxHashSet<Sentence>,
    best: Option<Sentence>,
    coverage: Coverage,
}

impl<'s> AmbiguitySearch<'s> {
    pub(in crate::tools) fn run(
        survey: &'s Survey,
        count: &'s dyn Fn(&[Symbol]) -> Option<u8>,
        (seed, budget, limit): (u64, u64, Option<u64>),
    ) -> (Option<Sentence>, Coverage) {
        let (dice, limit) = (Dice::new(seed), limit.unwrap_or(LONGEST));
        let (refused, unique, best, coverage) = Default::default();
        let mut search = AmbiguitySearch {
            survey,
            count,
            dice,
            limit,
            budget: budget / 4,
            refused,
            unique,
            best,
            coverage,
        };
        search.each_alternative();
        search.shrink(budget / 4);
        search.budget += budget / 4;
        search.enumerate();
        let is_settled = |size| search.best.as_ref().is_some_and(|it| it.len() as u64 <= size);
        if !survey.sketch.unseen.is_empty() || !search.coverage.all_below.is_none_or(is_settled) {
            search.budget += budget.div_ceil(2);
            search.at_random(budget / 4);
        }
        search.tidy();
        (search.best, search.coverage)
    }

    /// Only an input that is shorter than the best is worth trying.
    fn longest_wanted(&self) -> u64 {
        self.best.as_ref().map_or(self.limit, |best| best.len().saturating_sub(1) as u64)
    }

    /// Whether the input matches.
    fn try_input(&mut self, word: &[Symbol]) -> bool {
        if self.unique.contains(word) || self.refused.contains(word) {
            return self.unique.contains(word);
        }
        self.budget = self.budget.saturating_sub(1 + word.len() as u64 / 64);
        self.coverage.tried += 1;
        self.coverage.longest = self.coverage.longest.max(word.len());
        let count = (self.count)(word);
        self.coverage.failed += u64::from(count.is_none());
        match count {
            None | Some(0) => return !self.refused.insert(word.to_vec()),
            Some(1) => _ = self.unique.insert(word.to_vec()),
            Some(_) => self.best = Some(word.to_vec()),
        }
        true
    }

    fn try_route(&mut self, route: &[(usize, usize)], manner: Manner<'_>) {
        let limit = self.longest_wanted();
        let inputs = Deriver::new(self.survey, &mut self.dice, manner, route).inputs(limit);
        _ = inputs.iter().any(|input| self.try_input(input));
    }

    fn each_alternative(&mut self) {
        self.try_route(&[], Manner::default());
        for aim in &self.survey.aims {
            if self.budget == 0 || aim.size > self.longest_wanted() {
                break;
            }
            let route = aim.route(self.survey, 0, &mut self.dice);
            self.try_route(&route, Manner::default());
        }
    }

    fn enumerate(&mut self) {
        /// An input takes about this many steps to make in a grammar with many levels.
        const STEPS: u64 = 200;
        let fuel = self.budget.saturating_mul(STEPS).min(50_000_000);
        let mut enumeration = Enumeration::new(self.survey, fuel);
        self.coverage.all_below = Some(self.survey.shortest()).filter(|&size| size < UNSPELT);
        while let Some(size) = self.coverage.all_below.filter(|&it| it <= self.longest_wanted()) {
            let level = enumeration.level(size, |word| {
                if self.budget == 0 || self.best.as_ref().is_some_and(|it| it.len() <= word.len()) {
                    return ControlFlow::Break(());
                }
                self.try_input(word);
                ControlFlow::Continue(())
            });
            let ControlFlow::Continue(next) = level else { return };
            self.coverage.all_below = next;
        }
    }

    fn at_random(&mut self, to_shrink: u64) {
        // A small language gives the same inputs again and again, and those cost no budget.
        let (mut round, mut rounds) = (0, self.budget.saturating_mul(3));
        while round < rounds && self.budget > 0 {
            let aim = self.dice.pick(&self.survey.aims).filter(|it| it.size <= self.limit);
            let detours = self.dice.up_to(3);
            let route =
                aim.map_or(Vec::new(), |aim| aim.route(self.survey, detours, &mut self.dice));
            let focus = self.dice.below(8);
            let manner = Manner {
                slack: (1 << self.dice.up_to(6)) - 1,
                focus: Some(focus).filter(|&it| it < route.len() && !self.dice.one_in(4)),
                echo: [0, 3, 6][self.dice.below(3)],
                reached: None,
            };
            let before = self.longest_wanted();
            self.try_route(&route, manner);
            if self.longest_wanted() < before {
                self.shrink(to_shrink);
                // A shorter one would be nice, but is not worth the whole budget.
                rounds = rounds.min(round + to_shrink);
            }
            round += 1;
        }
    }

    /// Puts plain symbols for those that chance chose, wherever the input stays ambiguous.
    fn tidy(&mut self) {
        const PLAIN: [u8; 3] = *b"a0 ";
        let size = self.best.as_ref().map_or(0, Vec::len).min(256);
        for at in (0..size).filter(|_| self.survey.sketch.unit != Unit::Tokens) {
            let Some(mut word) = self.best.clone() else { return };
            let old = char::from_u32(word[at]).unwrap_or_default();
            let is_alike = |new: &u8| match new {
                b'a' => old.is_alphabetic(),
                b'0' => old.is_numeric(),
                _ => old.is_whitespace(),
            };
            if let Some(new) = PLAIN.into_iter().find(is_alike) {
                word[at] = new.into();
                self.try_input(&word);
            }
        }
    }

    /// Cuts out one stretch of the best input, both its ends, or two brackets, while it can.
    fn shrink(&mut self, budget: u64) {
        let outer = std::mem::replace(&mut self.budget, budget);
        while let Some(word) = self.best.clone().filter(|_| self.budget > 0) {
            let size = word.len();
            let single = (1..=size.min(64)).rev().flat_map(|cut| {
                (0..=size - cut).map(move |start| (start..start + cut, size..size))
            });
            let ends = (1..size).flat_map(|a| (a + 1..size).map(move |b| (0..a, b..size)));
            let pairs = (0..size).flat_map(|a| (a + 2..size).map(move |b| (a..a + 1, b..b + 1)));
            let mut cuts = single.chain(ends).chain(pairs).take(4 * budget.min(1 << 24) as usize);
            cuts.find(|(a, b)| {
                self.try_input(&[&word[..a.start], &word[a.end..b.start], &word[b.end..]].concat());
                self.budget == 0 || self.best.as_ref() != Some(&word)
            });
            if self.best.as_ref() == Some(&word) {
                break;
            }
        }
        self.budget = outer;
    }
}
