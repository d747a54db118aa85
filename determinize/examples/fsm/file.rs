//! An automaton that was read from a file.

use std::ffi::OsString;
use std::io::{self, Read};
use std::ops::RangeInclusive;
use std::path::Path;

use determinize::{AttFormat, Automaton, Nfa, StateId};

use crate::labels::{Labels, Met};

pub(crate) struct File {
    pub(crate) name: String,
    /// Its symbols are places in `labels`.
    pub(crate) nfa: Nfa<u32, (), u64>,
    pub(crate) labels: Vec<String>,
}

impl File {
    pub(crate) fn read(path: &OsString, format: &AttFormat) -> Result<Self, String> {
        let name = format!("{:?}", Path::new(path));
        let mut bytes = Vec::new();
        let outcome = if path == "-" {
            io::stdin().read_to_end(&mut bytes)
        } else {
            std::fs::File::open(path).and_then(|mut file| file.read_to_end(&mut bytes))
        };
        outcome.map_err(|error| format!("{name}: {error}"))?;
        Self::parse(name, &bytes, format)
    }

    pub(crate) fn parse(name: String, bytes: &[u8], format: &AttFormat) -> Result<Self, String> {
        let mut met = Met::new();
        let nfa = format.read(bytes, |label| Some(met.number(label)));
        let nfa = nfa.map_err(|error| format!("{name}: {error}"))?;
        Ok(Self { name, nfa, labels: met.names })
    }

    /// Whether every label is a number and `0` is among them, as when OpenFst has no symbol table.
    pub(crate) fn may_mean_epsilon_by_zero(&self) -> bool {
        let names_epsilon = |state| {
            let mut found = false;
            self.nfa.epsilons(state, |_| found = true);
            found
        };
        self.labels.iter().any(|label| label == "0")
            && self.labels.iter().all(|label| label.parse::<u64>().is_ok())
            && !(0..self.nfa.state_count() as StateId).any(names_epsilon)
    }

    /// The automaton over the symbols of `labels`, which has all of this file's.
    pub(crate) fn over(&self, labels: &Labels<'_>) -> Renamed<'_> {
        let symbols = self.labels.iter().map(|label| labels.symbol(label)).collect();
        Renamed { nfa: &self.nfa, symbols }
    }
}

/// The order of labels is known only once all are read, and this spares reading them twice.
pub(crate) struct Renamed<'a> {
    nfa: &'a Nfa<u32, (), u64>,
    symbols: Vec<u32>,
}

impl Automaton for Renamed<'_> {
    type Symbol = u32;
    type Value = ();

    fn state_count(&self) -> usize {
        self.nfa.state_count()
    }

    fn starts(&self, visit: impl FnMut(StateId)) {
        self.nfa.starts(visit);
    }

    fn transitions(&self, state: StateId, mut visit: impl FnMut(RangeInclusive<u32>, &[StateId])) {
        self.nfa.transitions(state, |label, targets| {
            let symbol = self.symbols[*label.start() as usize];
            visit(symbol..=symbol, targets);
        });
    }

    fn epsilons(&self, state: StateId, visit: impl FnMut(StateId)) {
        self.nfa.epsilons(state, visit);
    }

    fn value(&self, state: StateId) -> Option<()> {
        self.nfa.value(state)
    }
}
