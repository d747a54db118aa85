//! All of what was found: a word, a token, what a guard matched, or a place inside a token.

use super::super::answers::Question;
use super::super::frontier::Frontier;
use super::super::machine::Heap;
use super::super::run::{Retention, Run};
use super::BareError;
use crate::engine::layers::Layers;
use crate::engine::search::Job;
use crate::error::{Diagnosis, Expected};
use crate::graph::{
    RuleId, RuleKind, State, StateId, Tape, Terminal, Whole, Words, text_at, word_length,
};
use crate::input::Unit;

/// How many guards are run, and for how many steps each.
const MOST_GUARDS: usize = 16;
const GUARD_STEPS: u64 = 1 << 14;

impl Heap {
    pub(super) fn culprit(
        &mut self,
        scene: &BareError<'_>,
        words: &Words,
        job: &mut Job<'_>,
    ) -> Diagnosis {
        let at = scene.span.start;
        let found = |end, is_keyword| Diagnosis {
            culprit: Some(at..end),
            is_keyword,
            ..Diagnosis::default()
        };
        let guard = if scene.is_rejected { None } else { self.longest_guard(scene, job) };
        let (graph, tape) = (job.layers(&self.grown), &job.tape);
        if at == tape.len || tape.unit == Unit::Tokens || is_binary(tape, at) {
            let end = guard.filter(|_| scene.expected.is_empty()).map_or(0, |guard| guard.0);
            return found(end.max(scene.span.end), false);
        }
        let rest = &tape.bytes[at..];
        let trimmed = |end: usize| rest[..end - at].trim_ascii_end().len();
        // A stream may have cut a longer word short.
        let is_word = |length| {
            length > 1
                && length == word_length(rest)
                && !rest[0].is_ascii_digit()
                && (length < rest.len() || !tape.more)
        };
        if scene.is_rejected {
            let length = trimmed(scene.span.end);
            return found(
                if length == 0 { scene.span.end } else { at + length },
                is_word(length) && words.has_literal(graph.fixed, tape, at, length),
            );
        }

        let lexed = words.in_lexicon(graph.fixed, rest);
        let word = match lexed {
            Some((Whole::UnclosedComment, _)) if !tape.more => {
                return inside(tape, at, tape.len, "a comment".into());
            }
            Some((_, length)) => length,
            None => word_length(rest),
        };
        let token = trimmed(at + words.longest(graph.fixed, tape, at));
        let whole = if rest[0].is_ascii_whitespace() { 0 } else { word.max(token) };
        let first = character_length(rest);
        if let Some((end, next)) = guard
            && let length = trimmed(end).max(first)
            && (length >= whole || length > first && scene.expected.is_empty())
        {
            let is_keyword = is_word(length) && job.tables.is_viable(next, tape.column(at));
            // Where a guard has refused something, it is not true that anything would do.
            let any = Expected::Label(format!("any {}", tape.unit.item_name()));
            let paraphrase = scene.expected.contains(&any).then_some((any, Vec::new()));
            let is_keyword = is_keyword && paraphrase.is_none();
            return Diagnosis { paraphrase, ..found(at + length, is_keyword) };
        }

        let tokens = || {
            scene.leads.iter().filter_map(|lead| match &graph.node(lead.place.state).state {
                State::Token { terminal, .. } => Some((lead.place.state, terminal)),
                _ => None,
            })
        };
        let broken = tokens().filter(|it| has_inside(it.1)).filter_map(|(state, terminal)| {
            let fails = terminal.scan_text(tape, at)?.end.is_none();
            fails.then_some((terminal.agreement(tape, at), state))
        });
        let literals = tokens().filter(|it| matches!(it.1, Terminal::Literal(_)));
        let spelt = literals.map(|it| it.1.agreement(tape, at)).max().unwrap_or(0);
        if let Some((agreed, state)) = broken.max()
            && agreed > whole.max(spelt)
            && agreed >= first
        {
            return inside(tape, at, at + agreed, token_name(graph, state, tape.unit));
        } else if tokens().any(|it| matches!(it.1, Terminal::Take(_))) && scene.span.len() > whole {
            return found(scene.span.end, false);
        } else if spelt > whole {
            // A literal of several words went wrong in a later one.
            let end = (at + spelt + word_length(&rest[spelt..])).max(scene.span.end);
            return found(at + trimmed(end).max(first), false);
        }
        let wants_name = |(_, terminal): (_, &Terminal)| matches!(terminal, Terminal::Function(function) if function.is_name());
        let is_keyword = lexed == Some((Whole::Reserved, whole))
            && (whole < rest.len() || !tape.more)
            && tokens().any(wants_name);
        found(at + whole.max(first), is_keyword)
    }

    /// The furthest that the body of any `not` here matches, and the state after that `not`.
    fn longest_guard(
        &mut self,
        scene: &BareError<'_>,
        job: &mut Job<'_>,
    ) -> Option<(usize, StateId)> {
        let graph = job.layers(&self.grown);
        let leads = scene.leads.iter().filter(|lead| !lead.is_hidden);
        let mut guards: Vec<(RuleId, StateId)> = leads
            .filter_map(|lead| match graph.node(lead.place.state).state {
                State::Call { rule, next, .. } if graph.rule(rule).kind == RuleKind::Not => {
                    Some((rule, next))
                }
                _ => None,
            })
            .collect();
        guards.dedup();
        guards.truncate(MOST_GUARDS);
        let at = scene.span.start;
        let ends = guards.into_iter().filter_map(|(rule, next)| {
            let question = Question {
                rule,
                start: at as u32,
                limit: scene.limit(),
                quiet: true,
                ..Question::default()
            };
            let mut run = Run::default();
            run.start(question, self.entry_kernel(rule, job), Retention::Never);
            // A horizon keeps what `bind` has grown from being forgotten.
            let frontier = Frontier { horizon: usize::MAX - 1, ..Frontier::default() };
            let (run, _) = self.run_aside(run, frontier, GUARD_STEPS, job);
            Some((run.successes.last()?.at as usize, next))
        });
        ends.filter(|&(end, _)| end > at).max()
    }
}

/// A token that starts at `start` went wrong at the byte `wrong`.
fn inside(tape: &Tape<'_>, start: usize, wrong: usize, name: String) -> Diagnosis {
    let is_within = |at: usize| tape.bytes.get(at).is_some_and(|byte| byte & 0xC0 == 0x80);
    let at = match tape.unit {
        Unit::Text => (start..=wrong).rev().find(|&at| !is_within(at)).unwrap_or(start),
        _ => wrong,
    };
    let rest = &tape.bytes[at..];
    let length = if rest.starts_with(b"\r\n") { 2 } else { character_length(rest) };
    Diagnosis { culprit: Some(at..at + length), token: Some((start, name)), ..Diagnosis::default() }
}

/// Whether it is more than one spelling or one word.
fn has_inside(terminal: &Terminal) -> bool {
    match terminal {
        Terminal::Function(function) => function.vocabulary().is_none(),
        _ => matches!(terminal, Terminal::Pattern(_)),
    }
}

fn token_name(graph: Layers<'_>, state: StateId, unit: Unit) -> String {
    let node = graph.node(state);
    let State::Token { terminal, label, .. } = &node.state else { return "a token".into() };
    let label = label.as_ref().or(graph.rule(node.owner).label.as_ref());
    match (label.filter(|label| !label.is_empty()), terminal) {
        (Some(label), _) => label.to_string(),
        (None, Terminal::Function(function)) => function.noun(unit),
        (None, _) => "a token".into(),
    }
}

/// Of the first character, or of a byte that starts none.
fn character_length(bytes: &[u8]) -> usize {
    let first = text_at(&bytes[..bytes.len().min(4)]).chars().next();
    first.map_or(bytes.len().min(1), char::len_utf8)
}

/// Whether letters at `at` are so by chance. Only what is before the error counts, and its first byte.
fn is_binary(tape: &Tape<'_>, at: usize) -> bool {
    let near = &tape.bytes[at.saturating_sub(16)..=at];
    tape.unit == Unit::Bytes
        && near.iter().any(|it| it.is_ascii_control() && !it.is_ascii_whitespace())
}
