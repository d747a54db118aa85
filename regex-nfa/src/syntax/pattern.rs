//! Parses a pattern, and finds the place in it that an error is about.

use regex_syntax::ast::{self, Ast, ClassSetItem, Span};
use regex_syntax::hir::translate::TranslatorBuilder;
use regex_syntax::hir::{Hir, HirKind};

use super::lower::{Leaf, lower};
use crate::class::Class;
use crate::error::{Error, ErrorKind};
use crate::limits::Limits;
use crate::re::Re;

const MAX_NESTING: u32 = 250;

/// What a Unicode class such as `\w` counts towards the size limit: it is two bytes of pattern, but
/// kilobytes of ranges.
const UNICODE_CLASS_SIZE: usize = 100;

/// What a pattern is matched against.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    Text,
    Bytes,
}

#[derive(Debug)]
pub(crate) struct Pattern {
    ast: Ast,
    hir: Hir,
}

impl Pattern {
    pub(crate) fn parse(text: &str, mode: Mode, limits: &Limits) -> Result<Self, Error> {
        // The syntax tree is many times the size of the text. No symbol needs over four bytes.
        if text.len() / 4 > limits.size {
            return Err(limits.size_error());
        }
        let mut parser = ast::parse::ParserBuilder::new().nest_limit(MAX_NESTING).build();
        let ast = parser.parse(text).map_err(|error| {
            let (kind, message) = match error.kind() {
                ast::ErrorKind::NestLimitExceeded(limit) => {
                    (ErrorKind::Limit, format!("the nesting limit of {limit} is passed"))
                }
                other => (ErrorKind::Syntax, other.to_string()),
            };
            Error::new(kind, message).at(error.span())
        })?;
        let is_text = mode == Mode::Text;
        if Survey::of(&ast, is_text).unicode_classes > limits.size.div_ceil(UNICODE_CLASS_SIZE) {
            return Err(limits.size_error());
        }
        let mut translator = TranslatorBuilder::new().unicode(is_text).utf8(is_text).build();
        let hir = translator.translate(text, &ast).map_err(|error| {
            Error::new(ErrorKind::Syntax, error.kind().to_string()).at(error.span())
        })?;
        Ok(Pattern { ast, hir })
    }

    pub(crate) fn to_re<S: Leaf>(&self) -> Re<S> {
        lower(&self.hir)
    }

    /// The pattern's words in order, if it is just a choice of words, in groups or not.
    pub(crate) fn words(&self) -> Option<Vec<&[u8]>> {
        let (mut words, mut pending) = (Vec::new(), vec![&self.hir]);
        while let Some(hir) = pending.pop() {
            match hir.kind() {
                HirKind::Literal(word) => words.push(&*word.0),
                kind @ (HirKind::Capture(_) | HirKind::Alternation(_)) => {
                    pending.extend(kind.subs().iter().rev())
                }
                _ => return None,
            }
        }
        Some(words)
    }

    /// The name and the number of each named group.
    pub(crate) fn group_names(&self) -> Vec<(Box<str>, usize)> {
        let (mut names, mut pending) = (Vec::new(), vec![&self.hir]);
        while let Some(hir) = pending.pop() {
            if let HirKind::Capture(group) = hir.kind() {
                names.extend(group.name.clone().map(|name| (name, group.index as usize)));
            }
            pending.extend(hir.kind().subs());
        }
        names
    }

    /// Gives an error about a lazy repeat or an assertion the place of the first one.
    pub(crate) fn locate(&self, error: Error) -> Error {
        let survey = Survey::of(&self.ast, true);
        let span = match error.kind() {
            // Under the flag `U` it is the plain repeats that are lazy.
            ErrorKind::LazyRepeat => survey.lazy_repeat.or(survey.repeat),
            ErrorKind::Assertion => survey.assertion,
            _ => None,
        };
        match span {
            Some(span) => error.at(&span),
            None => error,
        }
    }
}

impl Re<Class> {
    /// Parses a text pattern in the syntax of the `regex` crate.
    ///
    /// ```
    /// use regex_nfa::{Class, Re};
    ///
    /// assert_eq!(Re::parse("[a-c]+?")?, Re::Sym(Class::from('a'..='c')).plus().lazy());
    /// # Ok::<(), regex_nfa::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the pattern is not well formed, or is past the default [`Limits`].
    pub fn parse(pattern: &str) -> Result<Self, Error> {
        Self::parse_within(pattern, &Limits::default())
    }

    pub(crate) fn parse_within(pattern: &str, limits: &Limits) -> Result<Self, Error> {
        Ok(Pattern::parse(pattern, Mode::Text, limits)?.to_re())
    }
}

/// What one walk over the syntax tree finds. Each span is the first of its kind.
#[derive(Default)]
struct Survey {
    unicode_classes: usize,
    /// Whether the flag `u` is on, and what it was outside each open group.
    is_unicode: bool,
    outer: Vec<bool>,
    repeat: Option<Span>,
    lazy_repeat: Option<Span>,
    assertion: Option<Span>,
}

impl Survey {
    fn of(ast: &Ast, is_unicode: bool) -> Self {
        let Ok(survey) = ast::visit(ast, Survey { is_unicode, ..Survey::default() });
        survey
    }

    fn set(&mut self, flags: &ast::Flags) {
        self.is_unicode = flags.flag_state(ast::Flag::Unicode).unwrap_or(self.is_unicode);
    }
}

impl ast::Visitor for Survey {
    type Output = Self;
    type Err = std::convert::Infallible;

    fn finish(self) -> Result<Self, Self::Err> {
        Ok(self)
    }

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), Self::Err> {
        if let Ast::Group(group) = ast {
            self.outer.push(self.is_unicode);
            group.flags().into_iter().for_each(|flags| self.set(flags));
        }
        Ok(())
    }

    fn visit_post(&mut self, ast: &Ast) -> Result<(), Self::Err> {
        match ast {
            Ast::ClassPerl(_) | Ast::ClassUnicode(_) => {
                self.unicode_classes += usize::from(self.is_unicode)
            }
            Ast::Assertion(assertion) => self.assertion = self.assertion.or(Some(assertion.span)),
            Ast::Flags(set) => self.set(&set.flags),
            Ast::Group(_) => self.is_unicode = self.outer.pop().expect("the group was opened"),
            Ast::Repetition(repeat) => {
                let first = if repeat.greedy { &mut self.repeat } else { &mut self.lazy_repeat };
                first.get_or_insert(repeat.op.span);
            }
            _ => {}
        }
        Ok(())
    }

    fn visit_class_set_item_pre(&mut self, item: &ClassSetItem) -> Result<(), Self::Err> {
        if matches!(item, ClassSetItem::Perl(_) | ClassSetItem::Unicode(_)) {
            self.unicode_classes += usize::from(self.is_unicode);
        }
        Ok(())
    }
}
