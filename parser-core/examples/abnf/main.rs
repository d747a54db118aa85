//! Checks a text against a rule of an ABNF grammar.
//!
//! ```text
//! printf 'http://example.org/' | cargo run --release -p parser-core --example abnf -- uri.abnf URI
//! ```

mod answer;
mod encoding;

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, BufWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use parser_core::abnf::{Abnf, Tree};
use parser_core::{HeapParser, No, Report};

use answer::{Answer, Question};
use encoding::Failure;

/// Checks a text against a rule of an ABNF grammar.
///
/// Exits with 0 if it matches, 1 if it does not, and 2 for a bad grammar or usage.
#[derive(clap::Parser)]
#[command(name = "abnf")]
struct Options {
    /// A file of ABNF
    grammar: PathBuf,
    /// The rule that all of the text must match
    rule: String,
    /// The text, in UTF-8 [default: standard input]
    file: Option<PathBuf>,
    /// Print the first parse
    #[arg(long, conflicts_with = "count")]
    tree: bool,
    /// Print only the number of parses, or `infinite`
    #[arg(long)]
    count: bool,
    /// Take each line as its own text, and print one line for each
    #[arg(long)]
    lines: bool,
}

type RuleParser = HeapParser<'static, str, Tree, No>;

fn main() -> ExitCode {
    let options = <Options as clap::Parser>::parse();
    let parser = match load(&options.grammar, &options.rule) {
        Ok(parser) => parser,
        Err(complaint) => {
            match complaint {
                Complaint::Plain(message) => say(&message),
                Complaint::Shown(report) => report.eprint(),
            }
            return ExitCode::from(2);
        }
    };
    let mut all_match = true;
    match check(&options, &parser, &mut all_match) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            say(&format!("error: {error}"));
            ExitCode::from(2)
        }
        _ => ExitCode::from(u8::from(!all_match)),
    }
}

fn load(path: &Path, rule: &str) -> Result<RuleParser, Complaint> {
    let plain =
        |message: &dyn std::fmt::Display| Complaint::Plain(format!("error: {path:?}: {message}"));
    let bytes = fs::read(path).map_err(|error| plain(&error))?;
    let bytes = encoding::without_mark(&bytes);
    let shown = |span, message| {
        Complaint::Shown(Box::new(Report::new(bytes, span, message).file(path.display())))
    };
    let text = encoding::decode(bytes).map_err(|fault| shown(fault.span, fault.message))?;
    let grammar = Abnf::new(text).and_then(|abnf| abnf.rule(rule));
    let grammar = grammar.map_err(|error| match error.span() {
        Some(span) => shown(span, error.message()),
        None => plain(&error),
    })?;
    HeapParser::new(grammar).map_err(|error| plain(&error))
}

/// Why there is no parser.
enum Complaint {
    Plain(String),
    Shown(Box<Report>),
}

fn check(options: &Options, parser: &RuleParser, all_match: &mut bool) -> io::Result<()> {
    let question = match (options.tree, options.count) {
        (true, _) => Question::Tree,
        (_, true) => Question::Count,
        _ => Question::Verdict,
    };
    let path = options.file.as_deref().filter(|&path| path != Path::new("-"));
    let name = path.unwrap_or(Path::new("<stdin>"));
    let named = |error: io::Error| io::Error::new(error.kind(), format!("{name:?}: {error}"));
    let mut input = BufReader::new(match path {
        Some(path) => Box::new(File::open(path).map_err(named)?) as Box<dyn Read>,
        None => Box::new(io::stdin()),
    });
    let (mut out, mut bytes) = (BufWriter::new(io::stdout().lock()), Vec::new());
    if !options.lines {
        input.read_to_end(&mut bytes).map_err(named)?;
        match question.ask(parser, &bytes) {
            Ok(Answer::Tree(tree, text)) => answer::write_outline(&mut out, &tree, text)?,
            Ok(answer) => writeln!(out, "{answer}")?,
            Err(failure) => {
                *all_match = false;
                explain(&failure, &bytes, name);
            }
        }
        return out.flush();
    }
    for number in 1.. {
        bytes.clear();
        if input.read_until(b'\n', &mut bytes).map_err(named)? == 0 {
            break;
        }
        let mut line = without_line_break(&bytes);
        if number == 1 {
            encoding::refuse_wide(line).map_err(|fault| named(io::Error::other(fault.message)))?;
            line = encoding::without_mark(line);
        }
        match question.ask(parser, line) {
            Ok(answer) => writeln!(out, "{answer}")?,
            Err(Failure { span, message }) => {
                *all_match = false;
                let column = 1 + String::from_utf8_lossy(&line[..span.start]).chars().count();
                writeln!(out, "line {number}, column {column}: {message}")?;
            }
        }
        // Whoever types the lines is waiting for the answer.
        if input.buffer().is_empty() {
            out.flush()?;
        }
    }
    out.flush()
}

fn explain(failure: &Failure, text: &[u8], name: &Path) {
    Report::new(text, failure.span.clone(), &failure.message).file(name.display()).eprint();
    let line = without_line_break(text);
    if line.len() < text.len() && failure.span.start == line.len() && !line.contains(&b'\n') {
        say("help: the last line break is part of the text; `--lines` leaves it out");
    }
}

fn without_line_break(line: &[u8]) -> &[u8] {
    line.strip_suffix(b"\r\n").or(line.strip_suffix(b"\n")).unwrap_or(line)
}

fn say(message: &str) {
    // There is nowhere left to say that standard error is closed.
    let _ = writeln!(io::stderr(), "{message}");
}
