//! Turns a finished run into an error, or into completions.
//!
//! From each thread that came furthest, it follows the graph to every token that could have been
//! next. Lookahead never tried most of them.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::frames::FrameId;
use super::machine::{Heap, Purpose};
use crate::engine::forest::EndId;
use crate::engine::host::Host;
use crate::error::{Cause, Completion, Error, Expected};
use crate::graph::{Goal, ROOT, RuleId, RuleKind, State, StateId, Tape, Terminal};

/// Whether the tokens at a place are named.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Voice {
    Loud,
    /// Under an empty label: named only if nothing else is.
    Hidden,
    /// Under a label that stands for them.
    Silent,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Context {
    /// In a frame of the run, and in so many counted loops that have no frame.
    Frame(FrameId, u32),
    /// In a rule that the run did not have to enter.
    Inside(RuleId, Voice),
}

type Place = (StateId, Context);

/// What a frame inherits from its first callers.
#[derive(Clone, Copy, Default)]
struct Surroundings {
    hidden: bool,
    /// Whether a label starts where the error is. Only what a `bind` gives is noted inside one.
    silent: bool,
    filtered: bool,
}

#[derive(Default)]
struct Search {
    stack: Vec<Place>,
    seen: FxHashSet<Place>,
    /// For each rule entered: whether it has returned, and who goes on if it does.
    entered: FxHashMap<(RuleId, Voice), (bool, Vec<Place>)>,
    expected: Vec<(Voice, Expected)>,
    /// The most input that some token agreed with.
    agreement: usize,
    /// Whether more input could change what is expected.
    is_starved: bool,
}

impl Search {
    fn expect(
        &mut self,
        voice: Voice,
        label: Option<&Arc<str>>,
        unlabelled: impl FnOnce() -> Expected,
    ) {
        self.expected.push(match label {
            _ if voice == Voice::Silent => return,
            Some(label) if !label.is_empty() => (voice, Expected::Label(label.to_string())),
            Some(_) => (Voice::Hidden, unlabelled()),
            None => (voice, unlabelled()),
        });
    }

    fn into_expected(mut self) -> Vec<Expected> {
        self.expected.sort();
        self.expected.dedup();
        let loudest = self.expected.first().map(|&(voice, _)| voice);
        let named = self.expected.into_iter().filter(|&(voice, _)| Some(voice) == loudest);
        named.map(|(_, expected)| expected).collect()
    }
}

impl Heap<'_> {
    /// Why there is no success. `None` if that depends on input that has not come yet.
    pub(crate) fn explain(&mut self, tape: &Tape<'_>, host: &mut dyn Host) -> Option<Error> {
        let at = self.frontier.at;
        if let Some((_, error)) = self.frontier.no_value.clone().filter(|&(end, _)| end == at) {
            return Some(error);
        }
        let surroundings = self.surroundings();
        let is_filtered = |&(_, frame): &(StateId, FrameId)| surroundings[frame as usize].filtered;
        if let Some(span) = self.frontier.rejected.clone().filter(|span| span.end == at)
            && self.frontier.threads.iter().all(is_filtered)
        {
            // The error is the whole of what the filter rejected. Find what else could start there.
            let mut again = Heap::new(self.plan, self.goal, self.limits, Purpose::Parse);
            again.frontier.horizon = span.start;
            // The host knows the rules that `bind` has added by their numbers.
            std::mem::swap(&mut again.graph, &mut self.graph);
            let expected = match again.recognise(tape, host) {
                Ok(_) => again.search(tape, &again.surroundings()).into_expected(),
                Err(_) => Vec::new(),
            };
            self.graph = again.graph;
            return Some(Error::new(Cause::Syntax(expected), span));
        }
        let search = self.search(tape, &surroundings);
        let end = at + search.agreement + 1;
        let is_certain = end <= tape.len && !search.is_starved;
        let error = || Error::new(Cause::Syntax(search.into_expected()), at..end.min(tape.len));
        (is_certain || !tape.more).then(error)
    }

    /// What may come next, or nothing if the input has gone wrong before its end.
    pub(crate) fn completions(&self, tape: &Tape<'_>) -> Vec<Completion> {
        let surroundings = self.surroundings();
        let mut all = Vec::new();
        let mut add = |offset, search: Search| {
            all.extend(
                search.into_expected().into_iter().map(|expected| Completion { offset, expected }),
            );
        };
        if self.frontier.at == tape.len {
            add(tape.len, self.search(tape, &surroundings));
        }
        let mut hidden = Vec::new();
        for &(state, frame, offset) in &self.frontier.cut_short {
            let State::Token { terminal, label, .. } = &self.graph.node(state).state else {
                continue;
            };
            let mut search = Search::default();
            search.expect(Voice::Loud, label.as_ref(), || terminal.expected(tape.unit));
            if surroundings[frame as usize].hidden || label.as_deref() == Some("") {
                hidden.push((offset, search));
            } else {
                add(offset, search);
            }
        }
        if self.frontier.at < tape.len {
            hidden.into_iter().for_each(|(offset, search)| add(offset, search));
        }
        all.sort();
        all.dedup();
        all
    }

    /// The error for an `end` with several parses. The purpose must be [`Purpose::Ambiguity`].
    pub(crate) fn ambiguity(&self, end: EndId) -> Option<Error> {
        let label =
            |rule: RuleId| self.graph.rule(rule).label.clone().filter(|label| !label.is_empty());
        let (span, rule) = self.forest.smallest_ambiguity(end, &|rule| label(rule).is_some())?;
        Some(Error::new(Cause::Ambiguous(rule.and_then(label)), span))
    }

    fn surroundings(&self) -> Vec<Surroundings> {
        let mut all: Vec<Surroundings> = Vec::with_capacity(self.frames.all.len());
        for frame in &self.frames.all {
            let outer = all.get(frame.caller.frame as usize).copied().unwrap_or_default();
            let rule = self.graph.rule(frame.rule);
            let is_named = rule.label.as_deref().is_some_and(|label| !label.is_empty());
            all.push(Surroundings {
                hidden: outer.hidden || rule.label.as_deref() == Some(""),
                silent: outer.silent || is_named && frame.start as usize == self.frontier.at,
                filtered: outer.filtered || matches!(rule.kind, RuleKind::Filter { .. }),
            });
        }
        all
    }

    fn search(&self, tape: &Tape<'_>, surroundings: &[Surroundings]) -> Search {
        let threads = self.frontier.threads.iter();
        let stack = threads.map(|&(state, frame)| (state, Context::Frame(frame, 0))).collect();
        let mut search = Search { stack, ..Search::default() };
        while let Some((state, context)) = search.stack.pop() {
            if search.seen.insert((state, context)) {
                let voice = match context {
                    Context::Frame(frame, _) if surroundings[frame as usize].silent => {
                        Voice::Silent
                    }
                    Context::Frame(frame, _) if surroundings[frame as usize].hidden => {
                        Voice::Hidden
                    }
                    Context::Frame(..) => Voice::Loud,
                    Context::Inside(_, voice) => voice,
                };
                self.visit(state, context, voice, tape, &mut search);
            }
        }
        search
    }

    fn visit(
        &self,
        state: StateId,
        context: Context,
        voice: Voice,
        tape: &Tape<'_>,
        search: &mut Search,
    ) {
        match (&self.graph.node(state).state, context) {
            (State::Fail, _) => {}
            (State::Token { terminal, next, label }, _) => {
                search.expect(voice, label.as_ref(), || terminal.expected(tape.unit));
                search.agreement = search.agreement.max(terminal.agreement(tape, self.frontier.at));
                let at = self.frontier.at;
                if terminal.may_be_empty()
                    || terminal.scan_text(tape, at).is_some_and(|scanned| scanned.end == Some(at))
                    || matches!(terminal, Terminal::End) && self.frontier.at == tape.len
                {
                    search.stack.push((*next, context));
                }
            }
            (State::Fork(fork), _) => {
                search.stack.extend(fork.branches.iter().map(|&to| (to, context)))
            }
            (&State::Call { rule, next, .. }, _) => {
                if !self.surely_forbids(rule, tape, search) {
                    self.visit_call(rule, (next, context), voice, search);
                }
            }
            (State::Return, Context::Inside(rule, voice)) => {
                let (returned, callers) = search.entered.entry((rule, voice)).or_default();
                if !matches!(
                    self.graph.rule(rule).kind,
                    RuleKind::NonEmpty { .. } | RuleKind::Bind { .. }
                ) {
                    *returned = true;
                    search.stack.append(callers);
                }
            }
            (State::Return, Context::Frame(frame, _)) => {
                let rule = self.frames[frame].rule;
                if rule == ROOT && self.goal == Goal::Whole {
                    search.expect(Voice::Loud, None, || Expected::End);
                } else if self.graph.rule(rule).kind.subject().is_none() {
                    // What follows a subject was noted if it passed.
                    let callers = self.frames.callers(frame);
                    search.stack.extend(
                        callers.map(|caller| (caller.state, Context::Frame(caller.frame, 0))),
                    );
                }
            }
            (&State::Enter { next }, Context::Frame(frame, loops)) => {
                search.stack.push((next, Context::Frame(frame, loops + 1)));
            }
            (State::Again(again), Context::Frame(frame, 0)) => {
                let (parent, done) = self.frames.counter(frame);
                search.stack.push((again.after(done).0, Context::Frame(parent, 1)));
            }
            (State::Again(again), _) => {
                search.stack.extend([(again.fork, context), (again.leave, context)])
            }
            (&State::Leave { next }, Context::Frame(frame, loops)) => {
                let outer = if loops == 0 { self.frames.counter(frame).0 } else { frame };
                search.stack.push((next, Context::Frame(outer, loops.saturating_sub(1))));
            }
            (&State::Enter { next } | &State::Leave { next }, _) => {
                search.stack.push((next, context))
            }
        }
    }

    /// Whether `rule` is a `not` of one token that is there. It is worked out from the input, since
    /// lookahead may have kept the run from asking.
    fn surely_forbids(&self, rule: RuleId, tape: &Tape<'_>, search: &mut Search) -> bool {
        let (rule, at) = (self.graph.rule(rule), self.frontier.at);
        let token = rule.only_token(|state| self.graph.node(state));
        let Some(terminal) = token.filter(|_| rule.kind == RuleKind::Not) else { return false };
        let Some(scanned) = terminal.scan_text(tape, at) else { return false };
        search.is_starved |= scanned.end.is_none() && terminal.is_starved(scanned, tape, at);
        scanned.end.is_some()
    }

    fn visit_call(&self, id: RuleId, after: Place, voice: Voice, search: &mut Search) {
        let rule = self.graph.rule(id);
        let voice = match rule.label.as_deref() {
            _ if rule.kind == RuleKind::Not => return search.stack.push(after),
            None => voice,
            Some("") => voice.max(Voice::Hidden),
            Some(_) => {
                search.expect(voice, rule.label.as_ref(), || Expected::End);
                Voice::Silent
            }
        };
        search.stack.push((rule.entry, Context::Inside(id, voice)));
        match search.entered.entry((id, voice)).or_default() {
            (true, _) => search.stack.push(after),
            (false, callers) => callers.push(after),
        }
    }
}
