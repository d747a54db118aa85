//! Follows the names from one rule, and lowers each rule that it reaches.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::expression::{Expression, ExpressionId, Linked};
use crate::abnf::error::{Error, ErrorKind};
use crate::abnf::text::{Element, Form, Found, Scope, for_hexadecimal};
use crate::graph::Literal;
use crate::input::Unit;

/// The most elements in one match of the empty text.
const IDLE_LIMIT: usize = 100_000;

pub(in crate::abnf) fn link(chosen: Found<'_>, unit: Unit) -> Result<Linked, Error> {
    let (rules, numbers, expressions, origins, callees) = Default::default();
    let mut linker =
        Linker { unit, home: chosen.scope, rules, numbers, expressions, origins, callees };
    let start = linker.call(chosen, (chosen.scope, &chosen.written.name));
    let (mut bodies, mut callees) = (Vec::new(), Vec::new());
    while let Some(&rule) = linker.rules.get(bodies.len()) {
        linker.callees.clear();
        bodies.push(linker.body(rule)?);
        callees.push(linker.callees.clone());
    }
    let names = linker.rules.iter().map(|rule| rule.name().into()).collect();
    let expressions = std::mem::take(&mut linker.expressions);
    let (recursive, nullable, classes) = Default::default();
    let mut linked =
        Linked { unit, expressions, start, names, bodies, callees, recursive, nullable, classes };
    linked.analyse();
    if let Some(id) = linked.too_idle(IDLE_LIMIT) {
        let message = format!("this is past the limit of {IDLE_LIMIT} empty matches in a row");
        return Err(linker.error(ErrorKind::Limit, &message, linker.origins[id]));
    }
    Ok(linked)
}

/// A span of a grammar's text.
type Origin<'s> = (&'s Scope, &'s Range<usize>);

struct Linker<'s> {
    unit: Unit,
    /// The grammar of the chosen rule.
    home: &'s Scope,
    /// In the order of discovery, which makes it the queue of those to lower.
    rules: Vec<Found<'s>>,
    /// Indices into `rules`, by identity.
    numbers: FxHashMap<(usize, usize), usize>,
    expressions: Vec<Expression>,
    /// By expression.
    origins: Vec<Origin<'s>>,
    /// Those of the rule being lowered.
    callees: Vec<usize>,
}

impl<'s> Linker<'s> {
    fn body(&mut self, rule: Found<'s>) -> Result<ExpressionId, Error> {
        let (Found { scope, written }, name) = (rule, rule.name());
        let origin = (scope, &written.name);
        let base = match (&written.base, scope.bound(name)) {
            (Some(base), None) => self.element(base, scope)?,
            _ => match scope.inherited(name) {
                Some(inherited) => self.call(inherited, origin),
                None => {
                    let message = format!("`=/` adds to the rule `{name}`, which is not defined");
                    return Err(self.error(ErrorKind::UndefinedRule, &message, origin));
                }
            },
        };
        if written.increments.is_empty() {
            return Ok(base);
        }
        let increments = self.elements(&written.increments, scope)?;
        Ok(self.add(Expression::Choice([&[base], &*increments].concat().into()), origin))
    }

    fn elements(
        &mut self,
        elements: &'s [Element],
        scope: &'s Scope,
    ) -> Result<Box<[ExpressionId]>, Error> {
        elements.iter().map(|element| self.element(element, scope)).collect()
    }

    fn element(&mut self, element: &'s Element, scope: &'s Scope) -> Result<ExpressionId, Error> {
        let origin = (scope, &element.span);
        let expression = match &element.form {
            Form::Name | Form::Prose => return self.reference(element, scope),
            Form::Quoted { text, .. } if text.is_empty() => Expression::Sequence([].into()),
            Form::Quoted { text, caseless } => {
                Expression::Text(Literal::new(text.as_bytes(), *caseless))
            }
            Form::Values(values) => match encode(values, self.unit) {
                Some(bytes) => Expression::Text(Literal::new(&bytes, false)),
                None => Expression::Choice([].into()),
            },
            &Form::Range(first, last) => Expression::Range(first..=last),
            Form::Concatenation(parts) => Expression::Sequence(self.elements(parts, scope)?),
            Form::Alternation(parts) => Expression::Choice(self.elements(parts, scope)?),
            Form::Commas => {
                let (rule, body) = Scope::commas();
                return self.element(body, rule.scope);
            }
            Form::Repeat { item, max: Some(0), .. } => {
                if let Some(hint) = for_hexadecimal(scope.list.text(&element.span))
                    && scope.find(scope.list.text(&item.span)).is_none()
                {
                    let message = format!("this would match nothing; {hint}");
                    return Err(self.error(ErrorKind::Syntax, &message, origin));
                }
                Expression::Sequence([].into())
            }
            Form::Repeat { item, min, max } => Expression::Repeat {
                item: self.element(item, scope)?,
                min: *min as usize,
                max: max.map(|max| max as usize),
            },
        };
        Ok(self.add(expression, origin))
    }

    fn reference(&mut self, element: &'s Element, scope: &'s Scope) -> Result<ExpressionId, Error> {
        let (origin, text) = ((scope, &element.span), scope.list.text(&element.span));
        let (kind, message) = match (scope.find(text), &element.form) {
            (Some(rule), _) => return Ok(self.call(rule, origin)),
            (None, Form::Prose) => {
                let mut message = format!("the prose `{text}` is needed, but bound to no rule");
                let name = text[1..text.len() - 1].trim();
                if scope.find(name).is_some_and(|rule| !rule.written.is_prose()) {
                    message += &format!("; for the rule, write `{name}` without `<` and `>`");
                }
                (ErrorKind::Prose, message)
            }
            (None, _) => (ErrorKind::UndefinedRule, format!("the rule `{text}` is not defined")),
        };
        Err(self.error(kind, &message, origin))
    }

    fn call(&mut self, rule: Found<'s>, origin: Origin<'s>) -> ExpressionId {
        let rule = rule.without_aliases();
        let number = *self.numbers.entry(rule.identity()).or_insert(self.rules.len());
        if number == self.rules.len() {
            self.rules.push(rule);
        }
        self.callees.push(number);
        self.add(Expression::Call(number), origin)
    }

    fn add(&mut self, expression: Expression, origin: Origin<'s>) -> ExpressionId {
        self.expressions.push(expression);
        self.origins.push(origin);
        self.expressions.len() - 1
    }

    fn error(&self, kind: ErrorKind, message: &str, (scope, span): Origin<'_>) -> Error {
        let place = if std::ptr::eq(scope, self.home) { "" } else { "in a bound grammar, " };
        scope.list.error(kind, &format!("{place}{message}"), span)
    }
}

/// The input that has these values, unless no input can.
fn encode(values: &[u32], unit: Unit) -> Option<Box<[u8]>> {
    if unit == Unit::Bytes {
        return values.iter().map(|&value| u8::try_from(value).ok()).collect();
    }
    let text: Option<String> = values.iter().map(|&value| char::from_u32(value)).collect();
    text.map(|text| text.into_bytes().into())
}
