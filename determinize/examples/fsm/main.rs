//! A command-line tool for acceptors in the AT&T text format. Run it without arguments for usage.

mod file;
mod labels;
mod options;

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use determinize::{Dot, LazyDfa, Limits, determinize, equivalence_counterexample};

use file::File;
use labels::Labels;
use options::Options;

const USAGE: &str = "\
usage: fsm [--epsilon LABEL] [--states N] [--memory MIB] COMMAND
  determinize FILE  print the DFA as AT&T text
  minimize FILE     print the minimal DFA as AT&T text
  dot FILE          print the automaton, as it is, as Graphviz DOT
  equivalent A B    exit with 0, or with 1 and a shortest word that only one accepts
--epsilon names a label that reads nothing, as <eps> does: 0 for OpenFst without a symbol table.
The other options limit the size of a DFA. Options may also follow the command.
`-` is standard input. Errors exit with 2.";

const SEE_LIMITS: &str = "(see --states and --memory)";

fn main() -> ExitCode {
    let options = Options::parse(std::env::args_os().skip(1));
    options.and_then(|options| run(&options)).unwrap_or_else(|message| {
        tell(&message);
        ExitCode::from(2)
    })
}

fn run(options: &Options) -> Result<ExitCode, String> {
    let (command, paths) = options.words.split_first().ok_or(USAGE)?;
    let format = options.format.clone().unwrap_or_default();
    let read = |path| {
        let file = File::read(path, &format)?;
        if options.format.is_none() && file.may_mean_epsilon_by_zero() {
            tell(&format!(
                "warning: {}: the label 0 is read as a letter. If it is OpenFst's epsilon, \
                 pass --epsilon 0; if not, --epsilon '<eps>' turns this warning off",
                file.name
            ));
        }
        Ok::<_, String>(file)
    };
    match (command.to_str().unwrap_or_default(), paths) {
        ("--help" | "-h", []) => print(|out| writeln!(out, "{USAGE}"))?,
        (command @ ("determinize" | "minimize"), [path]) => {
            let file = read(path)?;
            let labels = Labels::new(&file.labels);
            let mut dfa = determinize(&file.over(&labels), options.limits)
                .map_err(|error| format!("{}: {error} {SEE_LIMITS}", file.name))?;
            if command == "minimize" {
                dfa = dfa.minimize();
            }
            print(|out| format.write(&dfa, out, |symbol| labels.name(symbol)))?;
        }
        ("dot", [path]) => {
            let file = read(path)?;
            let labels = Labels::new(&file.labels);
            let nfa = file.over(&labels);
            let dot = Dot::new(&nfa)
                .state_names(|state| file.nfa.label(state).to_string())
                .range_names(|symbols| labels.describe(symbols));
            print(|out| write!(out, "{dot}"))?;
        }
        ("equivalent", [a, b]) => return equivalent(&read(a)?, &read(b)?, options.limits),
        _ => return Err(USAGE.into()),
    }
    Ok(ExitCode::SUCCESS)
}

fn equivalent(a: &File, b: &File, limits: Limits) -> Result<ExitCode, String> {
    let labels = Labels::new(a.labels.iter().chain(&b.labels));
    let (left, right) = (a.over(&labels), b.over(&labels));
    let word = equivalence_counterexample(&left, &right, limits)
        .map_err(|error| format!("{} and {}: {error} {SEE_LIMITS}", a.name, b.name))?;
    let Some(word) = word else {
        return Ok(ExitCode::SUCCESS);
    };
    let mut names: Vec<_> = word.iter().map(|&symbol| labels.name(symbol)).collect();
    if names.is_empty() {
        names.push("<eps>");
    }
    print(|out| writeln!(out, "{}", names.join(" ")))?;
    let accepter = if LazyDfa::new(&left, limits).accepts(word) { a } else { b };
    tell(&format!("only {} accepts this word", accepter.name));
    Ok(ExitCode::from(1))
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

#[cfg(test)]
mod tests {
    use super::*;

    fn options(line: &str) -> Result<Options, String> {
        Options::parse(line.split(' ').map(Into::into))
    }

    fn file(text: &str, line: &str) -> Result<File, String> {
        File::parse("test".into(), text.as_bytes(), &options(line)?.format.unwrap_or_default())
    }

    fn compare(a: &str, b: &str, line: &str) -> Result<ExitCode, String> {
        equivalent(&file(a, line)?, &file(b, line)?, Limits::default())
    }

    #[test]
    fn files_are_compared_by_the_names_of_labels() {
        let compare = |a, b| compare(a, b, "equivalent");
        assert_eq!(compare("0 1 a\n0 1 b\n1", "5 6 b\n5 7 a\n6\n7"), Ok(ExitCode::SUCCESS));
        assert_eq!(compare("0 1 a\n1", "0 1 b\n1"), Ok(ExitCode::from(1)));
        assert_eq!(compare("0 1 abc\n1", "0 2 abd\n0 1 abc\n1"), Ok(ExitCode::SUCCESS));
        assert!(compare("0", "0\n0 1").unwrap_err().starts_with("test: line 2"));
    }

    #[test]
    fn epsilon_is_chosen_before_or_after_the_command() {
        let compare = |line| compare("0 1 0\n1 2 1\n2", "0 1 1\n1", line);
        assert_eq!(compare("equivalent a b"), Ok(ExitCode::from(1)));
        for line in ["--epsilon 0 equivalent a b", "equivalent a --epsilon=0 b"] {
            assert_eq!(compare(line), Ok(ExitCode::SUCCESS));
            assert_eq!(options(line).unwrap().words, ["equivalent", "a", "b"]);
        }
        assert_eq!(compare("dot a --epsilon"), Err("--epsilon needs a value".into()));
    }

    #[test]
    fn a_zero_is_doubted_among_numbers_only() {
        let doubts = |text| file(text, "dot").unwrap().may_mean_epsilon_by_zero();
        assert!(doubts("0 1 0\n1 2 17") && doubts("0 1 0 0\n1 2 3 3"));
        assert!(!doubts("0 1 0\n1 2 a") && !doubts("0 1 1") && !doubts("0 1 0\n1 2 <eps>"));
    }
}
