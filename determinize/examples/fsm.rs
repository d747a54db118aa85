//! A command-line tool for acceptors in the AT&T text format. Run it without arguments for usage.

use std::collections::HashSet;
use std::ffi::OsString;
use std::io::{self, BufWriter, Read, Write};
use std::ops::RangeInclusive;
use std::path::Path;
use std::process::ExitCode;

use determinize::{Dfa, Dot, Limits, Nfa, read_att, write_att};

const USAGE: &str = "\
usage: fsm [--states N] [--memory MIB] COMMAND
  determinize FILE  print the DFA as AT&T text
  minimize FILE     print the minimal DFA as AT&T text
  dot FILE          print the automaton, as it is, as Graphviz DOT
  equivalent A B    exit with 0, or with 1 and a shortest word that only one accepts
The options limit the size of a DFA. `-` is standard input. Errors exit with 2.";

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    run(&arguments, Limits::default()).unwrap_or_else(|message| {
        tell(&message);
        ExitCode::from(2)
    })
}

fn run(arguments: &[OsString], limits: Limits) -> Result<ExitCode, String> {
    let (command, rest) = arguments.split_first().ok_or(USAGE)?;
    match (command.to_str().unwrap_or_default(), rest) {
        ("--states", [states, rest @ ..]) => return run(rest, limits.states(number(states)?)),
        ("--memory", [mib, rest @ ..]) => {
            return run(rest, limits.memory(number(mib)?.saturating_mul(1 << 20)));
        }
        ("--help" | "-h", []) => print(|out| writeln!(out, "{USAGE}"))?,
        (command @ ("determinize" | "minimize"), [path]) => {
            let file = File::read(path)?;
            let labels = Labels::of(&[&file])?;
            let mut dfa = file.dfa(&labels, limits)?;
            if command == "minimize" {
                dfa = dfa.minimize();
            }
            print(|out| write_att(&dfa, out, |symbol| labels.name(symbol)))?;
        }
        ("dot", [path]) => {
            let file = File::read(path)?;
            let labels = Labels::of(&[&file])?;
            let nfa = file.nfa(|label| labels.symbol(label))?;
            let dot = Dot::new(&nfa)
                .state_names(|state| nfa.label(state).to_string())
                .range_names(|symbols| labels.describe(symbols));
            print(|out| write!(out, "{dot}"))?;
        }
        ("equivalent", [a, b]) => return equivalent(&File::read(a)?, &File::read(b)?, limits),
        _ => return Err(USAGE.into()),
    }
    Ok(ExitCode::SUCCESS)
}

fn equivalent(a: &File, b: &File, limits: Limits) -> Result<ExitCode, String> {
    let labels = Labels::of(&[a, b])?;
    let (left, right) = (a.dfa(&labels, limits)?, b.dfa(&labels, limits)?);
    let Some(word) = left.equivalence_counterexample(&right) else {
        return Ok(ExitCode::SUCCESS);
    };
    let mut names: Vec<_> = word.iter().map(|&symbol| labels.name(symbol)).collect();
    if names.is_empty() {
        names.push("<eps>");
    }
    print(|out| writeln!(out, "{}", names.join(" ")))?;
    let accepter = if left.accepts(word) { a } else { b };
    tell(&format!("only {} accepts this word", accepter.name));
    Ok(ExitCode::from(1))
}

fn number(argument: &OsString) -> Result<usize, String> {
    let number = argument.to_str().and_then(|text| text.parse().ok());
    number.ok_or_else(|| format!("expected a number, found {argument:?}"))
}

/// Writes to standard output. A reader that has gone away is no error.
fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), String> {
    let mut out = BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.to_string()),
        _ => Ok(()),
    }
}

/// Unlike `eprintln!`, this does not panic on a closed pipe.
fn tell(message: &str) {
    let _ = writeln!(io::stderr(), "{message}");
}

struct File {
    name: String,
    bytes: Vec<u8>,
}

impl File {
    fn read(path: &OsString) -> Result<Self, String> {
        let name = format!("{:?}", Path::new(path));
        let mut bytes = Vec::new();
        let outcome = if path == "-" {
            io::stdin().read_to_end(&mut bytes)
        } else {
            std::fs::File::open(path).and_then(|mut file| file.read_to_end(&mut bytes))
        };
        outcome.map_err(|error| format!("{name}: {error}"))?;
        Ok(Self { name, bytes })
    }

    fn nfa(&self, symbol: impl FnMut(&str) -> Option<u32>) -> Result<Nfa<u32, (), u64>, String> {
        read_att(&self.bytes, symbol).map_err(|error| format!("{}: {error}", self.name))
    }

    fn dfa(&self, labels: &Labels, limits: Limits) -> Result<Dfa<u32>, String> {
        let dfa = self.nfa(|label| labels.symbol(label))?.determinize(limits);
        dfa.map_err(|error| format!("{}: {error} (see --states and --memory)", self.name))
    }
}

/// All labels, sorted. A label's place is its symbol, so output does not depend on the order of lines.
struct Labels(Vec<String>);

/// Keeps numbers together and in order, and single characters too.
fn sort_key(label: &str) -> (Option<u32>, usize, &str) {
    (label.parse().ok(), label.len(), label)
}

impl Labels {
    fn of(files: &[&File]) -> Result<Self, String> {
        let mut seen = HashSet::new();
        for file in files {
            file.nfa(|label| {
                seen.insert(label.to_owned());
                Some(0)
            })?;
        }
        let mut labels = Vec::from_iter(seen);
        labels.sort_by(|a, b| sort_key(a).cmp(&sort_key(b)));
        Ok(Self(labels))
    }

    fn symbol(&self, label: &str) -> Option<u32> {
        let place = self.0.binary_search_by_key(&sort_key(label), |name| sort_key(name));
        place.ok()?.try_into().ok()
    }

    fn name(&self, symbol: u32) -> &str {
        &self.0[symbol as usize]
    }

    /// Lists the labels, with runs of consecutive characters or numbers as `a-z` or `8-12`.
    fn describe(&self, symbols: RangeInclusive<u32>) -> String {
        let names: Vec<_> = symbols.map(|symbol| self.name(symbol)).collect();
        let runs = names.chunk_by(|a, b| follows(a, b)).map(|run| match run {
            [first, _, .., last] => format!("{first}-{last}"),
            _ => run.join(", "),
        });
        runs.collect::<Vec<_>>().join(", ")
    }
}

fn follows(a: &str, b: &str) -> bool {
    match (a.parse::<u32>(), a.parse::<char>(), b.parse::<char>()) {
        (Ok(number), ..) => (u64::from(number) + 1).to_string() == b,
        (_, Ok(a), Ok(b)) => a.is_alphabetic() && b.is_alphabetic() && a as u32 + 1 == b as u32,
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn file(text: &str) -> File {
        File { name: "test".into(), bytes: text.into() }
    }

    #[test]
    fn only_true_runs_of_labels_are_merged() {
        let lines = "10 c 8 a ab b e 9 12".split(' ').map(|label| format!("0 1 {label}\n"));
        let labels = Labels::of(&[&file(&lines.collect::<String>())]).unwrap();
        assert_eq!(labels.describe(0..=8), "a-c, e, ab, 8-10, 12");
    }

    #[test]
    fn files_are_compared_by_the_names_of_labels() {
        let compare = |a, b| equivalent(&file(a), &file(b), Limits::default());
        assert_eq!(compare("0 1 a\n0 1 b\n1", "5 6 b\n5 7 a\n6\n7"), Ok(ExitCode::SUCCESS));
        assert_eq!(compare("0 1 a\n1", "0 1 b\n1"), Ok(ExitCode::from(1)));
        assert!(compare("0", "0\n0 1").unwrap_err().starts_with("test: line 2"));
    }
}
