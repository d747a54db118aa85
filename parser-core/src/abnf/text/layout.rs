//! Catches the slips that a reader blind to lines would take for a grammar.

use super::syntax::{Clause, Element, Form};
use crate::abnf::error::{Error, ErrorKind};
use crate::sort::sort_by_key;

/// Each rule must start a line. A line that starts with a name, and stands where rules do, is a
/// rule that lacks its `=` rather than more of the rule above.
pub(super) fn check(definitions: &[Clause], text: &str) -> Result<(), Error> {
    let fault = |message, span| Error::in_text(ErrorKind::Syntax, message, span, text);
    let indent_of = |Clause { name, .. }: &Clause| {
        indent(text, name.start).ok_or_else(|| fault("a rule must start a line", name.clone()))
    };
    let indents = definitions.iter().map(indent_of).collect::<Result<Vec<_>, _>>()?;
    let margin = indents.iter().min().copied().unwrap_or(0);
    for (definition, own) in definitions.iter().zip(indents) {
        let is_stray = |name: &&Element| {
            indent(text, name.span.start).is_some_and(|it| it == own || it <= margin)
        };
        if let Some(stray) = later_names(definition, text).find(is_stray) {
            let message = "expected `=` after this name; indent it if it continues the rule above";
            return Err(fault(message, stray.span.clone()));
        }
    }
    Ok(())
}

/// The names before which the rule could have ended: those outside all brackets that follow an
/// element. A group leaves no element, so brackets are counted in the text between the leaves.
fn later_names<'d>(definition: &'d Clause, text: &str) -> impl Iterator<Item = &'d Element> {
    let is_leaf = |element: &&Element| {
        use Form::{Name, Prose, Quoted, Range, Values};
        matches!(element.form, Name | Prose | Quoted { .. } | Values(_) | Range(..))
    };
    let mut leaves: Vec<&Element> = definition.body.descendants().filter(is_leaf).collect();
    sort_by_key(&mut leaves, |leaf| leaf.span.start);
    leaves.dedup_by_key(|leaf| leaf.span.start);
    let (mut end, mut depth) = (definition.name.end, 0);
    leaves.into_iter().filter(move |leaf| {
        let lines = text[end..leaf.span.start].split(['\n', '\r']);
        let mut is_due = false;
        for mark in lines.flat_map(|line| line.chars().take_while(|&it| it != ';')) {
            depth += i32::from("([".contains(mark)) - i32::from(")]".contains(mark));
            is_due |= "=/".contains(mark);
        }
        end = leaf.span.end;
        matches!(leaf.form, Form::Name) && depth == 0 && !is_due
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
