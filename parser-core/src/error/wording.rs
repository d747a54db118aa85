//! The sentences of a syntax error.

use super::expected::{Expected, Visible};
use super::spot::Told;

/// From what is in the error's equality alone. `end` names what was found if nothing was.
pub(super) fn plain(expected: &[Expected], found: Option<&str>, end: &str) -> String {
    sentence(expected.iter().map(Expected::to_string).collect(), &name_of(found, end))
}

/// From all that is known.
pub(super) fn headline(
    expected: &[Expected],
    found: Option<&str>,
    end: &str,
    told: &Told,
) -> String {
    let found = told.found.as_deref().or(found.filter(|_| told.token_name.is_none()));
    if let Some(token) = &told.token_name {
        let is_line_end = matches!(found, Some("\n" | "\r\n"));
        let found = if is_line_end { "end of line".into() } else { name_of(found, end) };
        return format!("unexpected {found} in {token}");
    }
    let words = |expected: &Expected| match &told.paraphrase {
        Some((vague, words)) if vague == expected => words.clone(),
        _ => vec![expected.to_string()],
    };
    let names: Vec<String> = expected.iter().flat_map(words).collect();
    let kind = match told.is_keyword {
        true if names.is_empty() => "keyword ",
        true => "the keyword ",
        false => "",
    };
    sentence(names, &format!("{kind}{}", name_of(found, end)))
}

fn name_of(found: Option<&str>, end: &str) -> String {
    match found {
        None => end.into(),
        Some("\u{FEFF}") => "byte-order mark".into(),
        Some("\r") => "carriage return (`\\r`)".into(),
        Some(text) => format!("`{}`", Visible(text)),
    }
}

fn sentence(mut names: Vec<String>, found: &str) -> String {
    /// More names than this help nobody; `expected` has them all.
    const NAMED: usize = 16;
    if names.len() > NAMED {
        let more = format!("{} more", names.len() - NAMED);
        names.splice(NAMED.., [more]);
    }
    match names.split_last() {
        None => format!("unexpected {found}"),
        Some((only, [])) => format!("expected {only}, found {found}"),
        Some((last, rest)) => format!("expected {} or {last}, found {found}", rest.join(", ")),
    }
}
