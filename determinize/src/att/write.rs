//! Writing AT&T text.

use std::fmt::{Display, Write as _};
use std::io::{self, BufWriter, Write};

use super::format::AttFormat;
use super::label::{is_plain, quote};
use crate::StateId;
use crate::automaton::{Automaton, edges, list_edges};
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
    label: impl FnMut(A::Symbol) -> D,
) -> io::Result<()> {
    AttFormat::default().write(automaton, out, label)
}

impl AttFormat {
    /// Like [`write_att`], in this dialect.
    ///
    /// # Errors
    /// As for [`write_att`]. Nor may a symbol have the label of epsilon.
    pub fn write<A: Automaton, D: Display>(
        &self,
        automaton: &A,
        out: impl Write,
        mut label: impl FnMut(A::Symbol) -> D,
    ) -> io::Result<()> {
        if !is_plain(&self.epsilon) {
            return Err(refusal(&self.epsilon));
        }
        let mut out = BufWriter::with_capacity(64 << 10, out);
        let mut starts = Vec::new();
        automaton.starts(|state| starts.push(state));
        // The first line names the start. If it would have no line, no word is accepted.
        starts.retain(|&state| {
            automaton.value(state).is_some() || !edges(automaton, state).is_empty()
        });
        let count = automaton.state_count() as StateId;
        let first = match starts[..] {
            [] => return Ok(()),
            [start] => Some(start),
            _ => {
                for start in starts {
                    write_edge(&mut out, [count, start], &self.epsilon)?;
                }
                None
            }
        };
        let (mut edges, mut name) = (Vec::new(), String::new());
        for state in first.into_iter().chain((0..count).filter(|&state| Some(state) != first)) {
            list_edges(automaton, state, &mut edges);
            for (symbols, target) in edges.drain(..) {
                let Some(symbols) = symbols else {
                    write_edge(&mut out, [state, target], &self.epsilon)?;
                    continue;
                };
                for index in symbols.first.index()..=symbols.last.index() {
                    name.clear();
                    write!(name, "{}", label(Symbol::from_index(index)))
                        .map_err(io::Error::other)?;
                    if !is_plain(&name) || self.is_epsilon(&name) {
                        return Err(refusal(&name));
                    }
                    write_edge(&mut out, [state, target], &name)?;
                }
            }
            if automaton.value(state).is_some() {
                writeln!(out, "{state}")?;
            }
        }
        out.flush()
    }
}

/// `writeln!` would take several times as long.
fn write_edge(out: &mut impl Write, states: [StateId; 2], label: &str) -> io::Result<()> {
    for state in states {
        out.write_all(itoa::Buffer::new().format(state).as_bytes())?;
        out.write_all(b"\t")?;
    }
    out.write_all(label.as_bytes())?;
    out.write_all(b"\n")
}

fn refusal(label: &str) -> io::Error {
    let message = format!("{} cannot be a label in AT&T text", quote(label));
    io::Error::new(io::ErrorKind::InvalidInput, message)
}
