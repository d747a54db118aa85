//! What the clones of a regex share.

use std::sync::OnceLock;

use determinize::LazyDfa;
use rustc_hash::FxHashMap;

use super::dfa::TextDfa;
use super::factor::factor;
use super::pool::Pool;
use super::prefilter::Prefilter;
use super::words::Words;
use crate::class::Class;
use crate::error::Error;
use crate::limits::Limits;
use crate::nfa::Nfa;
use crate::run::{Backtracker, Pike};
use crate::syntax::{Mode, Pattern};
use crate::text::{Alphabet, Goal, Letter, Program, Reading, Side};

/// The DFAs here are never run: each [`Scratch`] works on clones of them.
#[derive(Debug)]
pub(super) struct Engine {
    pub(super) pattern: Box<str>,
    pub(super) names: FxHashMap<Box<str>, usize>,
    pub(super) nfa: Nfa<Class>,
    pub(super) alphabet: Alphabet,
    pub(super) prefilter: Option<Prefilter>,
    pub(super) words: Option<Words>,
    /// Whether a match can start only at the start of the text.
    pub(super) is_anchored: bool,
    pub(super) first: TextDfa,
    pub(super) backwards: TextDfa,
    longest: OnceLock<TextDfa>,
    whole: OnceLock<(Program, LazyDfa<Letter>)>,
    limits: Limits,
    pub(super) pool: Pool<Scratch>,
}

/// What a search changes. Each part is made when it is first needed.
#[derive(Debug, Default)]
pub(super) struct Scratch {
    pub(super) first: Option<TextDfa>,
    pub(super) backwards: Option<TextDfa>,
    pub(super) longest: Option<TextDfa>,
    pub(super) pike: Pike,
    pub(super) backtracker: Backtracker,
    /// What trying the prefilter's candidates has cost of late, beyond what it has saved.
    pub(super) debt: usize,
}

impl Engine {
    pub(super) fn new(text: &str, limits: Limits) -> Result<Self, Error> {
        let pattern = Pattern::parse(text, Mode::Text, &limits)?;
        let mut re = pattern.to_re();
        re.check_size(&limits)?;
        let mut reversed = re.reversed();
        factor(&mut re);
        factor(&mut reversed);
        let nfa = Nfa::with_limits(&re, limits)?;
        let alphabet = Alphabet::new(&nfa, &limits)?;
        let first = Program::new(&nfa, &alphabet, Goal::First, &limits)?;
        let reversed = Nfa::with_limits(&reversed, limits)?;
        let backwards = Program::new(&reversed, &alphabet, Goal::LongestBackwards, &limits)?;
        let entries = first.entries(Reading::Anchored);
        let words = pattern.words().and_then(Words::new);
        Ok(Engine {
            pattern: text.into(),
            names: pattern.group_names().into_iter().collect(),
            prefilter: Prefilter::new(&re, &nfa),
            is_anchored: Side::ALL
                .iter()
                .all(|&side| side == Side::Edge || entries[side as usize].is_none()),
            first: TextDfa::new(&first, &limits).giving_up(words.is_some()),
            backwards: TextDfa::new(&backwards, &limits),
            words,
            longest: OnceLock::new(),
            whole: OnceLock::new(),
            nfa,
            alphabet,
            limits,
            pool: Pool::new(),
        })
    }

    pub(super) fn longest(&self) -> &TextDfa {
        self.longest.get_or_init(|| TextDfa::new(&self.program(Goal::Longest), &self.limits))
    }

    pub(super) fn whole(&self) -> &(Program, LazyDfa<Letter>) {
        self.whole.get_or_init(|| {
            let program = self.program(Goal::Whole);
            let dfa = LazyDfa::new(&program, self.limits.for_dfa());
            (program, dfa)
        })
    }

    fn program(&self, goal: Goal) -> Program {
        Program::new(&self.nfa, &self.alphabet, goal, &self.limits)
            .expect("it has no more edges than the program for `Goal::First`")
    }
}
