//! Ordinary input, for grammars in the shapes that specifications use, needs little memory.

use parser_core::Limits;
use parser_core::prelude::*;

use crate::{loaded, mistake, t, within};

/// As in RFC 5322: obsolete forms overlap the present ones, comments nest, and lines are counted.
const MAIL: &str = r#"
message  = (fields / obs-fields) [CRLF body]
fields   = *received *field
obs-fields = *(received / field)
received = "Received:" *token ";" [cfws] 1*DIGIT [cfws] CRLF
token    = [cfws] 1*ALPHA *("." 1*ALPHA) [cfws]
field    = 1*ALPHA ":" (*([fws] VCHAR) *WSP / obs-text) CRLF
obs-text = *((*LF *CR *(VCHAR *LF *CR)) / fws)
fws      = [*WSP CRLF] 1*WSP
cfws     = 1*([fws] comment) [fws] / fws
comment  = "(" *([fws] (ALPHA / comment)) [fws] ")"
body     = (*(*998text CRLF) *998text) / obs-body
obs-body = *((*LF *CR *((%d0 / text) *LF *CR)) / CRLF)
text     = %d1-9 / %d11 / %d12 / %d14-127
"#;

#[test]
fn a_long_mail() {
    let parser = within(4 << 20, loaded(MAIL));
    let mail = format!("From: a\r\n\r\n{}", ("abcd".repeat(19) + "\r\n").repeat(200));
    let relayed = format!("Received: from a.example by b.example; 1\r\n{mail}");
    assert_eq!(parser.is_match(&relayed), Ok(true));
    assert_eq!(parser.parse(&relayed).unwrap().root().span(), 0..relayed.len());
    assert_eq!(mistake(parser.validate(&format!("{mail}é"))), mail.len());
    assert_eq!(mistake(parser.parse(&format!("{mail}é"))), mail.len());
}

/// As in RFC 8259, blanks may belong to the mark on either side of them.
const LISTS: &str = r#"
text  = ws value ws
value = 1*DIGIT / open [value *(comma value)] close
open  = ws "[" ws
close = ws "]" ws
comma = ws "," ws
ws    = *(SP / LF)
"#;

#[test]
fn indented_lists() {
    let indent = format!("\n{}", " ".repeat(24));
    let row = format!("{indent}[{indent}[{indent}12{indent}]{indent}]");
    let text = format!("[{}\n]", vec![row; 150].join(","));
    let parser = within(100 * text.len(), loaded(LISTS));
    assert_eq!(parser.is_match(&text), Ok(true));
    assert_eq!(parser.parse(&text).unwrap().find_all("DIGIT").count(), 300);
    assert_eq!(mistake(parser.parse(&text[..text.len() - 20])), text.len() - 20);
}

#[test]
fn a_verdict_on_a_list_of_lists() {
    let parser = within(32 << 20, loaded(r#"set = 1*DIGIT *("," set)"#));
    let text = ["12"; 2000].join(",");
    assert_eq!(parser.is_match(&text), Ok(true));
    assert_eq!(parser.validate(&text), Ok(()));
    assert_eq!(parser.parse(&text).unwrap().find_all("set").count(), 2000);
}

#[test]
fn a_verdict_on_terms_that_group_in_every_way() {
    let parser = within(1 << 20, loaded("e = t / e \" or \" e\nt = 1*DIGIT"));
    let text = ["12"; 200].join(" or ");
    assert_eq!(parser.is_match(&text), Ok(true));
    assert_eq!(mistake(parser.validate(&format!("{text} or"))), text.len());
}

#[test]
fn counted_fields_that_are_cut_short() {
    let field = any::<[u8]>().bind(|count| any().times(count.into())).to(());
    let parser = HeapParser::new(field.many()).unwrap();
    let bytes = b"\x02ab".repeat(10_000);
    let parser = parser.with_limits(Limits::default().memory(30 * bytes.len()));
    assert_eq!(mistake(parser.parse(&bytes[..bytes.len() - 1])), bytes.len() - 1);
}

#[test]
fn counted_arrays_in_one_long_item() {
    let value = recursive(|value: Rule<str, usize>| {
        let number = regex("[0-9]+").convert(|digits: String| digits.parse()).skip(t("\n"));
        let array =
            t("*").ignore_then(number.clone()).bind(move |count| value.clone().times(count));
        array.map(|values| values.iter().sum()).or(t(":").ignore_then(number))
    });
    let array = |count: usize, item: &str| format!("*{count}\n{}", item.repeat(count));
    let text = array(40, &array(100, &array(10, ":1\n")));
    let parser = within(30 * text.len(), value);
    assert_eq!(parser.parse(&text), Ok(40_000));
    assert_eq!(Vec::from_iter(parser.read(text.as_bytes())), [Ok(40_000)]);
}

/// Any `(a)` could also start a statement, as in Lua.
#[test]
fn a_mistake_after_a_chain_of_calls() {
    let expression = recursive(|e: Rule<str, ()>| {
        let group = e.delimited_by(t("("), t(")"));
        t("a").or(group.clone()).skip(group.many())
    });
    let text = format!("a{})", "(a)".repeat(400));
    assert_eq!(mistake(within(1 << 20, expression.many()).parse(&text)), text.len() - 1);
}
