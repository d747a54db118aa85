//! Where the word or the token that stands at an error ends, whatever was expected there.

use rustc_hash::FxHashSet;

use super::lookahead::Lookahead;
use super::state::{Graph, State, StateId};
use super::terminal::{Tape, Terminal};
use super::vocabulary::Whole;

/// A terminal that may start with more bytes than this is the inside of something, as `[^"]+` is.
const MOST_STARTS: usize = 24;

/// The tokens of a grammar, each once.
pub(crate) struct Words {
    tokens: Vec<(StateId, Lookahead)>,
    /// A token of each lexicon.
    lexicons: Vec<StateId>,
    /// Whether it has a token of a lexicon, or one that is a function.
    pub(crate) has_functions: bool,
}

impl Words {
    pub(crate) fn of(graph: &Graph) -> Self {
        let mut words = Words { tokens: Vec::new(), lexicons: Vec::new(), has_functions: false };
        let (mut digests, mut texts) = (FxHashSet::default(), FxHashSet::default());
        for (state, node) in (0..).zip(&graph.nodes) {
            let State::Token { terminal, .. } = &node.state else { continue };
            words.has_functions |= matches!(terminal, Terminal::Function(_));
            let is_new = match terminal {
                Terminal::Literal(literal) => texts.insert(literal.bytes()),
                Terminal::Pattern(pattern) => digests.insert(pattern.digest),
                Terminal::Function(function) => match function.vocabulary() {
                    Some(vocabulary) => {
                        words
                            .lexicons
                            .extend(digests.insert(!vocabulary.digest ^ 1).then_some(state));
                        !function.is_name() && digests.insert(function.digest())
                    }
                    None => digests.insert(function.digest()),
                },
                _ => false,
            };
            if is_new && !terminal.may_be_empty() && terminal.starts().iter().count() <= MOST_STARTS
            {
                words.tokens.push((state, terminal.starts()));
            }
        }
        words
    }

    /// What a lexicon makes of the input at `at`, and its length.
    pub(crate) fn in_lexicon(&self, graph: &Graph, rest: &[u8]) -> Option<(Whole, usize)> {
        self.lexicons.iter().find_map(|&state| match terminal(graph, state)? {
            Terminal::Function(function) => function.vocabulary()?.whole(rest),
            _ => None,
        })
    }

    /// The length of the longest token at `at` that is not a lexicon's name.
    pub(crate) fn longest(&self, graph: &Graph, tape: &Tape<'_>, at: usize) -> usize {
        let length = |terminal: &Terminal| {
            let end = terminal.scan_text(tape, at)?.end?;
            match terminal {
                // Its blanks and comments do not count.
                Terminal::Function(mark) if mark.vocabulary().is_some() => {
                    Some(mark.spelling()?.len())
                }
                _ => Some(end - at),
            }
        };
        self.starting(graph, tape, at).filter_map(length).max().unwrap_or(0)
    }

    /// Whether the grammar has these `length` bytes as a literal.
    pub(crate) fn has_literal(
        &self,
        graph: &Graph,
        tape: &Tape<'_>,
        at: usize,
        length: usize,
    ) -> bool {
        self.starting(graph, tape, at).any(|terminal| {
            matches!(terminal, Terminal::Literal(it) if it.len() == length && it.matches(&tape.bytes[at..]))
        })
    }

    fn starting<'g>(
        &self,
        graph: &'g Graph,
        tape: &Tape<'_>,
        at: usize,
    ) -> impl Iterator<Item = &'g Terminal> {
        let column = tape.column(at);
        let states = self.tokens.iter().filter(move |it| it.1.contains(column));
        states.filter_map(|it| terminal(graph, it.0))
    }
}

fn terminal(graph: &Graph, state: StateId) -> Option<&Terminal> {
    match &graph.node(state).state {
        State::Token { terminal, .. } => Some(terminal),
        _ => None,
    }
}

/// The characters at the start of `bytes`, as far as an error could quote them.
pub(crate) fn text_at(bytes: &[u8]) -> &str {
    const REACH: usize = 1024;
    bytes[..bytes.len().min(REACH)].utf8_chunks().next().map_or("", |chunk| chunk.valid())
}

/// The length of the letters, digits and underscores at the start of `bytes`.
pub(crate) fn word_length(bytes: &[u8]) -> usize {
    let text = text_at(bytes);
    let is_accent = |c| matches!(c, '\u{300}'..='\u{36F}');
    text.find(|c: char| !c.is_alphanumeric() && c != '_' && !is_accent(c)).unwrap_or(text.len())
}
