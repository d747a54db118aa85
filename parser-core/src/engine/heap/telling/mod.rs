//! What a person wants to know of a syntax error: the whole word, the place inside a token, and the
//! opener that is still unclosed. All of it is worked out after the error, and none of it can fail.

mod aside;
mod classes;
mod culprit;
mod opener;
mod watch;

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;

pub(super) use watch::{Bookmarks, Watch};

use super::answers::UNCONFINED;
use super::machine::Heap;
use super::run::{FrameId, Run};
use crate::engine::automaton::{Place, WaitingId};
use crate::engine::search::Job;
use crate::error::{Diagnosis, Expected};
use crate::graph::{Pairs, StateId, Words};
use crate::input::Unit;

/// What errors have learnt about a grammar. The first of them makes it.
pub(super) struct Lore {
    words: Words,
    pairs: Pairs,
}

/// A token or a call that a thread could have gone on with at the error.
#[derive(Clone, Copy)]
pub(super) struct Lead {
    pub(super) place: Place,
    /// Whether the error's `expected` could name it.
    pub(super) is_named: bool,
    pub(super) is_hidden: bool,
    /// Unless it is in a rule that no run had to enter.
    pub(super) frame: Option<LeadFrame>,
}

#[derive(Clone, Copy)]
pub(super) struct LeadFrame {
    /// As [`Heap::runs_of`] counts them.
    pub(super) run: u32,
    pub(super) id: FrameId,
    pub(super) home: WaitingId,
}

/// Of the leads that differ only in their frames, it keeps the innermost. So their number is bounded by
/// the grammar.
#[derive(Default)]
pub(super) struct Leads(BTreeMap<(StateId, bool, bool), Lead>);

impl Leads {
    pub(super) fn add(&mut self, lead: Lead, runs: &[&Run]) {
        let start = |it: LeadFrame| runs[it.run as usize].frames[it.id as usize].start;
        let rank = |lead: &Lead| lead.frame.map(|it| (start(it), Reverse(it.run), it.id));
        let kept = self.0.entry((lead.place.state, lead.is_named, lead.is_hidden)).or_insert(lead);
        if rank(&lead) > rank(kept) {
            *kept = lead;
        }
    }

    /// By their states.
    pub(super) fn sorted(self) -> Vec<Lead> {
        self.0.into_values().collect()
    }
}

/// A syntax error, as far as its equality goes.
pub(super) struct BareError<'a> {
    pub(super) span: Range<usize>,
    pub(super) expected: &'a [Expected],
    /// Whether the span is what a `filter` rejected.
    pub(super) is_rejected: bool,
    pub(super) leads: Vec<Lead>,
    /// The end of the confined part that the leads are in.
    pub(super) limit: Option<usize>,
}

impl BareError<'_> {
    /// As a question has it.
    fn limit(&self) -> u32 {
        self.limit.map_or(UNCONFINED, |limit| limit as u32)
    }
}

impl Heap {
    /// The runs that the leads are from, the main run last.
    fn runs_of(&self, scene: &BareError<'_>) -> Vec<&Run> {
        let runs = self.frontier.runs.iter().chain([&self.run]).map(|run| &**run);
        runs.filter(|run| (run.at, run.question.limit) == (scene.span.start, scene.limit()))
            .collect()
    }

    /// It leaves the runs as they were.
    pub(super) fn diagnose(&mut self, scene: BareError<'_>, job: &mut Job<'_>) -> Diagnosis {
        let mut lore = self.lore.take().unwrap_or_else(|| {
            Box::new(Lore { words: Words::of(&job.plan.graph), pairs: Pairs::default() })
        });
        let outside = job.tape;
        (job.tape, self.last_scan) =
            (scene.limit.map_or(outside, |end| outside.up_to(end)), Default::default());
        let mut diagnosis = self.culprit(&scene, &lore.words, job);
        if scene.limit.is_some() && diagnosis.culprit.as_ref().is_some_and(Range::is_empty) {
            // The end of a part is not the end of the input.
            diagnosis = Diagnosis::default();
        }
        diagnosis.is_message = lore.words.has_functions;
        if job.tape.unit != Unit::Tokens && diagnosis.paraphrase.is_none() {
            diagnosis.paraphrase = classes::paraphrase(&scene, job.layers(&self.grown), &job.tape);
        }
        if diagnosis.token.is_none() && !scene.is_rejected {
            diagnosis.opener = self.opener(&scene, &mut lore.pairs, job);
        }
        (self.lore, job.tape, self.last_scan) = (Some(lore), outside, Default::default());
        diagnosis
    }
}
