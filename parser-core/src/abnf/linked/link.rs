//! Follows the names from one rule, and lowers each rule that it reaches.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::expression::{Expression, ExpressionId, Linked};
use crate::abnf::error::{Error, ErrorKind};
use crate::abnf::text::{Element, Form, Scope, ScopedRule, for_hexadecimal};
use crate::graph::Literal;
use crate::input::Unit;

/// The most elements in one match of the empty text.
const IDLE_LIMIT: usize = 100_000;

#[derive(Clone, Copy, PartialEq)]
#[cfg_attr(not(feature = "tools"), expect(dead_code, reason = "the tools link in the other ways"))]
pub(in crate::abnf) enum Linking {
    Strict,
    /// What stands for nothing never matches.
    Lenient,
    /// The same, and each alternative, repeat and round is a rule, so a tree shows every choice.
    NamedParts,
}

pub(in crate::abnf) fn link(
    chosen: ScopedRule<'_>,
    unit: Unit,
    linking: Linking,
) -> Result<Linked, Error> {
    let (rules, numbers, expressions, origins, callees) = Default::default();
    let mut linker =
        Linker { unit, linking, home: chosen.scope, rules, numbers, expressions, origins, callees };
    let start = linker.call(chosen, (chosen.scope, &chosen.written.name));
    let (mut bodies, mut callees) = (Vec::new(), Vec::new());
    while let Some(&rule) = linker.rules.get(bodies.len()) {
        linker.callees.clear();
        bodies.push(match rule {
            Unlinked::Rule(rule) => linker.body(rule)?,
            Unlinked::Part(element, scope, _) => linker.unnamed(element, scope)?,
        });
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
type SourceSpan<'s> = (&'s Scope, &'s Range<usize>);

#[derive(Clone, Copy)]
enum Unlinked<'s> {
    Rule(ScopedRule<'s>),
    /// With its number, if it is an alternative.
    Part(&'s Element, &'s Scope, Option<usize>),
}

impl Unlinked<'_> {
    fn name(&self) -> String {
        match *self {
            Unlinked::Rule(rule) => rule.name().to_owned(),
            Unlinked::Part(.., Some(index)) => format!("<alternative {}>", index + 1),
            Unlinked::Part(Element { form: Form::Repeat { .. }, .. }, ..) => "<repeat>".to_owned(),
            Unlinked::Part(..) => "<round>".to_owned(),
        }
    }
}

struct Linker<'s> {
    unit: Unit,
    linking: Linking,
    /// The grammar of the chosen rule.
    home: &'s Scope,
    /// In the order of discovery, which makes it the queue of those to lower.
    rules: Vec<Unlinked<'s>>,
    /// Indices into `rules`, by identity.
    numbers: FxHashMap<(usize, usize), usize>,
    expressions: Vec<Expression>,
    /// By expression.
    origins: Vec<SourceSpan<'s>>,
    /// Those of the rule being lowered.
    callees: Vec<usize>,
}

impl<'s> Linker<'s> {
    fn body(&mut self, rule: ScopedRule<'s>) -> Result<ExpressionId, Error> {
        let (ScopedRule { scope, written }, name) = (rule, rule.name());
        let origin = (scope, &written.name);
        let base = match (&written.base, scope.bound(name)) {
            (Some(base), None) => self.element(base, scope)?,
            _ => match scope.inherited(name) {
                Some(inherited) => self.call(inherited, origin),
                None if self.linking != Linking::Strict => self.never(origin),
                None => {
                    let message = format!("`=/` adds to the rule `{name}`, which is not defined");
                    return Err(self.error(ErrorKind::UndefinedRule, &message, origin));
                }
            },
        };
        if written.increments.is_empty() {
            return Ok(base);
        }
        let increments = self.alternatives(&written.increments, scope, 1)?;
        Ok(self.add(Expression::Choice([&[base], &*increments].concat().into()), origin))
    }

    fn alternatives(
        &mut self,
        elements: &'s [Element],
        scope: &'s Scope,
        first: usize,
    ) -> Result<Box<[ExpressionId]>, Error> {
        (first..).zip(elements).map(|(index, it)| self.part(it, scope, Some(index))).collect()
    }

    /// An element that is a rule of its own, if parts are named.
    fn part(
        &mut self,
        element: &'s Element,
        scope: &'s Scope,
        alternative: Option<usize>,
    ) -> Result<ExpressionId, Error> {
        if self.linking != Linking::NamedParts {
            return self.unnamed(element, scope);
        }
        self.callees.push(self.rules.len());
        self.rules.push(Unlinked::Part(element, scope, alternative));
        Ok(self.add(Expression::Call(self.rules.len() - 1), (scope, &element.span)))
    }

    fn element(&mut self, element: &'s Element, scope: &'s Scope) -> Result<ExpressionId, Error> {
        match element.form {
            Form::Repeat { .. } => self.part(element, scope, None),
            _ => self.unnamed(element, scope),
        }
    }

    fn unnamed(&mut self, element: &'s Element, scope: &'s Scope) -> Result<ExpressionId, Error> {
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
            Form::Concatenation(parts) => Expression::Sequence(
                parts.iter().map(|it| self.element(it, scope)).collect::<Result<_, _>>()?,
            ),
            Form::Alternation(parts) => Expression::Choice(self.alternatives(parts, scope, 0)?),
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
                item: self.part(item, scope, None)?,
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
            _ if self.linking != Linking::Strict => return Ok(self.never(origin)),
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

    fn call(&mut self, rule: ScopedRule<'s>, origin: SourceSpan<'s>) -> ExpressionId {
        let rule = rule.without_aliases();
        let number = *self.numbers.entry(rule.identity()).or_insert(self.rules.len());
        if number == self.rules.len() {
            self.rules.push(Unlinked::Rule(rule));
        }
        self.callees.push(number);
        self.add(Expression::Call(number), origin)
    }

    fn never(&mut self, origin: SourceSpan<'s>) -> ExpressionId {
        self.add(Expression::Choice([].into()), origin)
    }

    fn add(&mut self, expression: Expression, origin: SourceSpan<'s>) -> ExpressionId {
        self.expressions.push(expression);
        self.origins.push(origin);
        self.expressions.len() - 1
    }

    fn error(&self, kind: ErrorKind, message: &str, (scope, span): SourceSpan<'_>) -> Error {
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
