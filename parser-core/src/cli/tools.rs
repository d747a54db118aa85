//! `abnf check`, `abnf generate` and `abnf draw`.

use std::env;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use parser_core::tools::json_string;

use super::grammar::Files;
use super::outcome::{Complaint, Status, say};

#[derive(clap::Parser)]
#[command(name = "abnf")]
pub(super) enum Tool {
    /// Searches for a short ambiguous input, and lists the rules that are unused, undefined or can
    /// never match.
    ///
    /// Exits with 1 if it finds such an input, 0 if it does not, and 2 for a bad grammar or usage.
    Check {
        #[command(flatten)]
        subject: ToolOptions,
        /// About how many inputs to try
        #[arg(long, value_name = "INPUTS", default_value_t = 20_000)]
        budget: u64,
    },
    /// Prints random inputs that match, one JSON string a line.
    Generate {
        #[command(flatten)]
        subject: ToolOptions,
        /// How many
        #[arg(short, default_value_t = 10)]
        n: usize,
    },
    /// Prints a page of HTML with railroad diagrams.
    Draw {
        #[command(flatten)]
        files: Files,
        /// Draw only this rule and those that it uses
        rule: Option<String>,
    },
}

#[derive(clap::Args)]
pub(super) struct ToolOptions {
    #[command(flatten)]
    files: Files,
    /// The rule that all of an input must match
    rule: String,
    /// Make bytes, not code points. Each is printed as the code point of its value
    #[arg(long)]
    bytes: bool,
    /// The seed of the random choices
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// The most characters or bytes in an input
    #[arg(long, value_name = "SIZE")]
    max_size: Option<usize>,
}

/// Whether the arguments start with a tool. A grammar's file may be called `check` too, and then a
/// rule follows it instead of a file.
pub(super) fn is_wanted() -> bool {
    let arguments: Vec<_> = env::args_os().skip(1).collect();
    let Some((first, rest)) = arguments.split_first() else { return false };
    let operand = rest.iter().find(|it| !it.as_encoded_bytes().starts_with(b"-"));
    let is_rule = operand.is_some_and(|it| {
        let is_name =
            it.as_encoded_bytes().iter().all(|&it| it.is_ascii_alphanumeric() || it == b'-');
        is_name && !Path::new(it).is_file()
    });
    ["check", "generate", "draw"].iter().any(|tool| first == tool)
        && !(Path::new(first).is_file() && is_rule)
}

/// The tools for a subject. Their input's bound has no name, so this cannot be a function.
macro_rules! tools {
    ($subject:expr, $input:ty) => {{
        let grammar = $subject.files.load()?;
        let tools = grammar.abnf.tools::<$input>(&$subject.rule);
        let tools = tools.map_err(|error| grammar.blame(&error))?.seed($subject.seed);
        $subject.max_size.into_iter().fold(tools, |tools, size| tools.max_size(size))
    }};
}

pub(super) fn run(tool: &Tool, status: &mut Status) -> Result<(), Complaint> {
    let mut out = BufWriter::new(io::stdout().lock());
    match *tool {
        Tool::Check { ref subject, budget } if subject.bytes => {
            report(&mut out, &tools!(subject, [u8]).budget(budget).check(), status)?;
        }
        Tool::Check { ref subject, budget } => {
            report(&mut out, &tools!(subject, str).budget(budget).check(), status)?;
        }
        Tool::Generate { ref subject, n } if subject.bytes => {
            let tools = tools!(subject, [u8]);
            list(&mut out, tools.generate().map(json_string), n, tools.unseen())?;
        }
        Tool::Generate { ref subject, n } => {
            let tools = tools!(subject, str);
            list(&mut out, tools.generate().map(|it| json_string(it.chars())), n, tools.unseen())?;
        }
        Tool::Draw { ref files, ref rule } => {
            let grammar = files.load()?;
            let page = match rule {
                Some(rule) => grammar.abnf.tools::<str>(rule).map(|tools| tools.draw()),
                None => Ok(grammar.abnf.draw()),
            };
            out.write_all(page.map_err(|error| grammar.blame(&error))?.as_bytes())?;
        }
    }
    Ok(out.flush()?)
}

fn report<T>(
    out: &mut impl Write,
    findings: &parser_core::tools::Findings<T>,
    status: &mut Status,
) -> io::Result<()> {
    if findings.ambiguity().is_some() {
        *status = Status::Refused;
    }
    writeln!(out, "{findings}")
}

fn list(
    out: &mut impl Write,
    mut lines: impl Iterator<Item = String>,
    count: usize,
    unseen: &[String],
) -> Result<(), Complaint> {
    unseen.iter().for_each(|what| say(&format!("note: cannot see {}", what.escape_debug())));
    for _ in 0..count {
        let none = "found no input that matches the rule, within the size that `--max-size` sets";
        writeln!(out, "{}", lines.next().ok_or_else(|| Complaint::Plain(none.to_owned()))?)?;
    }
    Ok(())
}
