//! The rules of one text and its extensions, by name.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use super::syntax::{Clause, Element, Form};
use super::{layout, pages, reader};
use crate::abnf::error::{Error, ErrorKind};

#[derive(Clone, Default)]
pub(in crate::abnf) struct RuleList {
    /// The sources end to end, without their page breaks. Spans are of this text.
    text: String,
    /// Each as it was given, with its start in `text`.
    sources: Vec<(usize, Arc<str>)>,
    pub(in crate::abnf) rules: Vec<Written>,
    /// Indices into `rules`, by name in lower case.
    by_name: HashMap<String, usize>,
}

/// All that a text says of one name.
#[derive(Clone)]
pub(in crate::abnf) struct Written {
    /// Where it is first defined.
    pub(in crate::abnf) name: Range<usize>,
    /// What follows `=`.
    pub(in crate::abnf) base: Option<Element>,
    /// What follows each `=/`.
    pub(in crate::abnf) increments: Vec<Element>,
}

impl RuleList {
    /// Adds the rules of a text.
    pub(super) fn read(&mut self, source: Arc<str>) -> Result<(), Error> {
        let (text, start) = (pages::without_furniture(&source), self.text.len());
        let definitions = reader::read(&text)
            .and_then(|all| layout::check(&all, &text).map(|()| all))
            .map_err(|error| error.with_text(&source))?;
        self.text.push_str(&text);
        self.sources.push((start, source));
        definitions.into_iter().try_for_each(|definition| self.add(definition, start))
    }

    fn add(&mut self, definition: Clause, start: usize) -> Result<(), Error> {
        let Clause { name, is_incremental, mut body } = definition;
        let span = start + name.start..start + name.end;
        body.shift(start);
        let name = &self.text[span.clone()];
        let index = *self.by_name.entry(name.to_ascii_lowercase()).or_insert(self.rules.len());
        if index == self.rules.len() {
            self.rules.push(Written { name: span.clone(), base: None, increments: Vec::new() });
        }
        let rule = &mut self.rules[index];
        let first = rule.name.start;
        if is_incremental {
            rule.increments.push(body);
        } else if rule.base.is_none() || rule.is_prose() && first < start {
            (rule.name, rule.base) = (span, Some(body));
        } else {
            let place = match self.text.get(start..first) {
                Some(before) => format!("on line {}", 1 + before.matches('\n').count()),
                None => "in the grammar that this extends".to_owned(),
            };
            let message =
                format!("the rule `{name}` is already defined {place}; `=/` adds alternatives");
            return Err(self.error(ErrorKind::RedefinedRule, &message, &span));
        }
        Ok(())
    }

    pub(super) fn sources(&self) -> impl Iterator<Item = &Arc<str>> {
        self.sources.iter().map(|(_, source)| source)
    }

    pub(super) fn get(&self, name: &str) -> Option<&Written> {
        self.by_name.get(&name.to_ascii_lowercase()).map(|&index| &self.rules[index])
    }

    pub(in crate::abnf) fn text(&self, span: &Range<usize>) -> &str {
        &self.text[span.clone()]
    }

    pub(in crate::abnf) fn error(
        &self,
        kind: ErrorKind,
        message: &str,
        span: &Range<usize>,
    ) -> Error {
        let index = self.sources.partition_point(|&(start, _)| start <= span.start) - 1;
        let (start, source) = &self.sources[index];
        Error::in_text(kind, message, span.start - start..span.end - start, source)
            .with_text(source)
    }

    /// Each name and prose value that the rules use.
    pub(super) fn references(&self) -> impl Iterator<Item = &Element> {
        let bodies = self.rules.iter().flat_map(|rule| rule.base.iter().chain(&rule.increments));
        bodies
            .flat_map(Element::descendants)
            .filter(|it| matches!(it.form, Form::Name | Form::Prose))
    }
}

impl Written {
    /// Whether its base is one prose value.
    pub(in crate::abnf) fn is_prose(&self) -> bool {
        matches!(self.base, Some(Element { form: Form::Prose, .. }))
    }

    /// Whether a binding may stand for its base: it has none, or one with prose.
    pub(super) fn is_open(&self) -> bool {
        let has_prose =
            |base: &Element| base.descendants().any(|it| matches!(it.form, Form::Prose));
        self.base.as_ref().is_none_or(has_prose)
    }
}
