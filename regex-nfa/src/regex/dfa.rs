//! A lazy DFA over letters, and the loops that run it over text.

use determinize::{LazyDfa, LazyState, StateId};

use crate::limits::Limits;
use crate::text::{Alphabet, Letter, Program, Reading, Side};

const SIDES: usize = Side::ALL.len();

#[derive(Clone, Debug)]
pub(super) struct TextDfa {
    lazy: LazyDfa<Letter>,
    /// By [`Reading`] and [`Side`]: the program's state, and the DFA's while it is valid.
    entries: [[Option<StateId>; SIDES]; 2],
    starts: [[Option<LazyState>; SIDES]; 2],
    starts_valid_for: u64,
    /// Whether to stop once the cache overflows, as there is a better way then.
    gives_up: bool,
}

/// The outcome of a run. Both are offsets in the text.
pub(super) struct Run {
    /// Where the last match ends.
    pub(super) matched: Option<usize>,
    pub(super) stopped: usize,
}

impl TextDfa {
    pub(super) fn new(program: &Program, limits: &Limits) -> Self {
        TextDfa {
            lazy: LazyDfa::new(program, limits.for_dfa()),
            entries: [Reading::Anchored, Reading::Searching]
                .map(|reading| program.entries(reading)),
            starts: Default::default(),
            starts_valid_for: 0,
            gives_up: false,
        }
    }

    pub(super) fn giving_up(self, gives_up: bool) -> Self {
        TextDfa { gives_up, ..self }
    }

    #[inline]
    pub(super) fn has_overflowed(&self) -> bool {
        self.lazy.clear_count() > 0
    }

    /// If so, the outcome of a forward run means nothing.
    #[inline]
    pub(super) fn has_given_up(&self) -> bool {
        self.gives_up && self.has_overflowed()
    }

    #[inline]
    fn start(&mut self, reading: Reading, side: Side) -> LazyState {
        match self.starts[reading as usize][side as usize] {
            Some(state) if self.starts_valid_for == self.lazy.clear_count() => state,
            _ => self.build_start(reading as usize, side as usize),
        }
    }

    #[cold]
    fn build_start(&mut self, reading: usize, side: usize) -> LazyState {
        let state = self.lazy.start_at(self.entries[reading][side].as_slice());
        if self.starts_valid_for != self.lazy.clear_count() {
            (self.starts, self.starts_valid_for) = (Default::default(), self.lazy.clear_count());
        }
        *self.starts[reading][side].insert(state)
    }

    /// Runs from `at` until the DFA dies, the text ends or, if `EARLIEST`, it first accepts.
    #[inline]
    pub(super) fn forwards<const EARLIEST: bool>(
        &mut self,
        alphabet: &Alphabet,
        reading: Reading,
        text: &str,
        mut at: usize,
    ) -> Run {
        let (before, _) = alphabet.read(text[..at].chars().next_back());
        let mut state = self.start(reading, alphabet.side(before));
        let mut matched = None;
        loop {
            let table = self.lazy.table();
            while let Some(letter) = text.as_bytes().get(at).and_then(|&b| alphabet.of_ascii(b)) {
                let next = table.next(state, letter.into());
                if next.is_special() {
                    if next.is_dead() {
                        return Run { matched, stopped: at };
                    } else if EARLIEST || next.is_unknown() {
                        break;
                    }
                    matched = Some(at);
                }
                (state, at) = (next, at + 1);
            }
            let (letter, width) = alphabet.read(text[at..].chars().next());
            state = self.lazy.next(state, letter);
            if state.is_accepting() {
                matched = Some(at);
            }
            if width == 0
                || state.is_dead()
                || (EARLIEST && matched.is_some())
                || self.has_given_up()
            {
                return Run { matched, stopped: at };
            }
            at += width;
        }
    }

    /// The least start, not before `from`, of a match that ends at `at`.
    pub(super) fn backwards(
        &mut self,
        alphabet: &Alphabet,
        text: &str,
        from: usize,
        mut at: usize,
    ) -> Option<usize> {
        let (after, _) = alphabet.read(text[at..].chars().next());
        let mut state = self.start(Reading::Anchored, alphabet.side(after));
        let mut matched = None;
        loop {
            let table = self.lazy.table();
            for &byte in text.as_bytes()[from..at].iter().rev() {
                let Some(letter) = alphabet.of_ascii(byte) else {
                    break;
                };
                let next = table.next(state, letter.into());
                if next.is_special() {
                    if next.is_dead() {
                        return matched;
                    } else if next.is_unknown() {
                        break;
                    }
                    matched = Some(at);
                }
                (state, at) = (next, at - 1);
            }
            let (letter, width) = alphabet.read(text[..at].chars().next_back());
            state = self.lazy.next(state, letter);
            if state.is_accepting() {
                matched = Some(at);
            }
            if at == from || state.is_dead() {
                return matched;
            }
            at -= width;
        }
    }
}
