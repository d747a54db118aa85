//! Lines in, values out, and the variables between them.

use std::sync::atomic::AtomicBool;
use std::sync::{Arc, LazyLock};

use parser_core::Limits;
use parser_core::prelude::*;

use crate::diagnosis::{MAX_NESTING, diagnose};
use crate::error::Error;
use crate::evaluate::{Context, evaluate};
use crate::function::check_calls;
use crate::grammar::{any_bracketing, expression, line};
use crate::number::{MAX_DIGITS, Number};
use crate::readings::Readings;
use crate::syntax::Statement;

const SOUND: &str = "the grammar is sound";

static HEAP: LazyLock<HeapParser<str, Option<Statement>, No>> =
    LazyLock::new(|| HeapParser::new(line(expression())).expect(SOUND).with_limits(limits()));
static LIST: LazyLock<ListParser<str, Option<Statement>, No>> =
    LazyLock::new(|| ListParser::new(line(expression())).expect(SOUND).with_limits(limits()));
static AMBIGUOUS: LazyLock<HeapParser<str, Option<Statement>, No>> =
    LazyLock::new(|| HeapParser::new(line(any_bracketing())).expect(SOUND));

fn limits() -> Limits {
    // The whole expression is one level, and each pair of parentheses another.
    Limits::default().nesting(MAX_NESTING + 1)
}

/// Which of `parser-core`'s parsers reads the lines. Both give the same results.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// The fast one.
    #[default]
    Heap,
    /// The reference: plain backtracking.
    List,
}

/// Evaluates lines, and remembers their variables.
///
/// ```
/// let mut calculator = calc::Calculator::new();
/// assert_eq!(calculator.evaluate("third = 1/3")?, None);
/// assert_eq!(calculator.evaluate("third + 1/6")?.expect("a value").to_string(), "0.5");
/// assert_eq!(calculator.evaluate("1 / (ans - 0.5)").unwrap_err().span(), 2..3);
/// # Ok::<(), calc::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Calculator {
    engine: Engine,
    context: Context,
}

impl Calculator {
    /// A calculator with no variables.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the parser.
    #[must_use]
    pub fn with_engine(self, engine: Engine) -> Self {
        Calculator { engine, ..self }
    }

    /// Lets a square root that is not exact be rounded to `places` places, a million at most, if it
    /// is the outermost operation of an expression. `ans` has no value after that, and an assignment
    /// is never rounded.
    ///
    /// ```
    /// let mut calculator = calc::Calculator::new().with_rounded_roots(4);
    /// assert_eq!(calculator.evaluate("sqrt(2)")?.expect("a value").to_string(), "1.4142");
    /// assert!(calculator.evaluate("2 * sqrt(2)").is_err());
    /// # Ok::<(), calc::Error>(())
    /// ```
    #[must_use]
    pub fn with_rounded_roots(mut self, places: usize) -> Self {
        self.context.places = Some(places.min(MAX_DIGITS));
        self
    }

    /// Makes a calculation fail after its current operation while `flag` is set, by another thread
    /// or a signal handler. Clearing the flag is left to the caller.
    #[must_use]
    pub fn with_interrupt(mut self, flag: Arc<AtomicBool>) -> Self {
        self.context.interrupt = Some(flag);
        self
    }

    /// The value of one line, which also becomes `ans`. An assignment, a comment and a blank line
    /// have none.
    ///
    /// # Errors
    ///
    /// If the line has one of the faults in [`ErrorKind`](crate::ErrorKind). No variable changes then.
    pub fn evaluate(&mut self, line: &str) -> Result<Option<Number>, Error> {
        let Some((target, expr)) = self.parse(line)? else { return Ok(None) };
        let places = self.context.places.filter(|_| target.is_none());
        let value = evaluate(&expr, line, &self.context, places)?;
        Ok(match target {
            Some(name) => {
                self.context.variables.set(&line[name], value.number());
                None
            }
            None => {
                self.context.variables.set_ans(&value);
                Some(value.number())
            }
        })
    }

    /// Every way to bracket the expression on a line, if operators and signs had no precedence.
    /// There are none for an assignment, a comment or a blank line.
    ///
    /// The grammar for this is left-recursive, so it runs on the heap whatever the [`Engine`].
    ///
    /// ```
    /// let calculator = calc::Calculator::new();
    /// let readings = calculator.readings("8 - 4 - 2")?.expect("an expression");
    /// assert_eq!(readings.total().to_string(), "2");
    /// let texts: Vec<_> = readings.map(|reading| reading.text).collect();
    /// assert_eq!(texts, ["(8 - 4) - 2", "8 - (4 - 2)"]);
    /// # Ok::<(), calc::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the line cannot be parsed, or has more than 300 operators and signs.
    pub fn readings<'a>(&'a self, line: &'a str) -> Result<Option<Readings<'a>>, Error> {
        match self.parse(line)? {
            Some((None, expr)) => Readings::new(&AMBIGUOUS, line, &expr, &self.context).map(Some),
            _ => Ok(None),
        }
    }

    fn parse(&self, line: &str) -> Result<Option<Statement>, Error> {
        let parsed = match self.engine {
            Engine::Heap => HEAP.parse(line),
            Engine::List => LIST.parse(line),
        };
        let statement = parsed.map_err(|error| diagnose(&error, line))?;
        statement.iter().try_for_each(|(_, expr)| check_calls(expr, line))?;
        Ok(statement)
    }
}
