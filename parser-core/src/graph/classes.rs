//! What the next byte tells of a terminal, and which bytes tell the same of all.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::lookahead::{EMPTY, END, Lookahead};
use super::state::{Graph, State, StateId};
use super::terminal::Terminal;
use crate::input::Unit;

/// What a terminal does before a given byte.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Outlook {
    Fails,
    Empty,
    /// It takes that byte and no more.
    OneByte,
    /// It fails or consumes.
    Consumes,
    Unknown,
}

impl Terminal {
    /// `column` is `None` if the next byte is not known.
    pub(crate) fn outlook(&self, column: Option<usize>, unit: Unit) -> Outlook {
        let starts = self.starts();
        let unsure = if starts.contains(EMPTY) { Outlook::Unknown } else { Outlook::Consumes };
        match column {
            None => unsure,
            Some(column) if self.sure_starts(unit).contains(column) => match self {
                Terminal::Pattern(_) => Outlook::Consumes,
                _ => Outlook::OneByte,
            },
            Some(column) if starts.contains(column) => unsure,
            Some(_) if matches!(self, Terminal::Pattern(it) if it.may_be_empty()) => Outlook::Empty,
            Some(_) if self.may_be_empty() => Outlook::Unknown,
            Some(_) => Outlook::Fails,
        }
    }

    /// The bytes that are a match by themselves.
    fn sure_starts(&self, unit: Unit) -> Lookahead {
        match self {
            _ if unit == Unit::Tokens => Lookahead::NONE,
            Terminal::Pattern(pattern) => pattern.whole_matches,
            Terminal::Literal(literal) if literal.len() == 1 => self.starts(),
            Terminal::Item { starts: Some(_), .. } | Terminal::Take(1) => match unit {
                Unit::Text => self.starts() & Lookahead::ASCII,
                _ => self.starts(),
            },
            _ => Lookahead::NONE,
        }
    }
}

/// The columns of a graph, in classes that no terminal tells apart.
#[derive(Clone)]
pub(crate) struct Classes {
    pub(crate) of_column: [u16; END + 1],
    /// One column of each class.
    pub(crate) columns: Vec<usize>,
    /// For each token state, the first with an equal terminal, so that one scan serves both.
    pub(crate) first_equal: Vec<StateId>,
}

impl Classes {
    pub(crate) fn of(graph: &Graph, unit: Unit) -> Self {
        #[derive(PartialEq, Eq, Hash)]
        enum Identity<'g> {
            Literal(&'g [u8], bool),
            Pattern(&'g str),
            Function(usize),
        }
        let (mut firsts, mut sets) = (FxHashMap::default(), FxHashSet::default());
        sets.insert(Lookahead::BYTES);
        let first_equal = (0..).zip(&graph.nodes).map(|(id, node)| {
            let State::Token { terminal, .. } = &node.state else { return id };
            sets.extend([terminal.starts().columns(), terminal.sure_starts(unit)]);
            let identity = match terminal {
                Terminal::Literal(it) => Identity::Literal(it.bytes(), it.is_caseless()),
                Terminal::Pattern(pattern) => Identity::Pattern(&pattern.source),
                Terminal::Function(it) => Identity::Function(Arc::as_ptr(it).addr()),
                _ => return id,
            };
            *firsts.entry(identity).or_insert(id)
        });
        let first_equal = first_equal.collect();
        let (mut of_column, mut columns) = ([0; END + 1], Vec::new());
        for set in sets {
            let mut halves = [[u16::MAX; 2]; END + 1];
            columns.clear();
            for (column, class) in of_column.iter_mut().enumerate() {
                let half = &mut halves[usize::from(*class)][usize::from(set.contains(column))];
                if *half == u16::MAX {
                    *half = columns.len() as u16;
                    columns.push(column);
                }
                *class = *half;
            }
        }
        Classes { of_column, columns, first_equal }
    }
}
