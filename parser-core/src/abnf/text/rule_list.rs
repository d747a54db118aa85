//! The rules of one text, by name.

use std::collections::HashMap;
use std::ops::Range;

use super::syntax::{Element, Form};
use super::{layout, reader};
use crate::abnf::error::{Error, ErrorKind};

pub(in crate::abnf) struct RuleList {
    text: Box<str>,
    pub(in crate::abnf) rules: Vec<Written>,
    /// Indices into `rules`, by name in lower case.
    by_name: HashMap<String, usize>,
}

/// All that a text says of one name.
pub(in crate::abnf) struct Written {
    /// Where it is first defined.
    pub(in crate::abnf) name: Range<usize>,
    /// What follows `=`.
    pub(in crate::abnf) base: Option<Element>,
    /// What follows each `=/`.
    pub(in crate::abnf) increments: Vec<Element>,
}

impl RuleList {
    pub(super) fn read(text: &str) -> Result<Self, Error> {
        let definitions = reader::read(text)?;
        layout::check(&definitions, text)?;
        let mut list = RuleList { text: text.into(), rules: Vec::new(), by_name: HashMap::new() };
        for definition in definitions {
            let name = &text[definition.name.clone()];
            let index = *list.by_name.entry(name.to_ascii_lowercase()).or_insert(list.rules.len());
            if index == list.rules.len() {
                let name = definition.name.clone();
                list.rules.push(Written { name, base: None, increments: Vec::new() });
            }
            let rule = &mut list.rules[index];
            if definition.is_incremental {
                rule.increments.push(definition.body);
            } else if rule.base.replace(definition.body).is_none() {
                rule.name = definition.name;
            } else {
                let line = 1 + text[..rule.name.start].matches('\n').count();
                let message = format!(
                    "the rule `{name}` is already defined on line {line}; `=/` adds alternatives"
                );
                return Err(list.error(ErrorKind::RedefinedRule, &message, &definition.name));
            }
        }
        Ok(list)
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
        Error::in_text(kind, message, span.clone(), &self.text)
    }

    /// The text of each name and prose value that the rules use.
    pub(super) fn references(&self) -> impl Iterator<Item = &str> {
        let bodies = self.rules.iter().flat_map(|rule| rule.base.iter().chain(&rule.increments));
        let elements = bodies.flat_map(Element::descendants);
        elements
            .filter(|it| matches!(it.form, Form::Name | Form::Prose))
            .map(|it| self.text(&it.span))
    }
}

impl Written {
    /// Whether a binding may stand for its base: it has none, or one with prose.
    pub(super) fn is_open(&self) -> bool {
        let has_prose =
            |base: &Element| base.descendants().any(|it| matches!(it.form, Form::Prose));
        self.base.as_ref().is_none_or(has_prose)
    }
}
