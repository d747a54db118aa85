//! Turns a finished run into an error, or into completions.
//!
//! From each thread that came furthest, it follows the graph to every token that could have been
//! next. Lookahead never tried most of them.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::answers::UNCONFINED;
use super::machine::{Heap, Purpose};
use super::run::{FrameId, Retention, Run};
use super::telling::{BareError, Lead, LeadFrame, Leads};
use crate::engine::automaton::{Automaton, Context, ContextId, Move, Place, WaitingId};
use crate::engine::layers::Layers;
use crate::engine::search::Job;
use crate::error::{Cause, Completion, Error, Expected, Obstacle};
use crate::graph::{Goal, ROOT, RuleId, RuleKind, State, Tape, Terminal};
use crate::sort::{sort_by, sort_by_key};

/// Whether an error names the tokens at a place.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Naming {
    Named,
    /// Under an empty label: named only if nothing else is.
    Hidden,
    /// Under a label that stands for them.
    Covered,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Within {
    /// A frame of one of the runs, with the callers that began with it.
    Frame { run: u32, frame: FrameId, home: WaitingId },
    /// A rule that no run had to enter.
    Rule(Naming),
}

type Standing = (Place, Within);

/// The things that were expected at one offset.
#[derive(Default)]
struct Expectation {
    names: Vec<(Naming, Expected)>,
    /// The most input that some token agreed with, unless all were in confined parts.
    agreement: Option<usize>,
    /// Where the error ends for those.
    end_in_part: usize,
    /// Whether some token other than the end could be next.
    wants_input: bool,
    /// Whether more input could change what is expected.
    is_starved: bool,
    /// Whether the region of some run could end here.
    may_end: bool,
    /// Every token and call on the way, if they are wanted.
    leads: Option<Leads>,
    /// The end of the confined part that those are in.
    limit: Option<usize>,
}

impl Expectation {
    fn add(
        &mut self,
        naming: Naming,
        label: Option<&Arc<str>>,
        unlabelled: impl FnOnce() -> Expected,
    ) {
        self.names.push(match label {
            _ if naming == Naming::Covered => return,
            Some(label) if !label.is_empty() => (naming, Expected::Label(label.to_string())),
            Some(_) => (Naming::Hidden, unlabelled()),
            None => (naming, unlabelled()),
        });
    }

    fn into_names(mut self) -> Vec<Expected> {
        sort_by(&mut self.names, Ord::cmp);
        self.names.dedup();
        let plainest = self.names.first().map(|&(naming, _)| naming);
        let named = self.names.into_iter().filter(|&(naming, _)| Some(naming) == plainest);
        named.map(|(_, expected)| expected).collect()
    }
}

/// The search for an [`Expectation`].
struct Inquiry<'a> {
    automaton: &'a mut Automaton,
    graph: Layers<'a>,
    runs: Vec<&'a Run>,
    /// The `bind`s whose subjects were empty here, and what they gave.
    sequels: Vec<(RuleId, RuleId)>,
    tape: &'a Tape<'a>,
    goal: Goal,
    at: usize,
    stack: Vec<Standing>,
    /// For each rule entered: whether it has returned, and who goes on if it does.
    entered: FxHashMap<(RuleId, Naming), (bool, Vec<Standing>)>,
    found: Expectation,
}

impl Heap {
    /// Why there is no success. `None` if that depends on input that has not come yet.
    pub(super) fn error(&mut self, job: &mut Job<'_>) -> Result<Option<Error>, Error> {
        let at = self.furthest();
        if let Some((_, error)) = self.frontier.no_value.clone().filter(|&(end, _)| end == at) {
            return Ok(Some(error));
        }
        if let Some(span) = self.frontier.rejected.clone().filter(|span| span.end == at)
            && self.run.at < at
            && self.frontier.runs.iter().all(|run| run.question.filtered)
        {
            // The error is the whole of what the filter rejected. Find what else could start there.
            self.start_grammar(Purpose::Grammar, Retention::Never, job);
            (self.frontier.horizon, self.frontier.at, self.work) = (span.start, span.start, 0);
            self.drive_grammar(job)?;
            let found = self.expectation(span.start, false, job)?;
            let error = self.syntax_error(found, span, true, job);
            let obstacle =
                if self.runs_out(job)? { Obstacle::EndOfInput } else { Obstacle::Content };
            return Ok(Some(error.against(obstacle)));
        }
        let found = self.expectation(at, self.run.at == at, job)?;
        let end = found.end_in_part.max(found.agreement.map_or(0, |agreement| at + agreement + 1));
        if job.tape.more && (end > job.tape.len || found.is_starved) {
            return Ok(None);
        }
        let is_cut = end > job.tape.len && found.wants_input && self.is_hungry;
        let error = self.syntax_error(found, at..end.min(job.tape.len), false, job);
        let ran_out = is_cut || self.runs_out(job)?;
        let obstacle = match ran_out {
            _ if end == at => Obstacle::EndOfPart(ran_out),
            true => Obstacle::EndOfInput,
            false => Obstacle::Content,
        };
        Ok(Some(error.against(obstacle)))
    }

    fn syntax_error(
        &mut self,
        mut found: Expectation,
        span: Range<usize>,
        is_rejected: bool,
        job: &mut Job<'_>,
    ) -> Error {
        let (leads, limit) = (found.leads.take().unwrap_or_default().sorted(), found.limit);
        let expected = found.into_names();
        let scene =
            BareError { span: span.clone(), expected: &expected, is_rejected, leads, limit };
        let diagnosis = self.diagnose(scene, job);
        Error::new(Cause::Syntax(expected), span).diagnosed(diagnosis)
    }

    /// Whether a run that has failed would have waited for more input. It takes the place of that run.
    fn runs_out(&mut self, job: &mut Job<'_>) -> Result<bool, Error> {
        if job.tape.more || !self.is_hungry {
            return Ok(false);
        }
        self.start_grammar(Purpose::Grammar, Retention::Never, job);
        (job.tape.more, self.work) = (true, 0);
        let is_over = self.drive_grammar(job);
        job.tape.more = false;
        Ok(!is_over?)
    }

    /// What may come after the input, or the error if it has gone wrong before its end.
    pub(crate) fn completions(&mut self, job: &mut Job<'_>) -> Result<Vec<Completion>, Error> {
        self.start_grammar(Purpose::Completion, Retention::Never, job);
        self.drive_grammar(job)?;
        let (mut all, at) = (Vec::new(), self.furthest());
        let mut add = |offset, found: Expectation| {
            all.extend(
                found.into_names().into_iter().map(|expected| Completion { offset, expected }),
            );
        };
        if at == job.tape.len {
            add(at, self.expectation(at, self.run.at == at, job)?);
        }
        for &(offset, state, hidden) in &self.frontier.cut_tokens {
            if let State::Token { terminal, label, .. } = &job.layers(&self.grown).node(state).state
                && (at < job.tape.len || !hidden && label.as_deref() != Some(""))
            {
                let mut found = Expectation::default();
                found.add(Naming::Named, label.as_ref(), || terminal.expected(job.tape.unit));
                add(offset, found);
            }
        }
        sort_by(&mut all, Ord::cmp);
        all.dedup();
        if all.is_empty() && self.run.successes.is_empty() {
            return self.error(job)?.map_or(Ok(all), Err);
        }
        Ok(all)
    }

    /// Whether the current run could end where it came furthest, if it did not look ahead.
    pub(super) fn may_end_here(&mut self, job: &Job<'_>) -> bool {
        let room = self.room_left(job);
        let survey = Inquiry::new(&mut self.automaton, job.layers(&self.grown), self.run.at, job);
        Inquiry { runs: vec![&self.run], ..survey }.search(room).is_some_and(|it| it.may_end)
    }

    fn furthest(&self) -> usize {
        self.run.at.max(self.frontier.at)
    }

    /// What the runs at `at` expect, each on its own tape. Those at the end of a confined part only
    /// count if no other has anything to say.
    fn expectation(
        &mut self,
        at: usize,
        of_main: bool,
        job: &Job<'_>,
    ) -> Result<Expectation, Error> {
        let (room, frontier) = (self.room_left(job), &self.frontier);
        let questions = frontier.runs.iter().filter(|run| run.at == at);
        let mut runs: Vec<&Run> =
            questions.chain(of_main.then_some(&self.run)).map(|run| &**run).collect();
        sort_by_key(&mut runs, |run| std::cmp::Reverse(run.question.limit));
        let mut all = Expectation::default();
        for runs in runs.chunk_by(|a, b| a.question.limit == b.question.limit) {
            let limit =
                Some(runs[0].question.limit).filter(|&it| it != UNCONFINED).map(|it| it as usize);
            if limit == Some(at) && !all.names.is_empty() {
                break;
            }
            let tape = limit.map_or(job.tape, |limit| job.tape.up_to(limit));
            let mut survey = Inquiry::new(&mut self.automaton, job.layers(&self.grown), at, job);
            survey.found.leads = Some(Leads::default());
            let sequels = frontier.sequels.iter().filter(|it| it.0 == at);
            let sequels = sequels.map(|&(_, bind, sequel)| (bind, sequel)).collect();
            let found = (Inquiry { runs: runs.to_vec(), sequels, tape: &tape, ..survey }
                .search(room))
            .ok_or_else(|| Error::at(Cause::Memory(job.limits.memory), at))?;
            match limit {
                None => all = found,
                Some(_) if found.names.is_empty() => {}
                Some(limit) => {
                    if all.names.is_empty() {
                        (all.leads, all.limit) = (found.leads, Some(limit));
                    }
                    all.agreement = all.agreement.filter(|_| !all.names.is_empty());
                    let end = at + found.agreement.unwrap_or(0) + 1;
                    all.end_in_part = all.end_in_part.max(end.min(limit));
                    all.names.extend(found.names);
                }
            }
        }
        if all.end_in_part == 0 {
            all.agreement.get_or_insert(0);
        }
        Ok(all)
    }
}

impl<'a> Inquiry<'a> {
    fn new(automaton: &'a mut Automaton, graph: Layers<'a>, at: usize, job: &'a Job<'_>) -> Self {
        let (runs, sequels, stack, entered, found) = Default::default();
        let (tape, goal) = (&job.tape, job.goal);
        Inquiry { automaton, graph, runs, sequels, tape, goal, at, stack, entered, found }
    }

    /// `None` if it needs more than `room` beyond what the size of the grammar asks for.
    fn search(mut self, room: usize) -> Option<Expectation> {
        for (index, run) in (0..).zip(&self.runs) {
            for arrival in &run.arrivals {
                let (home, threads) = self.automaton.sets.threads(arrival.kernel);
                let within = Within::Frame { run: index, frame: arrival.frame, home };
                self.stack.extend(threads.iter().map(|&place| (place, within)));
            }
        }
        let most =
            room / (2 * size_of::<Standing>()) + 4 * self.graph.fixed.nodes.len() + (1 << 14);
        let mut seen = FxHashSet::default();
        while let Some(spot) = self.stack.pop() {
            if seen.insert(spot) {
                self.visit(spot);
            }
            if seen.len() + self.stack.len() > most {
                return None;
            }
        }
        Some(self.found)
    }

    fn visit(&mut self, (place, within): Standing) {
        let contexts = &mut self.automaton.sets.contexts;
        let naming = match within {
            Within::Rule(naming) => naming,
            Within::Frame { run, .. } if self.runs[run as usize].question.hidden => Naming::Hidden,
            Within::Frame { .. } if contexts.is_hidden(place.context) => Naming::Hidden,
            Within::Frame { .. } => Naming::Named,
        };
        let step = contexts.step(self.graph, place, false);
        if let (Some(leads), Move::Token { .. } | Move::Call { .. }) =
            (&mut self.found.leads, &step)
        {
            let frame = match within {
                Within::Frame { run, frame, home } => Some(LeadFrame { run, id: frame, home }),
                Within::Rule(_) => None,
            };
            let (is_named, is_hidden) = (naming == Naming::Named, naming == Naming::Hidden);
            leads.add(Lead { place, is_named, is_hidden, frame }, &self.runs);
        }
        match step {
            Move::Fail | Move::Escape(_) => {}
            Move::To(next) => self.stack.push((next, within)),
            Move::Either(a, b) => self.stack.extend([(a, within), (b, within)]),
            Move::Fork(fork) => self
                .stack
                .extend(fork.branches.iter().map(|&state| (Place { state, ..place }, within))),
            Move::Token { terminal, label, next } => {
                self.found.add(naming, label, || terminal.expected(self.tape.unit));
                self.found.agreement =
                    self.found.agreement.max(Some(terminal.agreement(self.tape, self.at)));
                self.found.wants_input |= !matches!(terminal, Terminal::End);
                let is_at_end = matches!(terminal, Terminal::End) && self.at == self.tape.len;
                let is_empty = || {
                    terminal.scan_text(self.tape, self.at).is_some_and(|it| it.end == Some(self.at))
                };
                if terminal.may_be_empty() || is_at_end || is_empty() {
                    self.stack.push((next, within));
                }
            }
            Move::Call { rule, next, .. } if !self.surely_forbids(rule) => {
                self.enter(rule, (next, within), naming)
            }
            Move::Call { .. } => {}
            Move::Done => self.finish(place.context, within),
        }
    }

    /// Whether `rule` is a `not` of one token that is there. It is worked out from the input, since
    /// lookahead may have kept the run from asking.
    fn surely_forbids(&mut self, rule: RuleId) -> bool {
        let (graph, rule) = (self.graph, self.graph.rule(rule));
        let token = rule.only_token(|state| graph.node(state));
        let Some(terminal) = token.filter(|_| rule.kind == RuleKind::Not) else { return false };
        let Some(scanned) = terminal.scan_text(self.tape, self.at) else { return false };
        self.found.is_starved |=
            scanned.end.is_none() && terminal.is_starved(scanned, self.tape, self.at);
        scanned.end.is_some()
    }

    fn enter(&mut self, id: RuleId, after: Standing, naming: Naming) {
        let rule = self.graph.rule(id);
        let naming = match rule.label.as_deref() {
            _ if rule.kind == RuleKind::Not => return self.stack.push(after),
            None => naming,
            Some("") => naming.max(Naming::Hidden),
            Some(_) => {
                self.found.add(naming, rule.label.as_ref(), || Expected::End);
                Naming::Covered
            }
        };
        let context =
            self.automaton.sets.contexts.intern(Context::Framed { rule: id, hidden: false });
        self.stack.push((Place { state: rule.entry, context }, Within::Rule(naming)));
        match self.entered.entry((id, naming)).or_default() {
            (true, _) => self.stack.push(after),
            (false, callers) => callers.push(after),
        }
        for index in 0..self.sequels.len() {
            if self.sequels[index].0 == id {
                self.enter(self.sequels[index].1, after, naming);
            }
        }
    }

    fn finish(&mut self, context: ContextId, within: Within) {
        let Automaton { sets, closures, .. } = &*self.automaton;
        match (sets.contexts.get(context), within) {
            (Context::Framed { rule, .. }, Within::Rule(naming)) => {
                let kind = self.graph.rule(rule).kind;
                if !matches!(kind, RuleKind::NonEmpty { .. } | RuleKind::Bind { .. }) {
                    let (returned, callers) = self.entered.entry((rule, naming)).or_default();
                    *returned = true;
                    self.stack.append(callers);
                }
            }
            (Context::Framed { .. }, Within::Frame { run: index, frame, home }) => {
                let run = self.runs[index as usize];
                let inner =
                    sets.waiters(home, context).iter().filter(|it| it.1 != Place::done(context));
                self.stack.extend(inner.map(|&(_, next)| (next, within)));
                for pair in &run.pairs[run.frames[frame as usize].callers()] {
                    let waiting = closures[pair.closure as usize].callers;
                    let within = Within::Frame {
                        run: index,
                        frame: pair.frame,
                        home: sets.home_of(waiting),
                    };
                    self.stack
                        .extend(sets.waiters(waiting, context).iter().map(|it| (it.1, within)));
                }
            }
            // The asker of a question has come here too, if it could.
            (_, Within::Frame { run, .. }) => {
                self.found.may_end = true;
                if self.runs[run as usize].question.rule == ROOT && self.goal == Goal::Whole {
                    self.found.add(Naming::Named, None, || Expected::End);
                }
            }
            (_, Within::Rule(_)) => {}
        }
    }
}
