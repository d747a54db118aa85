//! Parses JSON and counts its values: `cargo run --release --example json -- FILE`.

mod grammar;
mod input;
#[cfg(test)]
mod reference;
#[cfg(test)]
mod tests;

use std::error::Error;
use std::fs::File;
use std::io::{self, Read, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use parser_core::Report;
use parser_core::prelude::*;

use grammar::{document, limits, stream_item};
use input::{Recent, without_mark};

/// Parses JSON (RFC 8259) and prints how many values it holds.
#[derive(clap::Parser)]
#[command(name = "json")]
struct Options {
    /// The file to read (`-` is standard input)
    #[arg(required_unless_present = "stream")]
    file: Option<PathBuf>,
    /// The parser to use
    #[arg(long, value_enum, default_value = "heap")]
    parser: Engine,
    /// Read any number of values in bounded memory, from standard input if there is no file
    #[arg(long)]
    stream: bool,
    /// Go on after an error, and report each with the edit that mends it
    #[arg(long, conflicts_with = "stream")]
    recover: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Engine {
    List,
    Heap,
}

fn main() -> ExitCode {
    let options: Options = clap::Parser::parse();
    let path = options.file.filter(|path| path.as_os_str() != "-");
    let name = path.as_ref().map_or("<stdin>".into(), |path| path.display().to_string());
    let run = |source: &mut dyn Read| match options.recover {
        true => recover(source, options.parser, &mut |report| report.file(&name).eprint()),
        false => count(source, options.parser, options.stream),
    };
    let values = match path.map(File::open) {
        Some(Ok(mut file)) => run(&mut file),
        Some(Err(error)) => Err(error.into()),
        None => run(&mut io::stdin()),
    };
    match values.map_err(|error| error.downcast::<Report>()) {
        Ok(values) => match writeln!(io::stdout(), "{values} values") {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => eprintln!("error: {error}"),
            _ => return ExitCode::SUCCESS,
        },
        Err(Ok(report)) => report.file(name).eprint(),
        Err(Err(error)) => eprintln!("error: cannot read {name:?}: {error}"),
    }
    ExitCode::FAILURE
}

/// The error is a [`Report`] if the input is wrong.
fn count(source: impl Read, engine: Engine, stream: bool) -> Result<usize, Box<dyn Error>> {
    let source = without_mark(source)?;
    if stream { count_stream(source, engine) } else { count_document(source, engine) }
}

fn count_document(mut source: impl Read, engine: Engine) -> Result<usize, Box<dyn Error>> {
    let mut bytes = Vec::new();
    source.read_to_end(&mut bytes)?;
    let text = decode(&bytes)?;
    let tree = match engine {
        Engine::List => ListParser::new(document())?.with_limits(limits()).parse(text),
        Engine::Heap => HeapParser::new(document())?.with_limits(limits()).parse(text),
    };
    Ok(tree.map_err(|error| error.report(text))?.count())
}

/// The same, but it goes on after errors. It gives the last, and shows those before to `earlier`.
fn recover(
    source: impl Read,
    engine: Engine,
    earlier: &mut dyn FnMut(Report),
) -> Result<usize, Box<dyn Error>> {
    let mut bytes = Vec::new();
    without_mark(source)?.read_to_end(&mut bytes)?;
    let text = decode(&bytes)?;
    let recovered = match engine {
        Engine::List => ListParser::new(document())?.with_limits(limits()).recover(text),
        Engine::Heap => HeapParser::new(document())?.with_limits(limits()).recover(text),
    };
    let mut reports = Vec::from_iter(recovered.errors.iter().map(|error| error.report(text)));
    if let Some(last) =
        recovered.errors.last().filter(|it| !recovered.is_complete && it.repair().is_some())
    {
        reports.push(Report::new(text, last.span(), "too many errors; the rest is not checked"));
    }
    let last = reports.pop();
    reports.into_iter().for_each(earlier);
    last.map_or(Ok(recovered.value.map_or(0, |tree| tree.count())), |report| Err(report.into()))
}

fn decode(bytes: &[u8]) -> Result<&str, Box<dyn Error>> {
    Ok(str::from_utf8(bytes).map_err(|error| {
        Report::new(bytes, error.valid_up_to()..error.valid_up_to() + 1, "the input is not UTF-8")
    })?)
}

fn count_stream(source: impl Read, engine: Engine) -> Result<usize, Box<dyn Error>> {
    let mut source = Recent::new(source);
    let size = |item: Result<Option<grammar::Json<_>>, _>| Ok(item?.map_or(0, |json| json.count()));
    let total: Result<usize, parser_core::Error> = match engine {
        Engine::List => {
            ListParser::new(stream_item())?.with_limits(limits()).read(&mut source).map(size).sum()
        }
        Engine::Heap => {
            HeapParser::new(stream_item())?.with_limits(limits()).read(&mut source).map(size).sum()
        }
    };
    Ok(total.map_err(|error| source.report(&error))?)
}
