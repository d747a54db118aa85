//! The command line.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use calc::Engine;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{CommandFactory, Parser, value_parser};

const LANGUAGE: &str = "\
Operators, from loosest to tightest:
  + -        add, subtract
  * / // %   multiply, divide, divide and round down, remainder
  + -        signs
  ^ **       power, with a whole exponent
  !          factorial

Functions: abs, floor, ceil, round, sqrt, min, max, gcd, lcm and powmod(b, e, m). A square root
that is not exact needs --digits, and must be the outermost operation.

Numbers look like 12, 1.5, .5, 1e-3, 1_000, 0xFF, 0o17 and 0b101. `x = 2` sets a variable, `ans`
is the last result, and `#` starts a comment.

The exit status is 1 if any line failed, and 2 for bad usage.";

/// An exact calculator. With no expression or file, it reads standard input or gives a prompt.
#[derive(Debug, Parser)]
#[command(name = "calc", version, after_help = LANGUAGE)]
pub(crate) struct Options {
    /// What to work out, such as '1 + 7*9'
    pub(crate) expression: Vec<String>,

    /// Work out each line of a file (`-` is standard input)
    #[arg(long, conflicts_with = "expression")]
    file: Option<PathBuf>,

    /// Print decimals, rounded to N places
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    #[arg(value_parser = value_parser!(u32).range(0..=1_000_000))]
    pub(crate) digits: Option<u32>,

    /// Ignore precedence: count the ways to bracket each expression, and show the first 20
    #[arg(long)]
    pub(crate) readings: bool,

    /// The parser to use. Readings are always counted on the heap
    #[arg(long, default_value = "heap", value_parser = engine())]
    pub(crate) parser: Engine,
}

fn engine() -> impl TypedValueParser<Value = Engine> {
    PossibleValuesParser::new(["heap", "list"])
        .map(|name| if name == "list" { Engine::List } else { Engine::Heap })
}

impl Options {
    /// Exits on bad usage.
    ///
    /// An expression may start with `-` and have options after it, which clap cannot express. So
    /// the words of the expression are moved behind a `--` first.
    pub(crate) fn from_arguments(mut arguments: impl Iterator<Item = OsString>) -> Self {
        let command = Options::command();
        let takes_value = |name: &[u8]| {
            let mut options = command.get_arguments().filter(|o| o.get_action().takes_values());
            options.any(|option| option.get_long().is_some_and(|long| long.as_bytes() == name))
        };
        let (mut options, mut words) = (Vec::from_iter(arguments.next()), Vec::new());
        while let Some(argument) = arguments.next() {
            match argument.as_encoded_bytes() {
                b"--" => words.extend(&mut arguments),
                b"-h" | b"-V" => options.push(argument),
                [b'-', b'-', name @ ..] if name[0].is_ascii_alphabetic() => {
                    let value = if takes_value(name) { arguments.next() } else { None };
                    options.extend([argument].into_iter().chain(value));
                }
                _ => words.push(argument),
            }
        }
        Options::parse_from(options.into_iter().chain(["--".into()]).chain(words))
    }

    /// The file to read, unless it is standard input.
    pub(crate) fn file(&self) -> Option<&Path> {
        self.file.as_deref().filter(|&path| path != Path::new("-"))
    }
}
