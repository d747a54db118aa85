//! The files of a grammar, read and joined.

use std::fmt::Display;
use std::fs;
use std::path::{Path, PathBuf};

use parser_core::Report;
use parser_core::abnf::{Abnf, Error, ErrorKind};

use super::encoding;
use super::outcome::Complaint;

#[derive(clap::Args)]
pub(super) struct Files {
    /// A file of ABNF, in UTF-8 or UTF-16
    grammar: PathBuf,
    /// Take undefined names and prose rules from this grammar, which keeps its own names
    #[arg(long, value_name = "FILE")]
    with: Vec<PathBuf>,
    /// Add this grammar's rules and `=/` alternatives to the first
    #[arg(long, value_name = "FILE")]
    extend: Vec<PathBuf>,
}

pub(super) struct Joined {
    pub(super) abnf: Abnf,
    /// The first grammar's is first.
    sources: Vec<GrammarFile>,
}

struct GrammarFile {
    path: PathBuf,
    text: String,
    is_utf16: bool,
}

impl Files {
    pub(super) fn load(&self) -> Result<Joined, Complaint> {
        let (abnf, source) = read(&self.grammar)?;
        let mut joined = Joined { abnf, sources: vec![source] };
        for path in &self.extend {
            let (extension, source) = read(path)?;
            joined.abnf = joined.abnf.extend(&extension).map_err(|error| source.blame(&error))?;
            joined.sources.push(source);
        }
        let mut others = Vec::new();
        for path in &self.with {
            let (other, source) = read(path)?;
            others.push(other);
            joined.sources.push(source);
        }
        // They may need each other: first each takes from those after it, then from those before.
        for index in (0..others.len()).rev() {
            others[index] = others[index + 1..].iter().fold(others[index].clone(), Abnf::with);
        }
        for index in 0..others.len() {
            others[index] = others[..index].iter().fold(others[index].clone(), Abnf::with);
        }
        joined.abnf = others.iter().fold(joined.abnf, Abnf::with);
        Ok(joined)
    }
}

impl Joined {
    /// Shows an error in the file that it is about.
    pub(super) fn blame(&self, error: &Error) -> Complaint {
        let source = self.sources.iter().find(|source| error.text() == Some(&source.text));
        source.map_or_else(|| self.complain(error), |source| source.blame(error))
    }

    pub(super) fn complain(&self, message: impl Display) -> Complaint {
        plain(&self.sources[0].path, message)
    }
}

impl GrammarFile {
    fn blame(&self, error: &Error) -> Complaint {
        let Some(span) = error.span() else { return plain(&self.path, error) };
        let note = match error.kind() {
            ErrorKind::UndefinedRule | ErrorKind::Prose if !error.message().contains("write `") => {
                Some("help: `--with FILE` takes it from another grammar")
            }
            _ => self.is_utf16.then_some("note: the file was read as UTF-16"),
        };
        let report = Report::new(&self.text, span, error.message()).file(self.path.display());
        Complaint::Shown(Box::new(report), note)
    }
}

fn read(path: &Path) -> Result<(Abnf, GrammarFile), Complaint> {
    let bytes = fs::read(path).map_err(|error| plain(path, error))?;
    let wide = encoding::from_utf16(&bytes).transpose().map_err(|fault| plain(path, fault))?;
    let bytes = encoding::without_mark(wide.as_ref().map_or(&bytes, |text| text.as_bytes()));
    let text = encoding::decode(bytes).map_err(|fault| {
        let report = Report::new(bytes, fault.span, fault.message).file(path.display());
        Complaint::Shown(Box::new(report), None)
    })?;
    let source =
        GrammarFile { path: path.to_owned(), text: text.to_owned(), is_utf16: wide.is_some() };
    Ok((Abnf::new(text).map_err(|error| source.blame(&error))?, source))
}

fn plain(path: &Path, message: impl Display) -> Complaint {
    Complaint::Plain(format!("{path:?}: {message}"))
}
