//! Parses a pattern, and finds the place in it that an error is about.

use regex_syntax::ast::{self, Ast, ClassSetItem, Span};
use regex_syntax::hir::Hir;
use regex_syntax::hir::translate::TranslatorBuilder;

use super::lower::{Leaf, lower};
use crate::class::Class;
use crate::error::{Error, ErrorKind};
use crate::limits::Limits;
use crate::re::Re;

const MAX_NESTING: u32 = 250;

/// What a named class such as `\w` counts towards the size limit: it is two bytes of pattern, but
/// kilobytes of ranges.
const NAMED_CLASS_SIZE: usize = 100;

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
        if Survey::of(&ast).named_classes > limits.size.div_ceil(NAMED_CLASS_SIZE) {
            return Err(limits.size_error());
        }
        let is_text = mode == Mode::Text;
        let mut translator = TranslatorBuilder::new().unicode(is_text).utf8(is_text).build();
        let hir = translator.translate(text, &ast).map_err(|error| {
            Error::new(ErrorKind::Syntax, error.kind().to_string()).at(error.span())
        })?;
        Ok(Pattern { ast, hir })
    }

    pub(crate) fn to_re<S: Leaf>(&self) -> Re<S> {
        lower(&self.hir)
    }

    /// The name and the number of each named group.
    pub(crate) fn group_names(&self) -> Vec<(Box<str>, usize)> {
        Survey::of(&self.ast).group_names
    }

    /// Gives an error about a lazy repeat or an assertion the place of the first one.
    pub(crate) fn locate(&self, error: Error) -> Error {
        let survey = Survey::of(&self.ast);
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
    named_classes: usize,
    group_names: Vec<(Box<str>, usize)>,
    repeat: Option<Span>,
    lazy_repeat: Option<Span>,
    assertion: Option<Span>,
}

impl Survey {
    fn of(ast: &Ast) -> Self {
        let Ok(survey) = ast::visit(ast, Survey::default());
        survey
    }
}

impl ast::Visitor for Survey {
    type Output = Self;
    type Err = std::convert::Infallible;

    fn finish(self) -> Result<Self, Self::Err> {
        Ok(self)
    }

    fn visit_post(&mut self, ast: &Ast) -> Result<(), Self::Err> {
        match ast {
            Ast::ClassPerl(_) | Ast::ClassUnicode(_) => self.named_classes += 1,
            Ast::Assertion(assertion) => self.assertion = self.assertion.or(Some(assertion.span)),
            Ast::Group(group) => {
                if let ast::GroupKind::CaptureName { name, .. } = &group.kind {
                    self.group_names.push((name.name.as_str().into(), name.index as usize));
                }
            }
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
            self.named_classes += 1;
        }
        Ok(())
    }
}
