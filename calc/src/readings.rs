//! The ways to bracket an expression.

use std::fmt;

use parser_core::prelude::*;
use parser_core::{Count, Parses};

use crate::diagnosis::diagnose;
use crate::error::{Error, ErrorKind};
use crate::evaluate::{Context, Value, evaluate, pop};
use crate::number::Number;
use crate::syntax::{Expr, Statement, Step};

/// Counting takes cubic time, so it is bounded.
const MAX_OPERATORS: usize = 300;

/// The ways to bracket an expression, from [`Calculator::readings`](crate::Calculator::readings).
/// Each is found only when it is asked for.
pub struct Readings<'a> {
    total: Count,
    parses: Parses<'a, Option<Statement>>,
    line: &'a str,
    context: &'a Context,
}

/// One way to bracket an expression.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reading {
    /// The expression, with parentheses around each operand that has an operator or a sign.
    pub text: String,
    /// Its value. The span of an error is in the original line.
    pub value: Result<Number, Error>,
}

impl<'a> Readings<'a> {
    /// `usual` is the reading of `line` by precedence.
    pub(crate) fn new(
        parser: &'a HeapParser<'static, str, Option<Statement>, No>,
        line: &'a str,
        usual: &Expr,
        context: &'a Context,
    ) -> Result<Self, Error> {
        let operators = usual
            .steps()
            .filter(|s| matches!(s, Step::Sign(..) | Step::Binary(..) | Step::Factorial(_)));
        if operators.count() > MAX_OPERATORS {
            let message = format!("too long for readings: the limit is {MAX_OPERATORS} operators");
            return Err(Error::new(ErrorKind::LengthLimit, 0..line.len(), message));
        }
        let total = parser.count(line).map_err(|error| diagnose(&error, line))?;
        let parses = parser.parse_all(line).map_err(|error| diagnose(&error, line))?;
        Ok(Readings { total, parses, line, context })
    }

    /// How many readings there are in all. It can be too many for any machine integer.
    pub fn total(&self) -> impl fmt::Display + use<> {
        self.total.clone()
    }
}

impl Iterator for Readings<'_> {
    type Item = Reading;

    fn next(&mut self) -> Option<Reading> {
        let line = self.line;
        Some(match self.parses.next()?.transpose()? {
            Ok((_, expr)) => Reading {
                text: bracketed(&expr, line),
                value: evaluate(&expr, line, self.context, self.context.places).map(Value::number),
            },
            Err(error) => Reading { text: line.into(), value: Err(diagnose(&error, line)) },
        })
    }
}

impl fmt::Debug for Readings<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Readings").field("line", &self.line).finish_non_exhaustive()
    }
}

fn bracketed(expr: &Expr, line: &str) -> String {
    let mut operands: Vec<String> = Vec::new();
    for step in expr.steps() {
        let text = match step {
            Step::Number(span) | Step::Variable(span) => line[span.clone()].into(),
            Step::Sign(_, span) => format!("({}{})", &line[span.clone()], pop(&mut operands)),
            Step::More(..) => continue,
            Step::Factorial(_) => format!("({}!)", pop(&mut operands)),
            Step::Call(name, count) => {
                let arguments = operands.split_off(operands.len() - *count as usize);
                let arguments: Vec<_> = arguments.iter().map(|text| bare(text)).collect();
                format!("{}({})", &line[name.clone()], arguments.join(", "))
            }
            Step::Binary(_, span) => {
                let (right, left) = (pop(&mut operands), pop(&mut operands));
                format!("({left} {} {right})", &line[span.clone()])
            }
        };
        operands.push(text);
    }
    bare(&pop(&mut operands)).into()
}

/// An operand without the parentheses around it.
fn bare(text: &str) -> &str {
    text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(text)
}
