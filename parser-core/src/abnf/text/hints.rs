//! What to write in place of other notations' habits.

/// For a syntax error at `offset`.
pub(super) fn for_syntax(text: &str, offset: usize) -> Option<String> {
    let (before, rest) = text.split_at(offset);
    let word = before.rsplit(|it: char| !it.is_ascii_alphanumeric() && it != '-').next()?;
    let starts_line = before.rsplit(['\n', '\r']).next()?.trim().is_empty();
    let hint = match rest.chars().next()? {
        '|' => "write `/` between alternatives",
        '“' | '”' | '„' | '‘' | '’' => {
            "write straight quotes, as in `\"a\"`, for curly ones"
        }
        '\'' => "write double quotes, as in `\"a\"`",
        ':' if rest.starts_with("::=") || rest.starts_with(":=") => "write `name = …`",
        '=' if before.trim_end().ends_with('>') => "write a rule's name without `<` and `>`",
        '<' if starts_line => "write a rule's name without `<` and `>`",
        '.' => return for_hexadecimal(word),
        _ => return None,
    };
    Some(hint.to_owned())
}

/// For `0x30` or `0x30-0x39`, which ABNF reads as no copies of a rule.
pub(in crate::abnf) fn for_hexadecimal(text: &str) -> Option<String> {
    fn digits(text: &str) -> Option<&str> {
        text.strip_prefix("0x").or(text.strip_prefix("0X"))
    }
    let values: Vec<&str> = digits(text)?.split('-').map(|it| digits(it).unwrap_or(it)).collect();
    let is_value = |it: &&str| !it.is_empty() && it.bytes().all(|byte| byte.is_ascii_hexdigit());
    (values.len() <= 2 && values.iter().all(is_value))
        .then(|| format!("write `%x{}` for `{text}`", values.join("-")))
}
