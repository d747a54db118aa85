//! Lookahead by a whole token of a lexicon, for the forks that one byte leaves contested.
//!
//! It is the analysis of bytes again, over other columns: an ASCII byte stands for whatever starts with
//! it and is no known keyword or symbol, and those share the upper columns. Only a guess uses it, so
//! scripts do not depend on it.

use std::cmp::Reverse;
use std::sync::Arc;

use super::lexeme::Mark;
use super::lookahead::Lookahead;
use super::loops::Loop;
use super::starts::Starts;
use super::state::{Graph, State};
use super::tables::{Row, Tables};
use super::terminal::Terminal;
use super::vocabulary::Vocabulary;
use crate::sort::sort_by_key;

const ASCII: usize = 128;

pub(crate) struct Glance {
    known: Known,
    rows: Vec<Row>,
}

/// The keywords and the symbols of several bytes of one lexicon, each with its column.
struct Known {
    vocabulary: Arc<Vocabulary>,
    /// By first byte, longest first.
    marks: [Vec<(Mark, usize)>; ASCII],
}

impl Glance {
    /// For the first lexicon in the grammar, if it has one.
    pub(super) fn of(
        graph: &Graph,
        slots: usize,
        loops: &[Loop],
        after: Lookahead,
    ) -> Option<Self> {
        let known = Known::of(graph)?;
        let starts = Starts::by(graph, |terminal| known.starts(terminal));
        let rows = Tables::new(graph, &starts, slots, loops, after).guess_rows().to_vec();
        Some(Glance { known, rows })
    }

    /// The entry of the fork at `slot`, if the token at the start of `rest` may tell more than its
    /// first byte.
    #[inline]
    pub(crate) fn entry(&self, slot: usize, rest: &[u8]) -> Option<u32> {
        let column = self.known.column(rest)?;
        Some(self.rows.get(slot)?[column])
    }
}

impl Known {
    fn of(graph: &Graph) -> Option<Self> {
        let all = graph.nodes.iter().filter_map(|node| match &node.state {
            State::Token { terminal: Terminal::Function(function), .. } => function.as_mark(),
            _ => None,
        });
        let mut all = all.filter(|mark| mark.is_plain()).peekable();
        let vocabulary = all.peek()?.vocabulary.clone();
        let mut marks: [Vec<(Mark, usize)>; ASCII] = std::array::from_fn(|_| Vec::new());
        let mut count = 0;
        for mark in all.filter(|mark| Arc::ptr_eq(&mark.vocabulary, &vocabulary)) {
            let [first, other] = mark.text.cases(mark.text.bytes()[0]).map(usize::from);
            let is_new = !marks[first].iter().any(|(known, _)| known.is_same(mark));
            if is_new && (mark.is_keyword || mark.text.len() > 1) {
                for first in [first].into_iter().chain((other != first).then_some(other)) {
                    marks[first].push((mark.clone(), ASCII + count % ASCII));
                }
                count += 1;
            }
        }
        marks.iter_mut().for_each(|marks| sort_by_key(marks, |it| Reverse(it.0.text.len())));
        Some(Known { vocabulary, marks })
    }

    /// `None` also if more input could change it.
    #[inline]
    fn column(&self, rest: &[u8]) -> Option<usize> {
        let byte = usize::from(*rest.first()?);
        let marks = self.marks.get(byte)?;
        let (longest, _) = marks.first()?;
        let found = if longest.is_keyword {
            let length = self.vocabulary.plain_word(rest, 0)?;
            marks.iter().find(|(mark, _)| mark.text.len() == length && mark.text.matches(rest))
        } else {
            rest.get(longest.text.len())?;
            marks.iter().find(|(mark, _)| mark.text.matches(rest))
        };
        Some(found.map_or(byte, |&(_, column)| column))
    }

    fn starts(&self, terminal: &Terminal) -> Lookahead {
        let own = match terminal {
            Terminal::Function(function) => Some(function).filter(|function| {
                function.vocabulary().is_some_and(|it| std::ptr::eq(it, &*self.vocabulary))
            }),
            _ => None,
        };
        let exact = own.and_then(|own| own.as_mark()).filter(|mark| mark.is_plain());
        let is_name = own.is_some_and(|own| own.is_name());
        let may_match = |known: &Mark| match exact {
            Some(mark) => mark.is_same(known),
            None => {
                let text = known.text.bytes();
                !(is_name && known.is_keyword && self.vocabulary.is_reserved(text, text.len()))
            }
        };
        let takes_others = exact.is_none_or(|mark| !mark.is_keyword && mark.text.len() == 1);
        terminal.starts().iter().fold(Lookahead::NONE, |set, column| match column {
            ..ASCII => {
                let known = self.marks[column].iter().filter(|(known, _)| may_match(known));
                let columns =
                    known.map(|&(_, column)| column).chain(takes_others.then_some(column));
                columns.fold(set, Lookahead::with)
            }
            ASCII..256 => set,
            _ => set.with(column),
        })
    }
}
