//! The value of an expression.

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::error::{Error, ErrorKind};
use crate::function::Function;
use crate::number::{Fault, Number, Product};
use crate::syntax::{Expr, Operator, Span, Step};

/// All that a value depends on besides its line.
#[derive(Clone, Debug, Default)]
pub(crate) struct Context {
    pub(crate) variables: Variables,
    /// The places to which an outermost root is rounded.
    pub(crate) places: Option<usize>,
    pub(crate) interrupt: Option<Arc<AtomicBool>>,
}

impl Context {
    #[inline]
    fn is_interrupted(&self) -> bool {
        self.interrupt.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed))
    }
}

pub(crate) enum Value {
    Exact(Number),
    Rounded(Number),
}

impl Value {
    pub(crate) fn number(self) -> Number {
        let (Value::Exact(number) | Value::Rounded(number)) = self;
        number
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Variables {
    /// Apart from the others, as almost every line sets it.
    ans: Option<Number>,
    is_ans_rounded: bool,
    named: HashMap<String, Number>,
}

impl Variables {
    pub(crate) fn set(&mut self, name: &str, value: Number) {
        match name {
            "ans" => (self.ans, self.is_ans_rounded) = (Some(value), false),
            _ => drop(self.named.insert(name.into(), value)),
        }
    }

    /// Notes a result. One that was rounded would pass for exact, so it leaves `ans` without a value.
    #[inline]
    pub(crate) fn set_ans(&mut self, value: &Value) {
        (self.ans, self.is_ans_rounded) = match value {
            Value::Exact(number) => (Some(number.clone()), false),
            Value::Rounded(_) => (None, true),
        };
    }

    fn get(&self, line: &str, span: &Span) -> Result<&Number, Error> {
        let name = &line[span.clone()];
        let value = if name == "ans" { self.ans.as_ref() } else { self.named.get(name) };
        value.ok_or_else(|| {
            if name == "ans" && self.is_ans_rounded {
                let message = "`ans` has no value, as the last result was not exact";
                return Error::new(ErrorKind::Inexact, span.clone(), message);
            }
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

/// The value of `expr`, whose spans are in `line`. An outermost root is rounded if it must be, and
/// there are `places` to round it to.
pub(crate) fn evaluate(
    expr: &Expr,
    line: &str,
    context: &Context,
    places: Option<usize>,
) -> Result<Value, Error> {
    let check = || {
        if context.is_interrupted() { Err(Fault::Interrupted.at(&(0..line.len()))) } else { Ok(()) }
    };
    let mut stack: Vec<Operand<'_>> = Vec::with_capacity(8);
    for step in expr.steps() {
        check()?;
        let value = match step {
            Step::Number(span) => {
                Cow::Owned(Number::from_literal(&line[span.clone()]).map_err(|f| f.at(span))?)
            }
            Step::Variable(span) => Cow::Borrowed(context.variables.get(line, span)?),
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
            Step::Factorial(span) => {
                Cow::Owned(pop(&mut stack).value().factorial().map_err(|fault| fault.at(span))?)
            }
            Step::Call(name, count) | Step::More(name, count) => {
                let function = Function::called(line, name, *count)?;
                let count = match step {
                    _ if function.folds() => 2.min(*count),
                    Step::More(..) => continue,
                    _ => *count,
                };
                let arguments: Vec<_> =
                    stack.drain(stack.len() - count as usize..).map(Operand::value).collect();
                match (Number::call(function, &arguments), places) {
                    (Err(Fault::Irrational), Some(places))
                        if std::ptr::eq(step, expr.outermost()) =>
                    {
                        let root =
                            arguments[0].rounded_root(places).map_err(|fault| fault.at(name))?;
                        return check().map(|()| Value::Rounded(root));
                    }
                    (value, _) => Cow::Owned(value.map_err(|fault| fault.at(name))?),
                }
            }
        };
        stack.push(Operand::Value(value));
    }
    let value = pop(&mut stack).value().into_owned();
    check().map(|()| Value::Exact(value))
}

pub(crate) fn pop<T>(stack: &mut Vec<T>) -> T {
    stack.pop().expect("an operator comes after its operands")
}
