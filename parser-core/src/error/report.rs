//! An error shown in its input, with a caret.

use std::io::{self, IsTerminal, Write};
use std::ops::Range;
use std::{env, fmt};

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use update_monad::{Action, Advance, Position};

use super::excerpt::{Excerpt, reads_as_text, shown};
use super::parse::Error;
use super::spot::Spot;
use super::suggestion::Suggestion;
use crate::input::Unit;

/// An error with the line that it is on and a caret, from [`Error::report`]. It needs the feature
/// `report`, which is on by default.
///
/// It displays without colour and without a last newline. A long line is cut around the error, and
/// control characters are escaped. It borrows nothing, so `?` can return it.
///
/// ```
/// use parser_core::prelude::*;
///
/// let list = regex::<&str>("[0-9]+").label("number").sep_by(symbol(","));
/// let text = "1, 2,\n3, x";
/// let error = HeapParser::new(list)?.parse(text).unwrap_err();
/// assert_eq!(error.report(text).file("list.txt").to_string(), "\
/// error: expected number, found `x`
///  --> list.txt:2:4
///   |
/// 2 | 3, x
///   |    ^");
/// # Ok::<(), parser_core::GrammarError>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Report {
    main: Section,
    /// Second labels that are not on the line of the main one.
    notes: Vec<Section>,
    suggestion: Option<Suggestion>,
    is_warning: bool,
    file: Option<String>,
    first_line: usize,
}

/// A title, a place and a line.
#[derive(Clone)]
struct Section {
    message: String,
    place: Locus,
    excerpt: Option<Excerpt>,
    /// Other parts of the excerpt's line, with what is written under them.
    labels: Vec<(Range<usize>, String)>,
}

#[derive(Clone, Copy)]
enum Locus {
    Text { line: usize, column: usize },
    Byte(usize),
    Token(usize),
}

impl Error {
    /// This error as a snippet of `input`, the text or bytes that were parsed. It has the
    /// [`headline`](Self::headline), a caret under the [`culprit`](Self::culprit), and a second label at
    /// the [`token_start`](Self::token_start) or the [`opener`](Self::opener). A
    /// [`repair`](Self::repair) follows as a suggestion.
    ///
    /// Binary input is shown in hexadecimal. The snippet is left out if the error is past the end of
    /// `input`, or counts tokens: see [`in_source`](Self::in_source) for those.
    pub fn report(&self, input: impl AsRef<[u8]>) -> Report {
        let (input, culprit) = (input.as_ref(), self.culprit());
        let mut main = self.section(input, &culprit);
        let mut notes = Vec::new();
        for spot in [self.token_start(), self.opener()].into_iter().flatten() {
            let on_line = |it: &Excerpt| it.earlier(input, spot.span(), culprit.span.start);
            match main.excerpt.as_ref().and_then(on_line) {
                Some(mark) => main.labels.push((mark, spot.label)),
                // Without the input, the error's own place is the last word.
                None if main.excerpt.is_none() && self.unit() != Unit::Tokens => {}
                None => notes.push(self.section(input, &spot)),
            }
        }
        let suggestion = Suggestion::of(self, input);
        Report { main, notes, suggestion, is_warning: false, file: None, first_line: 1 }
    }

    fn section(&self, input: &[u8], spot: &Spot) -> Section {
        let offset = spot.span.start;
        let place = match self.unit() {
            Unit::Text => Locus::Text { line: spot.line, column: spot.column },
            Unit::Bytes => Locus::Byte(offset),
            Unit::Tokens => Locus::Token(spot.column),
        };
        let excerpt = match place {
            _ if offset > input.len() => None,
            Locus::Token(_) => None,
            Locus::Byte(_) if !reads_as_text(input, offset) => {
                Some(Excerpt::of_binary(input, spot.span()))
            }
            _ => Some(Excerpt::of_text(input, spot.span())),
        };
        Section { message: spot.label.clone(), place, excerpt, labels: Vec::new() }
    }
}

impl Report {
    /// A report of your own about the bytes `span` of `text`, for what goes wrong after parsing.
    ///
    /// ```
    /// let report = parser_core::Report::new("1 / 0", 2..3, "division by zero");
    /// assert!(report.to_string().ends_with("1 | 1 / 0\n  |   ^"));
    /// ```
    pub fn new(text: impl AsRef<[u8]>, span: Range<usize>, message: impl fmt::Display) -> Self {
        let text = text.as_ref();
        let start = span.start.min(text.len());
        let position = Advance::over(&text[..start]).act(Position::START);
        let main = Section {
            message: printable(message),
            place: Locus::Text { line: position.line(), column: position.column() },
            excerpt: Some(Excerpt::of_text(text, start..span.end)),
            labels: Vec::new(),
        };
        Report {
            main,
            notes: Vec::new(),
            suggestion: None,
            is_warning: false,
            file: None,
            first_line: 1,
        }
    }

    /// Makes it a warning, where it would be an error.
    ///
    /// ```
    /// let report = parser_core::Report::new("x = x", 4..5, "this does nothing").warning();
    /// assert!(report.to_string().starts_with("warning: this does nothing"));
    /// ```
    pub fn warning(self) -> Self {
        Report { is_warning: true, ..self }
    }

    /// Names the file that the input came from.
    pub fn file(self, name: impl fmt::Display) -> Self {
        Report { file: Some(printable(name)), ..self }
    }

    /// Gives the number of the text's first line, if the text is a part of something longer.
    pub fn first_line(self, number: usize) -> Self {
        Report { first_line: number, ..self }
    }

    /// Prints the report and a newline to standard error: in colour if that is a terminal, unless
    /// `NO_COLOR` is set or `TERM` is `dumb`. A failure to write is ignored.
    pub fn eprint(&self) {
        let colour = io::stderr().is_terminal()
            && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
            && env::var_os("TERM").is_none_or(|name| name != "dumb");
        let text = self.render(if colour { Renderer::styled() } else { Renderer::plain() }) + "\n";
        // There is nowhere left to say that standard error is closed.
        let _ = io::stderr().write_all(text.as_bytes());
    }

    fn render(&self, renderer: Renderer) -> String {
        let level = if self.is_warning { Level::WARNING } else { Level::ERROR };
        let mut text = self.draw(&self.main, level, renderer.clone());
        for note in &self.notes {
            text = text + "\n" + &self.draw(note, Level::NOTE, renderer.clone());
        }
        if let Some(suggestion) = &self.suggestion {
            text = text + "\n" + &suggestion.draw(self.first_line, &renderer);
        }
        text
    }

    fn draw(&self, section: &Section, level: Level<'_>, renderer: Renderer) -> String {
        /// The excerpt is cut already, and fits in this many columns even if it is all escapes.
        const WIDTH: usize = 2000;
        let file = self.file.as_ref().map_or(String::new(), |file| format!("{file}, "));
        let (origin, line) = match section.place {
            Locus::Text { line, column } => {
                // The renderer counts on to the next line.
                let line = self.first_line.saturating_add(line - 1).min(usize::MAX - 1);
                match &self.file {
                    Some(file) => (format!("{file}:{line}:{column}"), Some(line)),
                    None => (format!("line {line}, column {column}"), Some(line)),
                }
            }
            Locus::Byte(offset) => (format!("{file}offset {offset}"), None),
            Locus::Token(number) => (format!("{file}token {number}"), None),
        };
        let snippet =
            section.excerpt.as_ref().map(|excerpt| {
                Snippet::source(&excerpt.line)
                    .line_numbering(line.is_some())
                    .line_start(line.unwrap_or(1))
                    .annotation(AnnotationKind::Primary.span(excerpt.mark.clone()))
                    .annotations(section.labels.iter().map(|(mark, label)| {
                        AnnotationKind::Context.span(mark.clone()).label(label)
                    }))
            });
        let group = Group::with_title(level.primary_title(&section.message)).elements(snippet);
        let mut text = renderer.term_width(WIDTH).render(&[group]);
        // The renderer would count columns in the excerpt, so the place is written here.
        let gutter = line.map_or(1, |line| line.to_string().len());
        let title_end = text.find('\n').unwrap_or(text.len());
        text.insert_str(title_end, &format!("\n{:gutter$}--> {origin}", ""));
        text
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(Renderer::plain()))
    }
}

/// `unwrap` and `main` print this form, so it is the snippet too.
impl fmt::Debug for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Report {}

fn printable(text: impl fmt::Display) -> String {
    text.to_string().chars().map(shown).collect()
}
