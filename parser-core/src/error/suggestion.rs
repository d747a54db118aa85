//! A repair as a report shows it: the advice, and the lines as they would be.

use annotate_snippets::{Group, Level, Patch, Renderer, Snippet};

use super::excerpt::{Excerpt, reads_as_text, shown};
use super::parse::Error;
use super::repair::Edit;
use crate::input::Unit;

/// The most lines that are shown.
const LINES: usize = 3;

#[derive(Clone)]
pub(super) struct Suggestion {
    advice: String,
    /// The number of a line, the line with a mark on what goes, and what comes in its place.
    lines: Vec<(usize, Excerpt, String)>,
}

impl Suggestion {
    pub(super) fn of(error: &Error, input: &[u8]) -> Option<Self> {
        let repair = error.repair()?;
        let can_show = |edit: &Edit| {
            let (removed, has_text) = (input.get(edit.span.clone()), !edit.text.is_empty());
            removed.is_some_and(|it| !it.contains(&b'\n') && (has_text || !it.is_empty()))
                && (has_text || edit.inserted.is_none())
                && !edit.text.iter().any(u8::is_ascii_control)
                && (error.unit() == Unit::Text || reads_as_text(input, edit.span.start))
        };
        let mut lines = Vec::new();
        if error.unit() != Unit::Tokens && !repair.is_skip && repair.edits.iter().all(can_show) {
            let between = |a: &Edit, b: &Edit| input.get(a.span.end..b.span.start).unwrap_or(&[]);
            for edits in repair.edits.chunk_by(|a, b| !between(a, b).contains(&b'\n')).take(LINES) {
                let (span, mut text) =
                    (edits[0].span.start..edits[edits.len() - 1].span.end, edits[0].text.clone());
                for pair in edits.windows(2) {
                    text.extend(between(&pair[0], &pair[1]).iter().chain(&pair[1].text));
                }
                let number = 1 + memchr::memchr_iter(b'\n', &input[..span.start]).count();
                let text = String::from_utf8_lossy(&text).chars().map(shown).collect();
                lines.push((number, Excerpt::of_text(input, span), text));
            }
        }
        Some(Suggestion { advice: repair.to_string(), lines })
    }

    pub(super) fn draw(&self, first_line: usize, renderer: &Renderer) -> String {
        let snippets = self.lines.iter().map(|(number, excerpt, text)| {
            let number = first_line.saturating_add(number - 1).min(usize::MAX - 1);
            let patch = Patch::new(excerpt.mark.clone(), text);
            Snippet::source(&excerpt.line).line_start(number).patch(patch)
        });
        renderer.render(&[
            Group::with_title(Level::HELP.primary_title(&self.advice)).elements(snippets)
        ])
    }
}
