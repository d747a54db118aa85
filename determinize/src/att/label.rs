//! What may stand as a label.

pub(super) const EPSILON: &str = "<eps>";

/// Whether `label` reads back as itself, and as what it looks like.
#[inline]
pub(super) fn is_plain(label: &str) -> bool {
    !label.is_empty() && (label.bytes().all(|byte| byte.is_ascii_graphic()) || is_visible(label))
}

fn is_visible(label: &str) -> bool {
    // A no-break or ideographic space can be a symbol, but beside other text it is a slip.
    let is_alone = label.chars().count() == 1;
    let is_hidden = |c: char| c.is_whitespace() || matches!(c, '\u{200B}' | '\u{FEFF}');
    let is_bad = |c: char| c.is_control() || c == ' ' || (is_hidden(c) && !is_alone);
    !label.contains(is_bad)
}

/// The start of `field`, escaped for a message.
pub(super) fn quote(field: &str) -> String {
    match field.char_indices().nth(40) {
        Some((end, _)) => format!("{:?}...", &field[..end]),
        None => format!("{field:?}"),
    }
}
