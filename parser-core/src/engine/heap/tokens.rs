//! Tokens on the heap. A long one that a chunk cuts in two goes on where it stopped.

use regex_nfa::ScanState;

use super::frames::Thread;
use super::machine::{Heap, Purpose, Starved};
use crate::engine::forest::Via;
use crate::engine::host::Host;
use crate::graph::{State, Tape, Terminal, take};

/// A token that has read all the input up to `read`.
pub(super) enum Partial {
    Pattern { read: usize, state: ScanState, end: Option<usize> },
    Take { read: usize, missing: usize },
}

impl Heap<'_> {
    #[inline]
    pub(super) fn token(
        &mut self,
        thread: Thread,
        tape: &Tape<'_>,
        host: &dyn Host,
    ) -> Option<Starved> {
        let State::Token { terminal, next, .. } = &self.graph.node(thread.state).state else {
            return None;
        };
        let (at, next) = (self.run.at, *next);
        let end = if tape.more || self.partial.is_some() {
            match scan_in_stream(terminal, tape, at, host, &mut self.partial) {
                Ok(end) => end,
                Err(starved) => return Some(starved),
            }
        } else {
            let scanned = terminal.scan(tape, at, host);
            if self.purpose == Purpose::Completion
                && at < tape.len
                && !self.run.quiet
                && terminal.is_starved(scanned, tape, at)
                && (scanned.end != Some(tape.len) || at + terminal.agreement(tape, at) == tape.len)
            {
                self.frontier.cut_short.push((thread.state, thread.frame, at));
            }
            scanned.end
        };
        self.send(Thread { state: next, ..thread }, Via::NOTHING, end?);
        None
    }
}

fn scan_in_stream(
    terminal: &Terminal,
    tape: &Tape<'_>,
    at: usize,
    host: &dyn Host,
    partial: &mut Option<Partial>,
) -> Result<Option<usize>, Starved> {
    match terminal {
        Terminal::Pattern(pattern) => {
            let scanner = &pattern.scanner;
            let (read, state, end) = match partial.take() {
                Some(Partial::Pattern { read, state, end }) => (read, state, end),
                _ => (at, scanner.start(), None),
            };
            let (scan, state) = scanner.resume(state, &tape.bytes[read..]);
            let end = scan.longest.map(|length| read + length).or(end);
            let Some(state) = state.filter(|&state| tape.more && scanner.can_continue(state))
            else {
                return Ok(end);
            };
            *partial = Some(Partial::Pattern { read: tape.len, state, end });
            Err(Starved)
        }
        &Terminal::Take(count) => {
            let (read, missing) = match partial.take() {
                Some(Partial::Take { read, missing }) => (read, missing),
                _ => (at, count),
            };
            match take(tape, read, missing) {
                Err(missing) if tape.more => {
                    *partial = Some(Partial::Take { read: tape.len, missing });
                    Err(Starved)
                }
                taken => Ok(taken.ok()),
            }
        }
        _ => {
            let scanned = terminal.scan(tape, at, host);
            if scanned.hungry { Err(Starved) } else { Ok(scanned.end) }
        }
    }
}
