//! Inputs on one line.

use std::fmt::Write;

/// Text, or bytes as the code points of the same values, as a JSON string. All that a terminal
/// would obey or not show is escaped.
///
/// ```
/// use parser_core::tools::json_string;
///
/// assert_eq!(json_string("é\n\u{2028}".chars()), r#""é\n\u2028""#);
/// assert_eq!(json_string(*b"a\x80"), r#""a\u0080""#);
/// ```
pub fn json_string(items: impl IntoIterator<Item: Into<char>>) -> String {
    let mut json = String::from('"');
    for item in items.into_iter().map(Into::into) {
        match item {
            '"' | '\\' | '\n' | '\r' | '\t' => json.extend(item.escape_debug()),
            _ if item == '\'' || item.escape_debug().len() == 1 => json.push(item),
            _ => item.encode_utf16(&mut [0; 2]).iter().for_each(|unit| {
                _ = write!(json, "\\u{unit:04x}");
            }),
        }
    }
    json + "\""
}
