//! Hands an NFA to `determinize`.

use std::ops::RangeInclusive;

use determinize::{StateId, Symbol};

use super::automaton::Nfa;
use crate::assertion::Assertion;
use crate::error::{Error, ErrorKind};

impl<S> Nfa<S> {
    /// The same automaton for the [`determinize`] crate. `ranges` tells which items a symbol
    /// stands for. States keep their numbers, and each shared list of exits becomes one more.
    ///
    /// ```
    /// use regex_nfa::{Nfa, Re};
    ///
    /// let nfa = Nfa::new(&Re::Sym(1_u8).star().star().then(Re::Sym(2)))?;
    /// let dfa = nfa.to_automaton(|&n| [n..=n])?.determinize(Default::default())?;
    /// assert!(dfa.minimize().accepts([1, 1, 2]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the regex has an assertion.
    pub fn to_automaton<'a, T: Symbol, R: IntoIterator<Item = RangeInclusive<T>>>(
        &'a self,
        mut ranges: impl FnMut(&'a S) -> R,
    ) -> Result<determinize::Nfa<T>, Error> {
        if self.assertions() != Assertion::ALWAYS {
            let message = "an automaton over bare symbols cannot have an assertion";
            return Err(Error::new(ErrorKind::Assertion, message));
        }
        let mut automaton = determinize::Nfa::new();
        for (symbol, source, target) in self.embed(&mut automaton, ()) {
            for range in ranges(symbol) {
                automaton.add_range(source, range, target);
            }
        }
        Ok(automaton)
    }

    /// Adds all but the symbols to `into`, ignoring guards. Returns each symbol with the two
    /// states that it is to link.
    pub(crate) fn embed<'a, T: Symbol, V>(
        &'a self,
        into: &mut determinize::Nfa<T, V>,
        value: V,
    ) -> impl Iterator<Item = (&'a S, StateId, StateId)> + use<'a, S, T, V> {
        let accept = into.add_state(());
        into.set_accepting(accept, value);
        for _ in &self.symbols {
            into.add_state(());
        }
        let first_list = accept + self.state_count() as StateId;
        for list in 0..self.list_count() {
            let source = into.add_state(());
            for exit in self.list(list) {
                into.add_epsilon(source, accept + exit.target);
            }
        }
        into.add_start(first_list);
        let steps = self.symbols.iter().zip(&self.list_of).zip(accept + 1..);
        steps.map(move |((symbol, list), source)| (symbol, source, first_list + list))
    }
}
