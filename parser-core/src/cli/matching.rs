//! `abnf GRAMMAR RULE [FILE]`

use std::cell::OnceCell;
use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use parser_core::abnf::Tree;
use parser_core::{HeapParser, Limits, No, Parser, Report, TextInput};

use super::answer::{self, Reply, Request};
use super::encoding::{self, BadBytes};
use super::grammar::{Files, Joined};
use super::outcome::{Complaint, Status, say};

/// Checks a text against a rule of an ABNF grammar.
///
/// Exits with 0 if it matches, 1 if it does not, 2 for a bad grammar or usage, and 3 if the text is
/// past a limit.
#[derive(clap::Parser)]
#[command(name = "abnf", version, after_help = TOOLS)]
pub(super) struct Options {
    #[command(flatten)]
    files: Files,
    /// The rule that all of the text must match
    rule: String,
    /// The text, in UTF-8 [default: standard input]
    file: Option<PathBuf>,
    /// Match bytes, not code points
    #[arg(long)]
    bytes: bool,
    /// Print the first parse
    #[arg(long, conflicts_with = "count")]
    tree: bool,
    /// Print the tree as JSON
    #[arg(long, requires = "tree", conflicts_with = "count")]
    json: bool,
    /// Print only the number of parses, or `infinite`
    #[arg(long)]
    count: bool,
    /// Take each line as its own text, and print one line for each
    #[arg(long)]
    lines: bool,
    /// Go on after an error, and report each with the edit that mends it
    #[arg(long, conflicts_with_all = ["count", "lines"])]
    recover: bool,
    /// The memory that a parse may fill [default: 2 GiB]
    #[arg(long, value_name = "BYTES")]
    max_memory: Option<usize>,
    /// How many recursive rules may be inside each other in a tree [default: 2500000]
    #[arg(long, value_name = "RULES")]
    max_nesting: Option<usize>,
}

type RuleParser<I> = HeapParser<'static, I, Tree, No>;

const TOOLS: &str = "\
Tools, each with its own --help:
  abnf check GRAMMAR RULE     Search for an ambiguous input, and list faulty rules
  abnf generate GRAMMAR RULE  Print random inputs that match
  abnf draw GRAMMAR [RULE]    Print railroad diagrams as HTML";

const TRY_BYTES: &str = "help: its bytes match the rule; `--bytes` matches bytes, not code points";

struct Matcher<'o> {
    options: &'o Options,
    grammar: Joined,
    /// `None` under `--bytes`.
    text: Option<RuleParser<str>>,
    /// Without `--bytes`, it is made only for a hint.
    bytes: OnceCell<Option<RuleParser<[u8]>>>,
}

pub(super) fn run(options: &Options, status: &mut Status) -> Result<(), Complaint> {
    let grammar = options.files.load()?;
    let mut matcher = Matcher { options, grammar, text: None, bytes: OnceCell::new() };
    match options.bytes {
        true => matcher.bytes = Some(matcher.parser()?).into(),
        false => matcher.text = Some(matcher.parser()?),
    }
    let path = options.file.as_deref().filter(|&path| path != Path::new("-"));
    let name = path.unwrap_or(Path::new("<stdin>"));
    let input = BufReader::new(match path {
        Some(path) => Box::new(File::open(path).map_err(named(name))?) as Box<dyn Read>,
        None => Box::new(io::stdin()),
    });
    let mut out = BufWriter::new(io::stdout().lock());
    match options.lines {
        true => matcher.each_line(input, name, &mut out, status)?,
        false => matcher.whole(input, name, &mut out, status)?,
    }
    Ok(out.flush()?)
}

impl Matcher<'_> {
    fn parser<I: TextInput + ?Sized + 'static>(&self) -> Result<RuleParser<I>, Complaint> {
        let Matcher { options, grammar, .. } = self;
        let rule = grammar.abnf.rule(&options.rule).map_err(|error| grammar.blame(&error))?;
        let limits = Limits::default();
        let limits = options.max_memory.map_or(limits, |bytes| limits.memory(bytes));
        let limits = options.max_nesting.map_or(limits, |rules| limits.nesting(rules));
        Ok(HeapParser::new(rule).map_err(|error| grammar.complain(error))?.with_limits(limits))
    }

    fn on_bytes(&self) -> Option<&RuleParser<[u8]>> {
        self.bytes.get_or_init(|| self.parser().ok()).as_ref()
    }

    fn ask(&self, bytes: &[u8]) -> Result<Reply, BadBytes> {
        let question = match (self.options.tree, self.options.count) {
            (true, _) => Request::Tree,
            (_, true) => Request::Count,
            _ => Request::Verdict,
        };
        let Some(parser) = &self.text else {
            return question.ask(self.on_bytes().expect("`run` made one of the two"), bytes);
        };
        match encoding::decode(bytes) {
            // What is not text has no parse.
            Err(_) if question == Request::Count => Ok(Reply::Count(0.into())),
            text => question.ask(parser, text?),
        }
    }

    /// Whether `bytes`, which got this answer as text, would have done better under `--bytes`.
    fn wants_bytes(&self, bytes: &[u8], answer: &Result<Reply, BadBytes>) -> bool {
        let is_refused = match answer {
            Ok(answer) => matches!(answer, Reply::Count(count) if *count == 0),
            Err(failure) => failure.status == Status::Refused,
        };
        is_refused
            && !self.options.bytes
            && !bytes.is_ascii()
            && self.on_bytes().is_some_and(|parser| parser.is_match(bytes) == Ok(true))
    }

    fn whole(
        &self,
        mut input: impl Read,
        name: &Path,
        out: &mut impl Write,
        status: &mut Status,
    ) -> io::Result<()> {
        let mut bytes = Vec::new();
        input.read_to_end(&mut bytes).map_err(named(name))?;
        let answer = self.ask(&bytes);
        match &answer {
            Ok(Reply::Tree(tree)) if self.options.json => answer::write_json(out, tree)?,
            Ok(Reply::Tree(tree)) => answer::write_outline(out, tree, &bytes, self.options.bytes)?,
            Ok(answer) => writeln!(out, "{answer}")?,
            Err(failure) => {
                *status = failure.status;
                match self.options.recover && failure.error.is_some() && *status == Status::Refused
                {
                    true => self.recover(&bytes, name, status),
                    false => self.explain(failure, &bytes, name),
                }
            }
        }
        if self.wants_bytes(&bytes, &answer) {
            say(TRY_BYTES);
        }
        Ok(())
    }

    /// Explains every error of a text that has one.
    fn recover(&self, text: &[u8], name: &Path, status: &mut Status) {
        let recovered = match (&self.text, str::from_utf8(text)) {
            (Some(parser), Ok(text)) => Some(parser.recover(text)),
            _ => self.on_bytes().map(|parser| parser.recover(text)),
        };
        let Some(recovered) = recovered else { return };
        for error in recovered.errors {
            error.report(text).file(name.display()).eprint();
            *status = (*status).max(BadBytes::from(error).status);
        }
        if !recovered.is_complete {
            say("help: it stopped there, so there may be more errors");
        }
    }

    fn explain(&self, failure: &BadBytes, text: &[u8], name: &Path) {
        let report = match &failure.error {
            Some(error) if self.options.bytes => error.report(text),
            _ => Report::new(text, failure.span.clone(), &failure.message),
        };
        report.file(name.display()).eprint();
        let line = without_line_break(text);
        if failure.status == Status::Limit {
            say("help: it may still match; `--max-memory` and `--max-nesting` set the limits");
        } else if line.len() < text.len()
            && failure.span.start == line.len()
            && !line.contains(&b'\n')
        {
            say("help: the last line break is part of the text; `--lines` leaves it out");
        } else if self.options.bytes && failure.span.start == 0 && encoding::has_mark(text) {
            say("help: the input starts with a byte-order mark");
        }
    }

    fn each_line(
        &self,
        mut input: BufReader<impl Read>,
        name: &Path,
        out: &mut impl Write,
        status: &mut Status,
    ) -> io::Result<()> {
        let (mut bytes, mut has_hinted) = (Vec::new(), false);
        for number in 1_u64.. {
            bytes.clear();
            if input.read_until(b'\n', &mut bytes).map_err(named(name))? == 0 {
                break;
            }
            let mut line = without_line_break(&bytes);
            if number == 1 {
                let wide = encoding::refuse_wide(line);
                wide.map_err(|fault| named(name)(io::Error::other(fault.message)))?;
                line = encoding::without_mark(line);
            }
            let answer = self.ask(line);
            match &answer {
                Ok(Reply::Tree(tree)) if self.options.json => answer::write_json(out, tree)?,
                Ok(answer) => writeln!(out, "{answer}")?,
                Err(BadBytes { span, message, status: own, .. }) => {
                    *status = (*status).max(*own);
                    let column = 1 + match self.options.bytes {
                        true => span.start,
                        false => String::from_utf8_lossy(&line[..span.start]).chars().count(),
                    };
                    let message = format!("line {number}, column {column}: {message}");
                    match self.options.json {
                        true => writeln!(out, "{}", serde_json::json!({ "error": message }))?,
                        false => writeln!(out, "{message}")?,
                    }
                }
            }
            if !has_hinted && self.wants_bytes(line, &answer) {
                has_hinted = true;
                out.flush()?;
                say(&TRY_BYTES.replace("its bytes", &format!("the bytes of line {number}")));
            }
            // Whoever types the lines is waiting for the answer.
            if input.buffer().is_empty() {
                out.flush()?;
            }
        }
        Ok(())
    }
}

fn named(name: &Path) -> impl Fn(io::Error) -> io::Error {
    move |error| io::Error::new(error.kind(), format!("{name:?}: {error}"))
}

fn without_line_break(line: &[u8]) -> &[u8] {
    line.strip_suffix(b"\r\n").or(line.strip_suffix(b"\n")).unwrap_or(line)
}
