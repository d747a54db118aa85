//! Inputs that a terminal matches. What comes after one may still make the match longer.

use std::collections::VecDeque;

use regex_nfa::{ScanState, Scanner};
use rustc_hash::FxHashMap;

use super::function::Function;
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
            Terminal::Function(function) => match function.spelling() {
                Some(bytes) if may_be_empty || !bytes.is_empty() => Some(bytes),
                _ if is_raw_text(&**function) => Some(vec![b'a']),
                _ => by_trial(&**function),
            },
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
    /// regexes, names, blanks and raw text have one.
    pub(crate) fn random_spelling(&self, steps: usize, below: Below) -> Option<Vec<u8>> {
        match self {
            Terminal::Pattern(pattern) => wander(&pattern.scanner, steps, below),
            Terminal::Function(function) if is_raw_text(&**function) => {
                Some((0..steps).map(|_| b' ' + below(95) as u8).collect())
            }
            Terminal::Function(function) => {
                let vocabulary = function.vocabulary()?;
                let pattern =
                    if self.may_be_empty() { &vocabulary.blanks } else { &vocabulary.word };
                let bytes = wander(&pattern.scanner, steps, below)?;
                (function.lex(&bytes).length() == Some(bytes.len())).then_some(bytes)
            }
            _ => None,
        }
    }

    /// The blanks that a token of a lexicon takes after it. Its spellings have none.
    pub(crate) fn blanks_after(&self) -> Option<Terminal> {
        let Terminal::Function(function) = self else { return None };
        let vocabulary = function.vocabulary().filter(|_| !self.may_be_empty())?;
        Some(Terminal::Pattern(vocabulary.blanks.clone()))
    }
}

/// Whether it takes anything up to a delimiter, which it must see.
fn is_raw_text(function: &dyn Function) -> bool {
    function.vocabulary().is_none() && function.spelling().is_some_and(|bytes| bytes.is_empty())
}

/// A short match of a function that tells nothing of itself, from the inputs that it wants more of.
fn by_trial(function: &dyn Function) -> Option<Vec<u8>> {
    const MOST_EXTENDED: usize = 1000;
    /// If more bytes than this can come next, they are taken for the content of the token.
    const FEW: usize = 8;
    let mut queue = VecDeque::from([Vec::new()]);
    for _ in 0..MOST_EXTENDED {
        let (start, mut open) = (queue.pop_front()?, Vec::new());
        for byte in plainest_first().filter(u8::is_ascii) {
            let bytes = [&start[..], &[byte]].concat();
            match function.lex(&bytes) {
                lexed if lexed.length() == Some(bytes.len()) => return Some(bytes),
                lexed if lexed.is_hungry() => open.push(byte),
                _ => {}
            }
        }
        let (first, is_content) = (open.first().copied(), open.len() > FEW);
        let may_close = |byte: &u8| start.contains(byte) || b")]}>\n".contains(byte);
        open.retain(|byte| !is_content || Some(*byte) == first || may_close(byte));
        queue.extend(open.into_iter().map(|byte| [&start[..], &[byte]].concat()));
    }
    None
}

fn wander(scanner: &Scanner, steps: usize, below: Below) -> Option<Vec<u8>> {
    let (mut state, mut bytes) = (scanner.start(), Vec::new());
    while bytes.len() < steps
        && let Some((byte, next)) = random_step(scanner, state, below)
    {
        bytes.push(byte);
        state = next;
    }
    bytes.extend(ending(scanner, state, true)?);
    Some(bytes)
}

/// Every byte, in the order in which a reader would like to meet them.
pub(crate) fn plainest_first() -> impl Iterator<Item = u8> {
    let marks = (b' '..=b'~').filter(|byte| !byte.is_ascii_alphanumeric());
    let rest = (0..=u8::MAX).filter(|byte| !matches!(byte, b' '..=b'~' | b'\n'));
    (b'a'..=b'z').chain(b'0'..=b'9').chain(b'A'..=b'Z').chain(marks).chain([b'\n']).chain(rest)
}

/// The shortest way from `from` to a match.
pub(super) fn ending(scanner: &Scanner, from: ScanState, may_be_empty: bool) -> Option<Vec<u8>> {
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
