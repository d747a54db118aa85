//! Writing AT&T text.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};

use super::label::{EPSILON, is_plain, quote};
use crate::StateId;
use crate::automaton::{Automaton, edges};
use crate::symbol::Symbol;

/// Writes an acceptor in the AT&T text format, as `fstcompile --acceptor` reads it.
///
/// `label` names each symbol. The format has no ranges, so each symbol of one takes a line. It has
/// one start, so several are joined by a new state. Values are left out, and so is the dead state
/// of a [`Dfa`](crate::Dfa). Output is buffered here.
///
/// ```
/// use determinize::{Limits, Nfa, write_att};
///
/// let dfa = Nfa::from_words(["ab", "b"].map(str::chars)).determinize(Limits::default())?;
/// let mut text = Vec::new();
/// write_att(&dfa.minimize(), &mut text, |symbol| symbol)?;
/// assert_eq!(text, b"0\t1\ta\n0\t2\tb\n1\t2\tb\n2\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// Those of `out`, and [`InvalidInput`](io::ErrorKind::InvalidInput) for a label that would not
/// read back: one that is empty, is `<eps>`, or holds a space or a control character.
pub fn write_att<A: Automaton, D: Display>(
    automaton: &A,
    out: impl Write,
    mut label: impl FnMut(A::Symbol) -> D,
) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    let mut starts = Vec::new();
    automaton.starts(|state| starts.push(state));
    // The first line names the start. If it would have no line, no word is accepted.
    starts.retain(|&state| automaton.value(state).is_some() || !edges(automaton, state).is_empty());
    let count = automaton.state_count() as StateId;
    let first = match starts[..] {
        [] => return Ok(()),
        [start] => Some(start),
        _ => {
            for start in starts {
                writeln!(out, "{count}\t{start}\t{EPSILON}")?;
            }
            None
        }
    };
    for state in first.into_iter().chain((0..count).filter(|&state| Some(state) != first)) {
        for (symbols, target) in edges(automaton, state) {
            let Some(symbols) = symbols else {
                writeln!(out, "{state}\t{target}\t{EPSILON}")?;
                continue;
            };
            for index in symbols.first.index()..=symbols.last.index() {
                let label = checked(label(Symbol::from_index(index)).to_string())?;
                writeln!(out, "{state}\t{target}\t{label}")?;
            }
        }
        if automaton.value(state).is_some() {
            writeln!(out, "{state}")?;
        }
    }
    out.flush()
}

fn checked(label: String) -> io::Result<String> {
    if is_plain(&label) && label != EPSILON {
        return Ok(label);
    }
    let message = format!("{} cannot be a label in AT&T text", quote(&label));
    Err(io::Error::new(io::ErrorKind::InvalidInput, message))
}
