//! Catches the slips that a reader blind to lines would take for a grammar.

use super::syntax::{Definition, Element, Form};
use crate::abnf::error::{Error, ErrorKind};

/// Each rule must start a line. A line that starts with a name, and stands where rules do, is a
/// rule that lacks its `=` rather than more of the rule above.
pub(super) fn check(definitions: &[Definition], text: &str) -> Result<(), Error> {
    let fault = |message, span| Error::in_text(ErrorKind::Syntax, message, span, text);
    let indent_of = |Definition { name, .. }: &Definition| {
        indent(text, name.start).ok_or_else(|| fault("a rule must start a line", name.clone()))
    };
    let indents = definitions.iter().map(indent_of).collect::<Result<Vec<_>, _>>()?;
    let margin = indents.iter().min().copied().unwrap_or(0);
    for (definition, own) in definitions.iter().zip(indents) {
        let is_stray = |part: &&Element| {
            matches!(part.form, Form::Name)
                && indent(text, part.span.start).is_some_and(|it| it == own || it <= margin)
        };
        if let Some(stray) = later_parts(definition, text).find(is_stray) {
            let message = "expected `=` after this name; indent it if it continues the rule above";
            return Err(fault(message, stray.span.clone()));
        }
    }
    Ok(())
}

/// The parts of the outermost concatenations before which the rule could have ended.
fn later_parts<'d>(definition: &'d Definition, text: &str) -> impl Iterator<Item = &'d Element> {
    let is_bare = |element: &Element| !text[..element.span.start].trim_end().ends_with('(');
    let alternatives = match &definition.body.form {
        Form::Alternation(alternatives) if is_bare(&definition.body) => alternatives,
        _ => std::slice::from_ref(&definition.body),
    };
    alternatives.iter().flat_map(move |alternative| match &alternative.form {
        Form::Concatenation(parts) if is_bare(alternative) => &parts[1..],
        _ => &[],
    })
}

/// The width of the blanks before `offset`, if nothing else is before it in its line.
fn indent(text: &str, offset: usize) -> Option<usize> {
    let before = text[..offset].trim_end_matches([' ', '\t', '\x0C', '\u{A0}', '\u{FEFF}']);
    let widen = |width: usize, blank| match blank {
        '\t' => (width + 1).next_multiple_of(8),
        ' ' | '\u{A0}' => width + 1,
        _ => width,
    };
    (before.is_empty() || before.ends_with(['\n', '\r']))
        .then(|| text[before.len()..offset].chars().fold(0, widen))
}
