//! The page breaks of an RFC's text. No line that is taken for one could be ABNF.

const MONTHS: [&str; 12] =
    ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

/// The text with blanks in place of its footers and headers, so that offsets stay.
pub(super) fn without_furniture(text: &str) -> String {
    let mut clean = String::with_capacity(text.len());
    for piece in text.split_inclusive(['\n', '\r', '\x0C']) {
        let line = piece.trim_end_matches(['\n', '\r', '\x0C']);
        let words: Vec<&str> = line.trim_start_matches('\u{FEFF}').split_whitespace().collect();
        if is_header(&words) || is_footer(&words) && !line.contains([';', '=', '"', '<']) {
            clean.extend(std::iter::repeat_n(' ', line.len()));
            clean.push_str(&piece[line.len()..]);
        } else {
            clean.push_str(piece);
        }
    }
    clean
}

/// `Crocker & Overell     Standards Track     [Page 13]`
fn is_footer(words: &[&str]) -> bool {
    matches!(words, [.., page, number]
        if page.ends_with("[Page") && number.strip_suffix(']').is_some_and(is_number))
}

/// `RFC 5234     ABNF     January 2008`
fn is_header(words: &[&str]) -> bool {
    let rest = match words {
        ["RFC", number, rest @ ..] if is_number(number.trim_end_matches(':')) => rest,
        // This is also a rule's name.
        ["Internet-Draft" | "INTERNET-DRAFT", rest @ ..] => match rest.first() {
            Some(next) if !next.starts_with('=') && !rest.iter().any(|it| it.contains(';')) => rest,
            _ => return false,
        },
        _ => return false,
    };
    let is_month = |word: &&str| MONTHS.iter().any(|month| word.starts_with(month));
    matches!(rest, [before @ .., year]
        if year.len() == 4 && is_number(year) && before.iter().rev().take(2).any(is_month))
}

fn is_number(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}
