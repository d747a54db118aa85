//! The functions, and what a call must look like.

use crate::error::{Error, ErrorKind};
use crate::syntax::{Expr, Span, Step};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Function {
    Abs,
    Floor,
    Ceil,
    Round,
    Sqrt,
    Min,
    Max,
    Gcd,
    Lcm,
    Powmod,
}

/// Each with its name, and the number of its arguments unless any will do.
const FUNCTIONS: [(&str, Function, Option<u32>); 10] = [
    ("abs", Function::Abs, Some(1)),
    ("floor", Function::Floor, Some(1)),
    ("ceil", Function::Ceil, Some(1)),
    ("round", Function::Round, Some(1)),
    ("sqrt", Function::Sqrt, Some(1)),
    ("min", Function::Min, None),
    ("max", Function::Max, None),
    ("gcd", Function::Gcd, None),
    ("lcm", Function::Lcm, None),
    ("powmod", Function::Powmod, Some(3)),
];

impl Function {
    /// Whether it takes any number of arguments, two at a time.
    pub(crate) fn folds(self) -> bool {
        FUNCTIONS.iter().any(|&(_, function, count)| function == self && count.is_none())
    }

    /// The function at `name` in `line`, if it takes `count` arguments.
    pub(crate) fn called(line: &str, name: &Span, count: u32) -> Result<Self, Error> {
        let text = &line[name.clone()];
        match FUNCTIONS.iter().find(|entry| entry.0 == text) {
            Some(&(_, _, Some(wanted))) if wanted != count => {
                let noun = if wanted == 1 { "argument" } else { "arguments" };
                let message = format!("`{text}` takes {wanted} {noun}, not {count}");
                Err(Error::new(ErrorKind::Syntax, name.clone(), message))
            }
            Some(&(_, function, _)) => Ok(function),
            None => {
                let open = line.len() - line[name.end..].trim_start().len();
                let names = FUNCTIONS.map(|entry| entry.0).join(", ");
                let message = format!("an operator is missing, or the name is none of {names}");
                Err(Error::new(ErrorKind::Syntax, open..open + 1, message))
            }
        }
    }
}

/// Finds the faults in calls that the grammar lets through, before anything is worked out.
pub(crate) fn check_calls(expr: &Expr, line: &str) -> Result<(), Error> {
    let mut calls = expr.steps().filter_map(Step::as_call).peekable();
    if calls.peek().is_some() {
        check_commas(line)?;
    }
    calls.try_for_each(|(name, count)| Function::called(line, name, count).map(drop))
}

/// Refuses a comma that may group thousands.
fn check_commas(line: &str) -> Result<(), Error> {
    let code = line.split('#').next().unwrap_or(line);
    let may_group = |&at: &usize| {
        code[..at].ends_with(|c: char| c.is_ascii_digit())
            && code[at + 1..].bytes().take_while(u8::is_ascii_digit).count() == 3
    };
    code.match_indices(',').map(|(at, _)| at).find(may_group).map_or(Ok(()), |at| {
        let message = "this comma may group thousands: put a space after it to part two \
                       arguments, or leave it out of one number";
        Err(Error::new(ErrorKind::Syntax, at..at + 1, message))
    })
}
