//! Turns the layout of lines into tokens, by the rules in section 2.1 of Python's reference manual.

use std::cmp::Ordering;
use std::ops::Range;

use super::stage::{Items, Stage};
use crate::error::{Cause, Error};
use crate::input::{Content, Input, View};

/// Blocks by indentation, as Python has them, for [`Tokens::indented`](crate::Tokens::indented) and
/// [`Pipeline::indented`](crate::Pipeline::indented).
///
/// The lexer skips blanks, line breaks and comments. This adds three tokens of your choice:
///
/// | token | stands |
/// |---|---|
/// | `newline` | after the last token of each line |
/// | `indent` | before a line that is indented more than the one before |
/// | `dedent` | once for each block that a line, or the end of the input, closes |
///
/// A line without tokens does not count. Nor does a line break inside a token, inside
/// [`brackets`](Self::brackets), or after a backslash that the lexer skipped. The added tokens take
/// up no text, so the span of a block ends with its last real token.
///
/// It is a syntax error if a line comes back to a level that no open block has, or if its level
/// depends on how wide a tab is.
#[derive(Clone, Debug)]
#[must_use]
pub struct Indentation<T> {
    newline: T,
    indent: T,
    dedent: T,
    opens: fn(&T) -> bool,
    closes: fn(&T) -> bool,
}

impl<T: Clone> Indentation<T> {
    /// The three tokens to add.
    pub fn new(newline: T, indent: T, dedent: T) -> Self {
        Indentation { newline, indent, dedent, opens: |_| false, closes: |_| false }
    }

    /// Says which tokens open and close brackets. A line goes on until they are all closed.
    pub fn brackets(self, opens: fn(&T) -> bool, closes: fn(&T) -> bool) -> Self {
        Indentation { opens, closes, ..self }
    }

    /// `items` with the added tokens, up to the first error.
    pub(super) fn lay_out(&self, source: &[u8], items: Items<T>) -> Items<T> {
        let mut out = Items { values: Vec::new(), spans: Vec::new(), error: items.error };
        let (mut blocks, mut brackets) = (Blocks::default(), 0_usize);
        let mut previous: Option<Range<usize>> = None;
        for (token, span) in items.values.into_iter().zip(items.spans) {
            let start = span.start.min(source.len());
            let line = match &previous {
                None => Some(line_start(source, 0, start).unwrap_or(0)),
                Some(_) if brackets > 0 => None,
                Some(previous) => line_start(source, text_end(source, previous), start)
                    .filter(|_| !is_joined(source, previous.end, start)),
            };
            if let Some(line) = line {
                let end = previous.as_ref().map(|previous| text_end(source, previous));
                end.into_iter().for_each(|end| out.push(self.newline.clone(), end..end));
                // A span takes its start from its first token and its end from its last. So an error
                // at a dedent is on the new line, while the block ends on the old one.
                let between = start..end.unwrap_or(start);
                match blocks.enter(Indent::of(&source[line..start], line == 0)) {
                    Ok(Shift::Opens) => out.push(self.indent.clone(), start..start),
                    Ok(Shift::Closes(count)) => self.close(count, between, &mut out),
                    Err(message) => {
                        out.error = Some(Error::new(Cause::Lexical(message), span));
                        return out;
                    }
                }
            }
            brackets += usize::from((self.opens)(&token));
            brackets = brackets.saturating_sub((self.closes)(&token).into());
            previous = Some(span.clone());
            out.push(token, span);
        }
        if let Some(last) = previous.filter(|_| out.error.is_none() && brackets == 0) {
            let end = text_end(source, &last);
            out.push(self.newline.clone(), end..end);
            self.close(blocks.0.len(), source.len()..end, &mut out);
        }
        out
    }

    fn close(&self, blocks: usize, span: Range<usize>, out: &mut Items<T>) {
        (0..blocks).for_each(|_| out.push(self.dedent.clone(), span.clone()));
    }
}

fn is_break(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

fn is_blank(byte: &u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\x0C')
}

/// The end of a token without the whitespace that a grammar's `token()` takes along.
fn text_end(source: &[u8], span: &Range<usize>) -> usize {
    let text = source.get(span.clone()).unwrap_or_default();
    span.start.min(source.len()) + text.trim_ascii_end().len()
}

/// The start of the line that `to` is on, if that is after `from`. Lines that hold only a backslash
/// are part of it.
fn line_start(source: &[u8], from: usize, to: usize) -> Option<usize> {
    let gap = source.get(from..to)?;
    let after_break = |text: &[u8]| Some(from + text.iter().rposition(is_break)? + 1);
    match without_joins(gap) {
        rest if rest.last().is_some_and(is_break) => after_break(rest),
        _ => after_break(gap),
    }
}

/// Whether only blanks and escaped line breaks lie between two tokens.
fn is_joined(source: &[u8], from: usize, to: usize) -> bool {
    source.get(from..to).is_some_and(|gap| gap.contains(&b'\\') && without_joins(gap).is_empty())
}

/// `gap` without the blanks and escaped line breaks at its end.
fn without_joins(mut gap: &[u8]) -> &[u8] {
    loop {
        gap = match gap {
            [rest @ .., b'\\', b'\r', b'\n'] | [rest @ .., b'\\', b'\n' | b'\r'] => rest,
            [rest @ .., last] if is_blank(last) => rest,
            _ => return gap,
        };
    }
}

/// How far a line is indented. Two lines must compare alike by both measures.
#[derive(Clone, Copy, Default)]
struct Indent {
    /// With a tab stop every eight columns.
    columns: usize,
    characters: usize,
}

impl Indent {
    fn of(line: &[u8], is_first: bool) -> Self {
        let line = line.strip_prefix("\u{FEFF}".as_bytes()).filter(|_| is_first).unwrap_or(line);
        let blanks = line.iter().take_while(|byte| is_blank(byte));
        blanks.fold(Indent::default(), |Indent { columns, characters }, byte| match byte {
            b' ' => Indent { columns: columns + 1, characters: characters + 1 },
            b'\t' => Indent { columns: columns / 8 * 8 + 8, characters: characters + 1 },
            _ => Indent::default(),
        })
    }
}

enum Shift {
    Opens,
    Closes(usize),
}

/// The levels of the open blocks, outermost first.
#[derive(Default)]
struct Blocks(Vec<Indent>);

impl Blocks {
    fn enter(&mut self, line: Indent) -> Result<Shift, String> {
        let kept = self.0.partition_point(|block| block.columns <= line.columns);
        let outer = self.0[..kept].last().copied().unwrap_or_default();
        let order = line.columns.cmp(&outer.columns);
        if let (Some(inner), Ordering::Greater) = (self.0.get(kept), order) {
            let (line, outer, inner) = (line.columns, outer.columns, inner.columns);
            return Err(format!(
                "bad dedent: the indentation is {line}, between the open levels {outer} and {inner}"
            ));
        } else if line.characters.cmp(&outer.characters) != order {
            return Err("inconsistent use of tabs and spaces in indentation".into());
        } else if order == Ordering::Greater {
            self.0.push(line);
            return Ok(Shift::Opens);
        }
        Ok(Shift::Closes(self.0.drain(kept..).len()))
    }
}

/// The items of a stage on text, with the added tokens.
pub(super) struct Indented<'g, I: Input + ?Sized, T> {
    pub(super) stage: Box<dyn Stage<I, T> + 'g>,
    pub(super) indentation: Indentation<T>,
}

impl<I: Input + ?Sized, T: Clone + Send + Sync> Stage<I, T> for Indented<'_, I, T> {
    fn items(&self, view: View<'_, I>) -> Items<T> {
        // After a stage that gives bytes, spans are offsets of an earlier input, whose lines are not
        // at hand.
        if view.spans.is_some() {
            let message = "`indented` must be applied to a pipeline that reads the source".into();
            let error = Error::new(Cause::Lexical(message), view.span(0..0));
            return std::iter::once(Err(error)).collect();
        }
        self.indentation.lay_out(view.content.as_bytes(), self.stage.items(view))
    }
}
