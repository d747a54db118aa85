//! The tokens of a grammar, for repair: those that can be inserted, and where those of an input end.

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::function::Function;
use super::lookahead::END;
use super::pattern::Pattern;
use super::spelling::{ending, plainest_first};
use super::state::{Graph, RuleKind, State};
use super::terminal::{Literal, Terminal};
use crate::error::Expected;
use crate::input::{Phantom, Unit};
use crate::sort::sort_by_key;

/// A token that can be inserted.
#[derive(Clone)]
pub(crate) struct Word {
    pub(crate) text: Vec<u8>,
    pub(crate) phantom: Option<Phantom>,
    pub(crate) name: Expected,
    /// The terminal of which `text` is only an example. A literal has none.
    pub(crate) example_of: Option<Terminal>,
    /// Whether it is a literal that another terminal may take for a name or a number.
    pub(crate) is_shadowed: bool,
}

impl Word {
    pub(crate) fn literal(text: &[u8], name: Expected) -> Self {
        Word { text: text.to_vec(), phantom: None, name, example_of: None, is_shadowed: false }
    }

    /// An example of one byte that `input` has too, or else the same.
    pub(crate) fn seen_in(&self, input: &[u8]) -> Word {
        let Some(terminal) = &self.example_of else { return self.clone() };
        let fits = |&byte: &u8| byte.is_ascii() && matches_all(terminal, &[byte]);
        let byte = plainest_first().filter(fits).find(|byte| input.contains(byte));
        Word { text: byte.map_or_else(|| self.text.clone(), |byte| vec![byte]), ..self.clone() }
    }
}

#[derive(Default)]
pub(crate) struct Inventory {
    /// Closers and separators first.
    pub(crate) words: Vec<Word>,
    /// Whether a space may stand between tokens.
    pub(crate) has_blanks: bool,
    pub(crate) has_subjects: bool,
    /// Those of several bytes.
    literals: Vec<Literal>,
    /// Without those that take running text, which would make a token of a whole line.
    patterns: Vec<Arc<Pattern>>,
    functions: Vec<Arc<dyn Function>>,
    /// A terminal of the first lexicon.
    lexicon: Option<Arc<dyn Function>>,
}

/// The likeliest literals to be left out.
pub(crate) const PUNCTUATION: &[u8] = b",;)]}:=";

impl Inventory {
    pub(crate) fn of(graph: &Graph, unit: Unit) -> Self {
        let has_subjects = graph.rules.iter().any(|rule| rule.kind.subject().is_some());
        let mut all = Inventory { has_subjects, ..Inventory::default() };
        let mut seen = FxHashSet::default();
        let mut kinds = IndexMap::<&Expected, (u8, Vec<u32>)>::new();
        for node in &graph.nodes {
            let State::Token { terminal, label, .. } = &node.state else { continue };
            match terminal {
                Terminal::Item { test, starts, expected } if unit == Unit::Tokens => {
                    let column = starts.as_ref().and_then(|it| (0..END).find(|&n| it.contains(n)));
                    let new = (column.unwrap_or(0) as u8, Vec::new());
                    kinds.entry(expected).or_insert(new).1.push(*test);
                }
                _ if graph.rule(node.owner).kind == RuleKind::Not => {}
                _ if seen.insert(identity(terminal, unit)) => all.add(terminal, label, unit),
                _ => {}
            }
        }
        for (name, (column, mut tests)) in kinds {
            tests.sort_unstable();
            if let Expected::Literal(_) = name {
                let phantom = Some(Phantom { column, tests: tests.into() });
                all.words.push(Word { phantom, ..Word::literal(&[], name.clone()) });
            }
        }
        let examples = Vec::from_iter(all.words.iter().filter_map(|it| it.example_of.clone()));
        for word in all.words.iter_mut().filter(|word| word.example_of.is_none()) {
            word.is_shadowed = examples.iter().any(|terminal| matches_all(terminal, &word.text));
        }
        sort_by_key(&mut all.words, |word| {
            let place = PUNCTUATION.iter().position(|&byte| word.text == [byte]);
            let is_word = word.text.first().is_some_and(u8::is_ascii_alphabetic);
            (place.unwrap_or(usize::MAX), !is_word, word.text.len())
        });
        all
    }

    fn add(&mut self, terminal: &Terminal, label: &Option<Arc<str>>, unit: Unit) {
        match terminal {
            Terminal::Literal(literal) if literal.len() > 1 => self.literals.push(literal.clone()),
            Terminal::Pattern(pattern) if pattern.scanner.is_whole_match(b"a a") => {}
            Terminal::Pattern(pattern) if pattern.scanner.is_whole_match(b" ") => {
                self.has_blanks = true;
            }
            Terminal::Pattern(pattern) if !pattern.may_be_empty() => {
                self.patterns.push(pattern.clone());
            }
            Terminal::Function(function) => match function.vocabulary() {
                Some(vocabulary) => {
                    self.has_blanks |= vocabulary.skip(b" ", 0).0 > 0;
                    self.lexicon.get_or_insert_with(|| function.clone());
                }
                None if function.spelling().is_none() => self.functions.push(function.clone()),
                None => {}
            },
            _ => {}
        }
        // What a `bind` counts out can be any size.
        if terminal.may_be_empty() || matches!(terminal, Terminal::Take(65..)) {
            return;
        }
        let Some(text) = terminal.shortest_spelling(unit, false) else { return };
        let name = terminal.expected(unit);
        let is_literal = match terminal {
            Terminal::Item { .. } => false,
            _ => matches!(name, Expected::Literal(_) | Expected::Bytes(_)),
        };
        let name = match (label.as_deref(), name) {
            (Some(label), _) if !is_literal && !label.is_empty() => Expected::Label(label.into()),
            (_, name @ Expected::Label(_)) if matches!(terminal, Terminal::Function(_)) => name,
            _ => super::terminal::spelt(&text, unit),
        };
        if unit != Unit::Text || str::from_utf8(&text).is_ok() {
            let example_of = (!is_literal).then(|| terminal.clone());
            self.words.push(Word { example_of, ..Word::literal(&text, name) });
        }
    }

    /// The longest token of the grammar at the start of `rest`, or 0. Single bytes may be missed.
    pub(crate) fn longest(&self, rest: &[u8]) -> usize {
        let Some(&first) = rest.first() else { return 0 };
        let vocabulary = self.lexicon.as_ref().and_then(|it| it.vocabulary());
        let whole = vocabulary.and_then(|it| it.whole(rest)).map(|it| it.1);
        let literals = self.literals.iter().filter(|it| it.matches(rest)).map(Literal::len);
        let patterns = self.patterns.iter().filter(|it| it.may_start_with(first.into()));
        let patterns = patterns.filter_map(|it| it.scanner.longest_prefix(rest));
        let functions = self.functions.iter().filter_map(|it| it.lex(rest).length());
        literals.chain(patterns).chain(functions).chain(whole).max().unwrap_or(0)
    }

    /// Where the blanks and comments from `at` on end.
    pub(crate) fn after_blanks(&self, bytes: &[u8], at: usize) -> usize {
        match self.lexicon.as_ref().and_then(|it| it.vocabulary()) {
            Some(vocabulary) => vocabulary.skip(bytes, at).0,
            None if self.has_blanks => bytes.len() - bytes[at..].trim_ascii_start().len(),
            None => at,
        }
    }

    /// For each regex that goes wrong inside a token at the start of `rest`: where, and the shortest
    /// way to end the token there.
    pub(crate) fn broken_tokens(&self, rest: &[u8]) -> impl Iterator<Item = (usize, Vec<u8>)> {
        self.patterns.iter().filter_map(move |pattern| {
            let (scanner, scan) = (&pattern.scanner, pattern.scanner.scan(rest));
            let read = scan.read;
            let is_broken = read > scan.longest.unwrap_or(0);
            let state = scanner.resume(scanner.start(), &rest[..read]).1.filter(|_| is_broken)?;
            Some((read, ending(scanner, state, false)?))
        })
    }
}

/// The same for terminals that are surely alike.
fn identity(terminal: &Terminal, unit: Unit) -> (Expected, u64) {
    let detail = match terminal {
        Terminal::Pattern(pattern) => pattern.digest,
        Terminal::Function(function) => function.digest(),
        Terminal::Item { .. } => {
            let spelling = terminal.shortest_spelling(unit, false);
            spelling.map_or(0, |bytes| 1 + u64::from(bytes[0]))
        }
        _ => 0,
    };
    (terminal.expected(unit), detail)
}

fn matches_all(terminal: &Terminal, text: &[u8]) -> bool {
    match (terminal, text) {
        (Terminal::Pattern(pattern), _) => pattern.scanner.is_whole_match(text),
        (Terminal::Function(function), _) => function.lex(text).length() == Some(text.len()),
        (Terminal::Item { starts: Some(starts), .. }, &[byte]) => starts.contains(byte.into()),
        _ => false,
    }
}
