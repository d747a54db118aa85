//! Reading AT&T text.

use std::collections::HashMap;

use super::decode::{decode, lines};
use super::label::{BLANKS, EPSILON, is_plain, quote};
use crate::StateId;
use crate::error::{Error, ErrorKind};
use crate::nfa::Nfa;
use crate::symbol::Symbol;

/// Reads an acceptor in the AT&T text format, as `fstprint --acceptor` writes it.
///
/// A line is an edge, `source target label`, or a final state alone. The first line's first state
/// is the start. `symbol` gives the symbol of each label but `<eps>`, which reads nothing; `0` is
/// a label like any other. States are [labelled](Nfa::label) by their numbers in the text.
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
    let mut reader = Reader { nfa: Nfa::new(), states: HashMap::new(), symbol };
    for (number, line) in lines(&decode(text.as_ref())?) {
        reader.line(line).map_err(|(field, message)| {
            let before = &line[..field.as_ptr().addr() - line.as_ptr().addr()];
            Error::new(ErrorKind::Syntax, message).at(number, before)
        })?;
    }
    Ok(reader.nfa)
}

/// A part of the line, and what is wrong with it.
type Complaint<'a> = (&'a str, String);

const EXPECTED: &str = "expected `source target label` or a final state alone";

struct Reader<S, F> {
    nfa: Nfa<S, (), u64>,
    /// The file chooses the keys, so the hash must be one that it cannot make collide.
    states: HashMap<u64, StateId>,
    symbol: F,
}

impl<S: Symbol, F: FnMut(&str) -> Option<S>> Reader<S, F> {
    fn line<'a>(&mut self, line: &'a str) -> Result<(), Complaint<'a>> {
        let mut fields = line.split(BLANKS).filter(|field| !field.is_empty());
        let Some(source) = fields.next() else {
            return Ok(());
        };
        let source = self.state(source)?;
        let is_neutral = |weight: &str| weight.parse() == Ok(0.0);
        match (fields.next(), fields.next()) {
            (None, _) => self.nfa.set_accepting(source, ()),
            (Some(weight), None) if is_neutral(weight) => self.nfa.set_accepting(source, ()),
            (Some("Infinity"), None) => {}
            (Some(field), None) => {
                return Err((field, format!("a missing label, or a weight: {EXPECTED}")));
            }
            (Some(target), Some(label)) => {
                let target = self.state(target)?;
                self.edge(source, target, label)?;
                let mut rest = fields.enumerate();
                if let Some((_, extra)) = rest.find(|&(at, field)| at > 0 || !is_neutral(field)) {
                    let cause = "a weight or an output label (see `fstprint --acceptor`)";
                    return Err((extra, format!("{} is {cause}: {EXPECTED}", quote(extra))));
                }
            }
        }
        Ok(())
    }

    fn state<'a>(&mut self, field: &'a str) -> Result<StateId, Complaint<'a>> {
        let number = field.parse().map_err(|_| {
            let found = quote(field);
            (field, format!("expected a state number below 2^64, found {found}"))
        })?;
        Ok(*self.states.entry(number).or_insert_with(|| {
            let state = self.nfa.add_state(number);
            if state == 0 {
                self.nfa.add_start(state);
            }
            state
        }))
    }

    fn edge<'a>(
        &mut self,
        source: StateId,
        target: StateId,
        label: &'a str,
    ) -> Result<(), Complaint<'a>> {
        let complaint = |what| (label, format!("{what} {}", quote(label)));
        if label == EPSILON {
            self.nfa.add_epsilon(source, target);
        } else if is_plain(label) {
            let symbol = (self.symbol)(label).ok_or_else(|| complaint("unknown label"))?;
            self.nfa.add_edge(source, symbol, target);
        } else {
            return Err(complaint("an invisible character in the label"));
        }
        Ok(())
    }
}
