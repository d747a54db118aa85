//! Inputs that a terminal matches. What comes after one may still make the match longer.

use std::collections::VecDeque;

use regex_nfa::{ScanState, Scanner};
use rustc_hash::FxHashMap;

use super::terminal::Terminal;
use crate::input::Unit;

/// A number below its argument.
type Below<'r> = &'r mut dyn FnMut(usize) -> usize;

impl Terminal {
    /// The shortest match, in the plainest bytes that serve. It is empty only if `may_be_empty`.
    /// There is none for tokens, or for a test that passes no item of one byte.
    pub(crate) fn shortest_spelling(&self, unit: Unit, may_be_empty: bool) -> Option<Vec<u8>> {
        match self {
            _ if unit == Unit::Tokens => None,
            Terminal::Literal(literal) => Some(literal.bytes().to_vec()),
            Terminal::Pattern(pattern) => {
                ending(&pattern.scanner, pattern.scanner.start(), may_be_empty)
            }
            Terminal::Item { starts, .. } => {
                let starts = starts.as_ref()?;
                let is_item = |byte: &u8| byte.is_ascii() || unit == Unit::Bytes;
                let byte = plainest_first().filter(is_item).find(|&it| starts.contains(it.into()));
                Some(vec![byte?])
            }
            Terminal::Take(count) => Some(vec![b'a'; *count]),
            Terminal::End => may_be_empty.then(Vec::new),
        }
    }

    /// A match that goes its own way for up to `steps` bytes, and then ends as soon as it can. Only
    /// a regex has a choice.
    pub(crate) fn random_spelling(
        &self,
        unit: Unit,
        steps: usize,
        below: Below,
    ) -> Option<Vec<u8>> {
        let Terminal::Pattern(pattern) = self else { return self.shortest_spelling(unit, true) };
        let (scanner, mut bytes) = (&pattern.scanner, Vec::new());
        let mut state = scanner.start();
        while bytes.len() < steps
            && let Some((byte, next)) = random_step(scanner, state, below)
        {
            bytes.push(byte);
            state = next;
        }
        bytes.extend(ending(scanner, state, true)?);
        Some(bytes)
    }
}

/// Every byte, in the order in which a reader would like to meet them.
pub(crate) fn plainest_first() -> impl Iterator<Item = u8> {
    let marks = (b' '..=b'~').filter(|byte| !byte.is_ascii_alphanumeric());
    let rest = (0..=u8::MAX).filter(|byte| !matches!(byte, b' '..=b'~' | b'\n'));
    (b'a'..=b'z').chain(b'0'..=b'9').chain(b'A'..=b'Z').chain(marks).chain([b'\n']).chain(rest)
}

/// The shortest way from `from` to a match.
fn ending(scanner: &Scanner, from: ScanState, may_be_empty: bool) -> Option<Vec<u8>> {
    if may_be_empty && scanner.is_accepting(from) {
        return Some(Vec::new());
    }
    let (mut queue, mut before) = (VecDeque::from([from]), FxHashMap::default());
    while let Some(mut state) = queue.pop_front() {
        for byte in plainest_first() {
            let Some(next) = scanner.step(state, byte) else { continue };
            if scanner.is_accepting(next) {
                let mut bytes = vec![byte];
                while let Some(&(earlier, byte)) = before.get(&state) {
                    bytes.push(byte);
                    state = earlier;
                }
                bytes.reverse();
                return Some(bytes);
            } else if next != from && !before.contains_key(&next) {
                before.insert(next, (state, byte));
                queue.push_back(next);
            }
        }
    }
    None
}

/// Half of the time each next state is as likely as another, or an escape in a string would be rare.
fn random_step(scanner: &Scanner, state: ScanState, below: Below) -> Option<(u8, ScanState)> {
    let step = |byte| Some((byte, scanner.step(state, byte)?));
    let mut steps: Vec<_> = (b' '..=b'~').filter_map(step).collect();
    if steps.is_empty() || below(8) == 0 {
        steps = (0..=u8::MAX).filter_map(step).collect();
    }
    if !steps.is_empty() && below(2) == 0 {
        let mut states: Vec<ScanState> = steps.iter().map(|&(_, next)| next).collect();
        states.dedup();
        let wanted = states[below(states.len())];
        steps.retain(|&(_, next)| next == wanted);
    }
    (!steps.is_empty()).then(|| steps[below(steps.len())])
}
