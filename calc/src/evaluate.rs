//! The value of an expression.

use std::borrow::Cow;
use std::collections::HashMap;

use crate::error::{Error, ErrorKind};
use crate::number::{Number, Product};
use crate::syntax::{Expr, Operator, Span, Step};

#[derive(Clone, Debug, Default)]
pub(crate) struct Variables {
    /// Apart from the others, as almost every line sets it.
    pub(crate) ans: Option<Number>,
    named: HashMap<String, Number>,
}

impl Variables {
    pub(crate) fn set(&mut self, name: &str, value: Number) {
        match name {
            "ans" => self.ans = Some(value),
            _ => drop(self.named.insert(name.into(), value)),
        }
    }

    fn get(&self, line: &str, span: &Span) -> Result<&Number, Error> {
        let name = &line[span.clone()];
        let value = if name == "ans" { self.ans.as_ref() } else { self.named.get(name) };
        value.ok_or_else(|| {
            let cut = if name.chars().count() > 32 { "…" } else { "" };
            let message = format!("`{name:.32}{cut}` has no value");
            Error::new(ErrorKind::UnknownVariable, span.clone(), message)
        })
    }
}

enum Operand<'a> {
    /// A variable can be large and named many times, so it is borrowed.
    Value(Cow<'a, Number>),
    Product(Product),
}

impl<'a> Operand<'a> {
    #[inline]
    fn value(self) -> Cow<'a, Number> {
        match self {
            Operand::Value(value) => value,
            Operand::Product(product) => Cow::Owned(product.finish()),
        }
    }

    /// Multiplies by `factor` and says so, if that is best done as part of a [`Product`].
    #[inline]
    fn absorb(&mut self, factor: &Number) -> bool {
        if let Operand::Value(value) = self
            && let Some(product) = Product::starting_with(value)
        {
            *self = Operand::Product(product);
        }
        match self {
            Operand::Value(_) => false,
            Operand::Product(product) => product.absorb(factor),
        }
    }
}

/// The value of `expr`, whose spans are in `line`.
pub(crate) fn evaluate(expr: &Expr, line: &str, variables: &Variables) -> Result<Number, Error> {
    let mut stack: Vec<Operand<'_>> = Vec::with_capacity(8);
    for step in expr.steps() {
        let value = match step {
            Step::Number(span) => {
                Cow::Owned(Number::from_literal(&line[span.clone()]).map_err(|f| f.at(span))?)
            }
            Step::Variable(span) => Cow::Borrowed(variables.get(line, span)?),
            Step::Sign(Operator::Minus, _) => {
                Cow::Owned(pop(&mut stack).value().into_owned().negated())
            }
            Step::Sign(..) => continue,
            Step::Binary(operator, span) => {
                let right = pop(&mut stack).value();
                if *operator == Operator::Times
                    && stack.last_mut().is_some_and(|left| left.absorb(&right))
                {
                    continue;
                }
                let left = pop(&mut stack).value();
                Cow::Owned(left.apply(*operator, &right).map_err(|fault| fault.at(span))?)
            }
        };
        stack.push(Operand::Value(value));
    }
    Ok(pop(&mut stack).value().into_owned())
}

pub(crate) fn pop<T>(stack: &mut Vec<T>) -> T {
    stack.pop().expect("an operator comes after its operands")
}
