//! Scans in a stream. A long token that a chunk cuts in two goes on where it stopped.

use regex_nfa::ScanState;

use super::terminal::{ItemTests, Tape, Terminal, take};

/// How far a terminal has come.
#[derive(Clone, Copy)]
pub(crate) enum Partial {
    /// No more input can change its end.
    Settled(Option<usize>),
    /// It must start over.
    Waiting,
    /// See [`Function::resume`](super::Function::resume).
    Function {
        from: usize,
    },
    /// These have read all the input up to `read`.
    Pattern {
        read: usize,
        state: ScanState,
        end: Option<usize>,
    },
    Take {
        read: usize,
        missing: usize,
    },
}

impl Terminal {
    /// Goes on from `before` with the scan at `at`.
    pub(crate) fn resume(
        &self,
        before: Partial,
        tape: &Tape<'_>,
        at: usize,
        items: &dyn ItemTests,
    ) -> Partial {
        match (self, before) {
            (_, Partial::Settled(_)) => before,
            (Terminal::Pattern(pattern), _) => {
                let scanner = &pattern.scanner;
                let (read, state, end) = match before {
                    Partial::Pattern { read, state, end } => (read, state, end),
                    _ => (at, scanner.start(), None),
                };
                let (scan, state) = scanner.resume(state, &tape.bytes[read..]);
                let end = scan.longest.map(|length| read + length).or(end);
                match state.filter(|&state| tape.more && scanner.can_continue(state)) {
                    Some(state) => Partial::Pattern { read: tape.len, state, end },
                    None => Partial::Settled(end),
                }
            }
            (Terminal::Function(function), _) => {
                let from = if let Partial::Function { from } = before { from } else { 0 };
                match function.resume(&tape.bytes[at..], from) {
                    (lexed, from) if tape.more && lexed.is_hungry() => Partial::Function { from },
                    (lexed, _) => Partial::Settled(lexed.length().map(|length| at + length)),
                }
            }
            (&Terminal::Take(count), _) => {
                let (read, missing) = match before {
                    Partial::Take { read, missing } => (read, missing),
                    _ => (at, count),
                };
                match take(tape, read, missing) {
                    Err(missing) if tape.more => Partial::Take { read: tape.len, missing },
                    taken => Partial::Settled(taken.ok()),
                }
            }
            _ => {
                let scanned = self.scan(tape, at, items);
                match tape.more && self.is_starved(scanned, tape, at) {
                    true => Partial::Waiting,
                    false => Partial::Settled(scanned.end),
                }
            }
        }
    }
}
