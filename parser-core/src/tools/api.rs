//! The tools for one parser, with their settings.

use std::borrow::Borrow;
use std::cell::OnceCell;
use std::fmt::{self, Debug};
use std::ops::Range;

use update_monad::Progress;

use super::draw;
use super::findings::{Ambiguity, Findings};
use super::generate::Generator;
use super::quote::json_string;
use super::search::{AmbiguitySearch, Survey};
use super::sketch::{Role, Sketch, Symbol};
use super::trial::{Referee, Sampled, Tried};
use crate::error::{Error, ErrorKind};
use crate::input::{Content, Unit};
use crate::parser::Parser;

/// Two readings of an ambiguous input, and the rule in which they part with its span, if known.
pub(crate) type Parting = ([String; 2], Option<(String, Range<usize>)>);

/// What a grammar's source can tell of an ambiguous input.
type Readings<'p, T> = Box<dyn Fn(&T) -> Option<Parting> + 'p>;

/// Checks a parser's grammar, generates inputs for it, and draws it.
///
/// Inputs are made from the grammar's shape, and the parser then judges each. So every input and
/// ambiguity that is reported is real, but some may be missed where [`unseen`](Self::unseen) says.
/// They are `String`s for a grammar of text, and otherwise `Vec`s. The same settings give the same
/// results, within one release.
///
/// A parser of `&'i str` or `&'i [T]` may keep slices of its input, so each input that is tried on
/// one is leaked. A check leaks about a megabyte.
pub struct Tools<'p, I: Sampled + ?Sized, O> {
    parser: Box<dyn Referee<I, O> + 'p>,
    /// The bytes or the tokens, by symbol.
    items: Vec<I::Item>,
    survey: OnceCell<Survey>,
    reader: Option<Readings<'p, I::Sample>>,
    seed: u64,
    budget: u64,
    max_size: Option<u64>,
}

impl<'p, I: Sampled + ?Sized, O> Tools<'p, I, O> {
    /// The tools for a parser. One that reads tokens also needs [`tokens`](Self::tokens).
    pub fn new<'g: 'p, P: Progress + 'p>(parser: &'p impl Parser<'g, I, O, P>) -> Self
    where
        I: 'g,
        O: 'g,
    {
        Tools::of(Box::new(Tried(parser as &dyn Parser<'g, I, O, P>)))
    }

    /// For a grammar whose source says more than its graph.
    pub(crate) fn with_sketch<P: Progress + 'p>(
        parser: Box<dyn Parser<'p, I, O, P> + 'p>,
        sketch: Sketch,
        reader: Readings<'p, I::Sample>,
    ) -> Self
    where
        I: 'p,
        O: 'p,
    {
        let (survey, reader) = (Survey::of(sketch).into(), Some(reader));
        Tools { survey, reader, ..Tools::of(Box::new(Tried(parser))) }
    }

    fn of(parser: Box<dyn Referee<I, O> + 'p>) -> Self {
        let (items, survey) = (I::Content::single_bytes(), OnceCell::new());
        Tools { parser, items, survey, reader: None, seed: 0, budget: 20_000, max_size: None }
    }

    /// The tokens to make inputs of: one or more of each kind. Text and bytes take none.
    #[must_use]
    pub fn tokens(mut self, samples: impl IntoIterator<Item = I::Item>) -> Self {
        if I::Content::unit() == Unit::Tokens {
            (self.items, self.survey) = (samples.into_iter().collect(), OnceCell::new());
        }
        self
    }

    /// The seed of all random choices. The default is 0.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Tools { seed, ..self }
    }

    /// About how many inputs a check may try, and a few more to shorten one that it has found. A
    /// long input counts as several. The default is 20,000.
    #[must_use]
    pub fn budget(self, inputs: u64) -> Self {
        Tools { budget: inputs, ..self }
    }

    /// The most characters, bytes or tokens in an input. By default a generated one has at most 200,
    /// or twice the least that reaches its alternative, and none has more than 100,000.
    #[must_use]
    pub fn max_size(self, size: usize) -> Self {
        Tools { max_size: Some((size as u64).min(u32::MAX.into())), ..self }
    }

    /// What the tools cannot see in this grammar, each as a phrase such as
    /// ``what a `filter` rules out``.
    pub fn unseen(&self) -> &[String] {
        &self.survey().sketch.unseen
    }

    /// Random inputs that match. The first ones reach every alternative between them.
    ///
    /// It ends only if no input can be found. A failing `convert` does not count against an input.
    pub fn generate(&self) -> impl Iterator<Item = I::Sample> {
        let is_match =
            |word: &[Symbol]| self.spell(word).is_some_and(|it| self.parser.is_match(&it));
        let words = Generator::new(self.survey(), is_match, self.seed, self.max_size);
        words.filter_map(|word| self.spell(&word)).fuse()
    }

    /// A page of HTML that needs no other file, with a railroad diagram for each rule and label.
    pub fn draw(&self) -> String {
        draw::page(&self.survey().sketch, true)
    }

    /// Searches for a short ambiguous input, and lists the rules that cannot be meant as they are.
    ///
    /// It tries the shortest input for each alternative, then all inputs in order of size, then
    /// random ones. Readings are values, so give `.to(())` to a grammar whose own are not `Debug`.
    pub fn check(&self) -> Findings<I::Sample>
    where
        O: Debug,
    {
        let survey @ Survey { sketch, sizes, .. } = self.survey();
        let count = |word: &[Symbol]| {
            let Some(sample) = self.spell(word) else { return Some(0) };
            self.parser.count(&sample).map(|count| u8::from(count > 0) + u8::from(count > 1))
        };
        let (found, coverage) =
            AmbiguitySearch::run(survey, &count, (self.seed, self.budget, self.max_size));
        let names = |is_listed: &dyn Fn(usize) -> bool| {
            let rules = sketch.rules.iter().enumerate();
            let own = rules.filter(|&(id, rule)| rule.role != Role::Foreign && is_listed(id));
            own.filter_map(|(_, rule)| rule.name.clone()).collect::<Vec<_>>()
        };
        let mut never_matching = names(&|rule| !sizes.can_match(sketch.rules[rule].body));
        if never_matching.is_empty() && !sizes.can_match(sketch.start) {
            never_matching.push("the grammar".to_owned());
        }
        let used = sketch.used_rules();
        Findings {
            ambiguity: found.and_then(|word| self.spell(&word)).map(|it| self.explain(it)),
            coverage,
            unit: sketch.unit,
            // The graph has no rule that was not written to be used.
            unused: names(&|rule| !used[rule] && self.reader.is_some()),
            undefined: sketch.undefined.clone(),
            never_matching,
            unseen: sketch.unseen.clone(),
        }
    }

    fn explain(&self, input: I::Sample) -> Ambiguity<I::Sample>
    where
        O: Debug,
    {
        let content: &I::Content = input.borrow();
        let error = self.parser.objection(&input).filter(|it| it.kind() == ErrorKind::Ambiguous);
        let label = error.as_ref().and_then(Error::label);
        let told = self.reader.as_ref().and_then(|read| read(&input));
        let (readings, place) = told.unwrap_or_else(|| (self.values(&input), None));
        let (rule, span) = place.unzip();
        let span = span.or(error.as_ref().map(Error::span)).unwrap_or(0..content.size());
        Ambiguity {
            quoted: [quote(content, 0..content.size()), quote(content, span.clone())],
            rule: rule.or(label.or(self.survey().sketch.name()).map(str::to_owned)),
            readings,
            span,
            input,
        }
    }

    /// Those of two parses, which differ if any of the first few do.
    fn values(&self, input: &I::Sample) -> [String; 2]
    where
        O: Debug,
    {
        if I::NEEDS_STATE {
            return ["a value that needs the caller's state", "another"].map(str::to_owned);
        }
        let show = |parse: Result<O, Error>| match parse {
            Ok(value) => format!("{value:?}"),
            Err(error) => format!("an error: {}", error.message()),
        };
        let values: Vec<String> =
            self.parser.first_parses(input, 16).into_iter().map(show).collect();
        let first = values.first().cloned().unwrap_or_default();
        let second = values.iter().find(|&value| *value != first).cloned().unwrap_or_else(|| {
            match values.len() {
                ..2 => "the same, with a rule inside itself over the same input".to_owned(),
                _ => "the same value, by other choices".to_owned(),
            }
        });
        [first, second]
    }

    fn survey(&self) -> &Survey {
        self.survey.get_or_init(|| Survey::of(self.parser.sketch(&self.items)))
    }

    fn spell(&self, word: &[Symbol]) -> Option<I::Sample> {
        I::spell(word, &self.items)
    }
}

fn quote<C: Content + ?Sized>(content: &C, span: Range<usize>) -> String {
    let part = content.part(content.boundary(span.start)..content.boundary(span.end));
    match C::unit() {
        Unit::Text => json_string(String::from_utf8_lossy(part.as_bytes()).chars()),
        Unit::Bytes => json_string(part.as_bytes().iter().copied()),
        Unit::Tokens => {
            let tokens: Vec<_> = (0..part.size()).map(|at| part.part(at..at + 1).quote()).collect();
            json_string(tokens.join(" ").chars())
        }
    }
}

impl<I: Sampled + ?Sized, O> Debug for Tools<'_, I, O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tools")
            .field("seed", &self.seed)
            .field("budget", &self.budget)
            .field("max_size", &self.max_size)
            .finish_non_exhaustive()
    }
}
