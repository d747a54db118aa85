//! Reading AT&T text.

use std::collections::HashMap;

use super::columns::{Columns, Complaint, EXPECTED, is_neutral};
use super::decode::decode;
use super::fields::Lines;
use super::format::AttFormat;
use super::label::{is_plain, quote};
use crate::StateId;
use crate::error::{Error, ErrorKind};
use crate::nfa::Nfa;
use crate::symbol::Symbol;

/// Reads an acceptor in the AT&T text format, as `fstprint --acceptor` writes it.
///
/// A line is an edge, `source target label`, or a final state alone. The first line's first state
/// is the start. `symbol` gives the symbol of each label but `<eps>`, which reads nothing; `0` is
/// a label like any other, unless an [`AttFormat`] says otherwise. States are
/// [labelled](Nfa::label) by their numbers in the text.
///
/// An edge may have its label twice, as foma, HFST and plain `fstprint` write it. In such a line
/// `@0@` and `@_EPSILON_SYMBOL_@` read nothing too, and a space is named `@_SPACE_@`. If only some
/// edges do so, a number in the fourth column may be a label or a weight, and is refused.
///
/// The only weights accepted are those that mean "unweighted": `0`, and `Infinity` for a state that
/// is not final. The text is UTF-8, or UTF-16 with a byte-order mark. Blank lines are skipped,
/// and a text without lines accepts nothing.
///
/// ```
/// use determinize::read_att;
///
/// let nfa = read_att("0 1 a\n1 0 <eps>\n1\n", |label| label.parse::<char>().ok())?;
/// assert!(nfa.accepts("aaa".chars()));
///
/// // Names become symbols by their place in a list.
/// let names = ["open", "close"];
/// let symbol = |label: &str| names.iter().position(|&name| name == label);
/// let error = read_att("0 1 open\n1 0 shut\n", symbol).unwrap_err();
/// assert_eq!(error.to_string(), "line 2, column 5: unknown label \"shut\"");
/// # Ok::<(), determinize::Error>(())
/// ```
///
/// # Errors
/// At the first bad line, with its [number](Error::line).
pub fn read_att<S: Symbol>(
    text: impl AsRef<[u8]>,
    symbol: impl FnMut(&str) -> Option<S>,
) -> Result<Nfa<S, (), u64>, Error> {
    AttFormat::default().read(text, symbol)
}

impl AttFormat {
    /// Like [`read_att`], in this dialect.
    ///
    /// # Errors
    /// At the first bad line, with its [number](Error::line).
    pub fn read<S: Symbol>(
        &self,
        text: impl AsRef<[u8]>,
        symbol: impl FnMut(&str) -> Option<S>,
    ) -> Result<Nfa<S, (), u64>, Error> {
        let text = decode(text.as_ref())?;
        let mut reader = Reader {
            format: self,
            nfa: Nfa::new(),
            low_states: Vec::new(),
            low_bound: text.len() as u64 / 2,
            high_states: HashMap::new(),
            columns: Columns::default(),
            symbol,
        };
        let mut lines = Lines::new(&text);
        while let Some((line, fields)) = lines.next() {
            reader.line(line, fields).map_err(|(field, message)| {
                let before = &text[..field.as_ptr().addr() - text.as_ptr().addr()];
                Error::new(ErrorKind::Syntax, message).after(before)
            })?;
        }
        Ok(reader.nfa)
    }
}

/// How foma ends the line of an edge that reads a space, and HFST's name for that label.
const SPACE: (&str, &str) = ("\t \t ", "@_SPACE_@");

struct Reader<'a, S, F> {
    format: &'a AttFormat,
    nfa: Nfa<S, (), u64>,
    /// By number, one more than the state, or 0. Numbers without gaps are all below the bound.
    low_states: Vec<StateId>,
    low_bound: u64,
    /// The file chooses the keys, so the hash must be one that it cannot make collide.
    high_states: HashMap<u64, StateId>,
    columns: Columns<'a>,
    symbol: F,
}

impl<'a, S: Symbol, F: FnMut(&str) -> Option<S>> Reader<'a, S, F> {
    fn line(&mut self, line: &'a str, fields: &[&'a str]) -> Result<(), Complaint<'a>> {
        let source = self.state(fields[0])?;
        match fields[1..] {
            [] => self.nfa.set_accepting(source, ()),
            [target] if line.ends_with(SPACE.0) => {
                let target = self.state(target)?;
                self.edge(source, target, SPACE.1).map_err(|message| (line, message))?;
            }
            [weight] if is_neutral(weight) => self.nfa.set_accepting(source, ()),
            ["Infinity"] => {}
            [field] => return Err((field, format!("a missing label, or a weight: {EXPECTED}"))),
            [target, label, ref rest @ ..] => {
                let target = self.state(target)?;
                match self.columns.label(self.format, label, rest)? {
                    Some(label) => self.edge(source, target, label).map_err(|why| (label, why))?,
                    None => self.nfa.add_epsilon(source, target),
                }
            }
        }
        Ok(())
    }

    #[inline]
    fn state(&mut self, field: &'a str) -> Result<StateId, Complaint<'a>> {
        let number: u64 = field.parse().map_err(|_| {
            let found = quote(field);
            (field, format!("expected a state number below 2^64, found {found}"))
        })?;
        let slot = if number < self.low_bound {
            if number as usize >= self.low_states.len() {
                self.low_states.resize(number as usize + 1024, 0);
            }
            &mut self.low_states[number as usize]
        } else {
            self.high_states.entry(number).or_default()
        };
        if *slot == 0 {
            *slot = self.nfa.add_state(number) + 1;
            if *slot == 1 {
                self.nfa.add_start(0);
            }
        }
        Ok(*slot - 1)
    }

    #[inline]
    fn edge(&mut self, source: StateId, target: StateId, label: &str) -> Result<(), String> {
        let complaint = |what| format!("{what} {}", quote(label));
        if !is_plain(label) {
            return Err(complaint("an invisible character in the label"));
        }
        let symbol = (self.symbol)(label).ok_or_else(|| complaint("unknown label"))?;
        self.nfa.add_edge(source, symbol, target);
        Ok(())
    }
}
