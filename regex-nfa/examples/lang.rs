//! Questions about the strings that match a pattern as a whole. Run it without arguments for usage.

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use regex_nfa::{Language, Nfa, Re};

const USAGE: &str = "\
usage: lang COMMAND
  equivalent A B   exit with 0, or with 1 and a shortest string that only one matches
  subset A B       exit with 0, or with 1 and a shortest string that only A matches
  words PATTERN N  print the first N strings, shortest first, one a line
  dot PATTERN      print the minimal DFA as Graphviz DOT
  nfa PATTERN      print the NFA as Graphviz DOT
A pattern must match the whole string. Backslashes and control characters are printed escaped.
Errors exit with 2.";

fn main() -> ExitCode {
    let arguments = std::env::args_os().skip(1).map(|argument| {
        argument.into_string().map_err(|argument| format!("{argument:?} is not UTF-8"))
    });
    let arguments: Result<Vec<_>, _> = arguments.collect();
    let outcome =
        arguments.and_then(|all| run(&all.iter().map(String::as_str).collect::<Vec<_>>()));
    outcome.unwrap_or_else(|message| {
        let _ = writeln!(io::stderr(), "{message}");
        ExitCode::from(2)
    })
}

fn run(arguments: &[&str]) -> Result<ExitCode, String> {
    match *arguments {
        ["equivalent", a, b] => {
            let left = language(a)?;
            return verdict("equivalent", left.equivalence_counterexample(&language(b)?), &left);
        }
        ["subset", a, b] => {
            let left = language(a)?;
            let word = left.inclusion_counterexample(&language(b)?);
            return verdict("a subset", word.map_err(|error| error.to_string())?, &left);
        }
        ["words", pattern, count] => {
            let count = count.parse().map_err(|_| format!("expected a number, found {count:?}"))?;
            print(language(pattern)?.words().take(count).map(|word| escaped(&word)))?;
        }
        ["dot", pattern] => print([language(pattern)?.to_dot().trim_end()])?,
        ["nfa", pattern] => {
            let nfa = Re::parse(pattern).and_then(|re| Nfa::new(&re));
            let nfa = nfa.map_err(|error| explain(pattern, &error))?;
            print([nfa.to_dot(ToString::to_string).trim_end()])?;
        }
        ["--help" | "-h"] => print([USAGE])?,
        _ => return Err(USAGE.into()),
    }
    Ok(ExitCode::SUCCESS)
}

fn language(pattern: &str) -> Result<Language, String> {
    Language::new(pattern).map_err(|error| explain(pattern, &error))
}

fn explain(pattern: &str, error: &regex_nfa::Error) -> String {
    format!("error in {pattern:?}: {error}")
}

fn verdict(
    claim: &str,
    counterexample: Option<String>,
    left: &Language,
) -> Result<ExitCode, String> {
    let Some(word) = counterexample else {
        return print([claim]).map(|()| ExitCode::SUCCESS);
    };
    let side = if left.contains(&word) { "first" } else { "second" };
    print([format!("not {claim}: only the {side} pattern matches {word:?}")])?;
    Ok(ExitCode::from(1))
}

/// Keeps a string on one line, and from steering the terminal.
fn escaped(word: &str) -> String {
    let escape = |c: char| {
        if c == '\\' || c.is_control() { c.escape_debug().to_string() } else { c.to_string() }
    };
    word.chars().map(escape).collect()
}

/// A reader that has gone away is no error.
fn print(lines: impl IntoIterator<Item = impl AsRef<str>>) -> Result<(), String> {
    let mut out = BufWriter::new(io::stdout().lock());
    let written = lines.into_iter().try_for_each(|line| writeln!(out, "{}", line.as_ref()));
    match written.and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.to_string()),
        _ => Ok(()),
    }
}
