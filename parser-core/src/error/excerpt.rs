//! The part of an input that a report shows: one short line that is safe to print.

use std::ops::Range;

/// The most characters of a line that are shown, and the most of those before the mark.
const CHARACTERS: usize = 100;
const CHARACTERS_BEFORE: usize = 60;
/// How many bytes are looked at on each side: enough for more characters than are shown.
const REACH: usize = 4 * (CHARACTERS + 2);
/// The most bytes that are shown in hexadecimal on each side of the mark.
const HEX_BYTES: usize = 12;
const CUT: &str = "...";

/// One line to print, and the bytes of it to underline.
#[derive(Clone)]
pub(super) struct Excerpt {
    pub(super) line: String,
    pub(super) mark: Range<usize>,
}

impl Excerpt {
    /// The line of text on which `span` starts, which must be within `input`.
    pub(super) fn of_text(input: &[u8], span: Range<usize>) -> Self {
        let (before, after) = line_around(input, span.start);
        let (marked, after) = after.split_at(span.len().min(after.len()));
        let [before, marked, after] = [before, marked, after].map(pieces);
        let spare = CHARACTERS.saturating_sub(marked.len() + after.len());
        let shown = before.len().min(CHARACTERS_BEFORE.max(spare));
        Excerpt::join([&before, &marked, &after], shown, CHARACTERS - shown, "")
    }

    /// Where the line shows `span` of `input`, if that lies before the mark, which starts at `mark`.
    pub(super) fn earlier(
        &self,
        input: &[u8],
        span: Range<usize>,
        mark: usize,
    ) -> Option<Range<usize>> {
        let between =
            input.get(span.start..mark).filter(|it| span.end <= mark && it.len() < REACH)?;
        let start = self.line[..self.mark.start].strip_suffix(&pieces(between).concat())?.len();
        Some(start..start + pieces(&input[span]).concat().len())
    }

    /// The bytes around `span` in hexadecimal.
    pub(super) fn of_binary(input: &[u8], span: Range<usize>) -> Self {
        let (before, after) = input.split_at(span.start);
        let before = &before[before.len().saturating_sub(HEX_BYTES + 1)..];
        let after = &after[..after.len().min(HEX_BYTES + 1)];
        let (marked, after) = after.split_at(span.len().min(after.len()));
        let [before, marked, after] = [before, marked, after]
            .map(|bytes| bytes.iter().map(|byte| format!("{byte:02x}")).collect::<Vec<_>>());
        Excerpt::join([&before, &marked, &after], before.len().min(HEX_BYTES), HEX_BYTES, " ")
    }

    /// Keeps `left` pieces before the start of the mark, and `right` from there on.
    fn join(pieces: [&[String]; 3], left: usize, right: usize, gap: &str) -> Self {
        let [before, marked, after] = pieces;
        let mut line = String::new();
        let cut = (left < before.len()).then_some(CUT);
        for piece in cut.into_iter().chain(before[before.len() - left..].iter().map(|s| &**s)) {
            line.extend([piece, gap]);
        }
        let start = line.len();
        let mark = start..start + marked[..marked.len().min(right)].join(gap).len();
        let mut rest: Vec<&str> = marked.iter().chain(after).map(|s| &**s).collect();
        if rest.len() > right {
            rest.splice(right.., [CUT]);
        }
        line += &rest.join(gap);
        Excerpt { line, mark }
    }
}

/// Whether the bytes near `offset` are better shown as text than as numbers.
pub(super) fn reads_as_text(input: &[u8], offset: usize) -> bool {
    let near = &input[offset.saturating_sub(REACH)..input.len().min(offset + REACH)];
    let text = String::from_utf8_lossy(near);
    // A character may be cut at either end of a longer input.
    let cut = |c| c == char::REPLACEMENT_CHARACTER && near.len() < input.len();
    let binary = |c: char| c == char::REPLACEMENT_CHARACTER || c.is_control() && !c.is_whitespace();
    !text.trim_matches(cut).contains(binary)
}

/// What is within reach on the line of `offset`, before it and from it on, without the line's end.
fn line_around(input: &[u8], offset: usize) -> (&[u8], &[u8]) {
    let is_newline = |&byte: &u8| byte == b'\n';
    let (from, to) = (offset.saturating_sub(REACH), input.len().min(offset + REACH));
    let start = input[from..offset].iter().rposition(is_newline).map_or(from, |at| from + at + 1);
    let line = match input[offset..to].iter().position(is_newline) {
        Some(at) => {
            input[start..offset + at].strip_suffix(b"\r").unwrap_or(&input[start..offset + at])
        }
        None => &input[start..to],
    };
    line.split_at(line.len().min(offset - start))
}

/// How each character is shown, and each byte that is not part of one.
fn pieces(bytes: &[u8]) -> Vec<String> {
    let mut pieces = Vec::new();
    for chunk in bytes.utf8_chunks() {
        pieces.extend(chunk.valid().chars().map(shown));
        pieces.extend(chunk.invalid().iter().map(|byte| format!("\\x{byte:02x}")));
    }
    pieces
}

/// The character, or an escape if a terminal would obey it or not show it.
pub(super) fn shown(character: char) -> String {
    match character {
        '\t' => "    ".into(),
        '\\' | '"' | '\'' => character.into(),
        // After another character, a combining mark is left as it is.
        _ => format!(" {character}").escape_debug().skip(1).collect(),
    }
}
