//! Recognises a grammar that a `bind` has given before.

use std::sync::Arc;

use super::state::{FAIL, Graph, RuleId, RuleKind, State, StateId};
use super::terminal::Terminal;

/// The end of a graph, before something was added.
#[derive(Clone, Copy)]
pub(crate) struct Extent {
    state: StateId,
    pub(crate) rule: RuleId,
}

impl Graph {
    pub(crate) fn extent(&self) -> Extent {
        Extent { state: self.next_state(), rule: self.next_rule() }
    }

    pub(crate) fn truncate(&mut self, extent: Extent) {
        self.nodes.truncate((extent.state - self.first_state) as usize);
        self.rules.truncate((extent.rule - self.first_rule) as usize);
    }

    /// Writes out what was added since `extent`, so that equal words mean equal grammars. `None` if
    /// it has a part that cannot be compared.
    pub(crate) fn shape_since(&self, extent: Extent, words: &mut Vec<u64>) -> Option<()> {
        let state = |id: StateId| if id == FAIL { 0 } else { u64::from(id - extent.state) + 1 };
        let rule = |id: RuleId| match id.checked_sub(extent.rule) {
            Some(new) => u64::from(new) << 1,
            None => u64::from(id) << 1 | 1,
        };
        for id in extent.rule..self.next_rule() {
            let added = self.rule(id);
            let kind = match added.kind {
                RuleKind::Plain => [0, 0],
                RuleKind::NonEmpty { .. } => [1, 0],
                RuleKind::Attempt => [2, 0],
                RuleKind::Fallback => [3, 0],
                RuleKind::First => [4, 0],
                RuleKind::Longest => [5, 0],
                RuleKind::Peek => [6, 0],
                RuleKind::Not => [7, 0],
                RuleKind::Filter { subject } => [8, subject.into()],
                RuleKind::Bind { subject, .. } => [9, subject.into()],
                _ => return None,
            };
            words.extend([kind[0], kind[1], state(added.entry)]);
            write_label(added.label.as_ref(), words);
        }
        for id in extent.state..self.next_state() {
            match &self.node(id).state {
                State::Fail => words.push(10),
                State::Return => words.push(11),
                State::Token { terminal, next, label } => {
                    words.extend([12, state(*next)]);
                    write_label(label.as_ref(), words);
                    write_terminal(terminal, words);
                }
                State::Fork(fork) => {
                    words.extend([13, fork.kind as u64, fork.branches.len() as u64]);
                    words.extend(fork.branches.iter().map(|&branch| state(branch)));
                }
                &State::Call { rule: id, next, .. } => words.extend([14, rule(id), state(next)]),
                &State::Enter { next } => words.extend([15, state(next)]),
                &State::Leave { next } => words.extend([16, state(next)]),
                State::Again(again) => {
                    words.extend([17, again.min as u64, again.max.map_or(0, |max| max as u64)]);
                    words.extend([again.round, again.fork, again.leave].map(state));
                }
            }
        }
        Some(())
    }
}

fn write_terminal(terminal: &Terminal, words: &mut Vec<u64>) {
    match terminal {
        Terminal::Literal(literal) => {
            words.push(literal.is_caseless().into());
            write_bytes(literal.bytes(), words);
        }
        // The first of its shape keeps the address taken.
        Terminal::Pattern(pattern) => words.extend([2, Arc::as_ptr(pattern).addr() as u64]),
        Terminal::Item { test, .. } => words.extend([3, u64::from(*test)]),
        Terminal::Take(count) => words.extend([4, *count as u64]),
        Terminal::End => words.push(5),
        Terminal::Function(function) => words.extend([6, Arc::as_ptr(function).addr() as u64]),
    }
}

fn write_label(label: Option<&Arc<str>>, words: &mut Vec<u64>) {
    match label {
        Some(label) => write_bytes(label.as_bytes(), words),
        None => words.push(u64::MAX),
    }
}

fn write_bytes(bytes: &[u8], words: &mut Vec<u64>) {
    words.push(bytes.len() as u64);
    words.extend(bytes.chunks(8).map(|it| it.iter().fold(0, |word, &b| word << 8 | u64::from(b))));
}
