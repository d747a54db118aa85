//! Words for a `satisfy` that has no label, from the bytes that it was seen to take.

use super::BareError;
use crate::engine::layers::Layers;
use crate::error::Expected;
use crate::graph::{State, Tape, Terminal};
use crate::input::Unit;

type NamedBytes = (&'static str, fn(&u8) -> bool);

/// Larger ones first.
const CLASSES: [NamedBytes; 6] = [
    ("a letter", u8::is_ascii_alphabetic),
    ("a lower-case letter", u8::is_ascii_lowercase),
    ("an upper-case letter", u8::is_ascii_uppercase),
    ("a hexadecimal digit", u8::is_ascii_hexdigit),
    ("a digit", u8::is_ascii_digit),
    ("whitespace", u8::is_ascii_whitespace),
];

/// More parts than this are no help.
const MOST_PARTS: usize = 8;

pub(super) fn paraphrase(
    scene: &BareError<'_>,
    graph: Layers<'_>,
    tape: &Tape<'_>,
) -> Option<(Expected, Vec<String>)> {
    let item = tape.unit.item_name();
    let vague = Expected::Label(format!("a different {item}"));
    scene.expected.contains(&vague).then_some(())?;
    let mut sets = Vec::new();
    for lead in scene.leads.iter().filter(|lead| lead.is_named) {
        if let State::Token {
            terminal: Terminal::Item { starts, expected, .. }, label: None, ..
        } = &graph.node(lead.place.state).state
            && **expected == vague
        {
            sets.push(starts.as_ref()?);
        }
    }
    // Only the predicate knows the characters past ASCII.
    let last = if tape.unit == Unit::Text { 0x7F } else { u8::MAX };
    let (taken, refused): (Vec<u8>, Vec<u8>) =
        (0..=last).partition(|&byte| sets.iter().any(|set| set.contains(byte.into())));
    let is_past = tape.bytes.get(scene.span.start).is_some_and(|&byte| byte > last);
    let any = if is_past { "any ASCII character".into() } else { format!("any {item}") };
    let words = match (parts(&taken), parts(&refused)) {
        _ if sets.is_empty() || taken.is_empty() && is_past => return None,
        _ if taken.is_empty() => vec![format!("a {item} that is not ASCII")],
        _ if refused.is_empty() => vec![any],
        (_, but) if refused.len() < taken.len() && but.len() <= MOST_PARTS => {
            vec![format!("{any} but {}", but.join(" or "))]
        }
        (parts, _) => Some(parts).filter(|parts| parts.len() <= MOST_PARTS)?,
    };
    Some((vague, words))
}

/// Classes, ranges and single bytes that together are `set`, which is sorted.
fn parts(set: &[u8]) -> Vec<String> {
    let (mut left, mut parts) = (set.to_vec(), Vec::new());
    for (name, holds) in CLASSES {
        if (0..=u8::MAX).filter(holds).all(|byte| left.contains(&byte)) {
            // Unicode counts the vertical tab as whitespace.
            left.retain(|byte| !holds(byte) && (name, *byte) != ("whitespace", 0x0B));
            parts.push(name.to_owned());
        }
    }
    let shown = |&byte: &u8| match byte.is_ascii_graphic() {
        true => Expected::Literal(char::from(byte).into()).to_string(),
        false => Expected::Bytes(vec![byte]).to_string(),
    };
    for run in left.chunk_by(|a, b| a + 1 == *b) {
        match run {
            [first, _, .., last] => parts.push(format!("{} to {}", shown(first), shown(last))),
            _ => parts.extend(run.iter().map(shown)),
        }
    }
    parts
}
