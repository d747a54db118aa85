//! Each form of RFC 5234 and RFC 7405, and the ways in which grammars are pasted.

use parser_core::abnf::Abnf;
use parser_core::{HeapParser, Parser};

use crate::{check, load};

#[test]
fn repeats() {
    check(r#"s = 2*3"a""#, &["aa", "aaa"], &["a", "aaaa"]);
    check(r#"s = *2"a""#, &["", "aa"], &["aaa"]);
    check(r#"s = 2*"a""#, &["aa", "aaaaa"], &["a"]);
    check(r#"s = 02"a" 1"b" 0"c" *0"d" ["e"]"#, &["aab", "aabe"], &["ab", "aabc", "aabd", "aabee"]);
}

#[test]
fn numbers() {
    check("s = %x61.62 %D99 %b1100100-1100101 %X6a", &["abcdj", "abcej"], &["Abcdj", "abcfj"]);
}

#[test]
fn strings_and_names_ignore_case_unless_told() {
    check(
        "S = %s\"aB\" %I\"c\" Tail\ntAIL = \"d;[\"",
        &["aBcd;[", "aBCD;["],
        &["abcd;[", "aBcd;{"],
    );
}

#[test]
fn text_is_matched_by_code_point_and_bytes_by_value() {
    check("s = %xE9 / %x3B1-3C9 %x1F600", &["é", "β😀"], &["É", "β", "Ã©"]);
    check(
        "s = %xD800 / %x110000 / %xD900-E000 / %x10FFFF-FFFFFFFF",
        &["\u{E000}", "\u{10FFFF}"],
        &["", "\u{D7FF}"],
    );
    let abnf = Abnf::new("s = %xE9 / %xF0-1FF OCTET / %x100 / %x200-300").unwrap();
    let bytes = HeapParser::new(abnf.rule::<[u8]>("s").unwrap()).unwrap();
    let cases: [(&[u8], bool); 5] = [
        (b"\xE9", true),
        (b"\xFF\x80", true),
        ("é".as_bytes(), false),
        (b"\0", false),
        (b"\xFF", false),
    ];
    for (input, verdict) in cases {
        assert_eq!((bytes.is_match(input), bytes.parse(input).is_ok()), (Ok(verdict), verdict));
    }
}

#[test]
fn the_core_rules_agree_with_the_standard_library() {
    type Test = fn(&u8) -> bool;
    let rules: [(&str, Test); 14] = [
        ("ALPHA", u8::is_ascii_alphabetic),
        ("BIT", |byte| b"01".contains(byte)),
        ("CHAR", |&byte| byte.is_ascii() && byte != 0),
        ("CR", |&byte| byte == b'\r'),
        ("CTL", u8::is_ascii_control),
        ("DIGIT", u8::is_ascii_digit),
        ("DQUOTE", |&byte| byte == b'"'),
        ("HEXDIG", u8::is_ascii_hexdigit),
        ("HTAB", |&byte| byte == b'\t'),
        ("LF", |&byte| byte == b'\n'),
        ("OCTET", |_| true),
        ("SP", |&byte| byte == b' '),
        ("VCHAR", u8::is_ascii_graphic),
        ("WSP", |byte| b" \t".contains(byte)),
    ];
    for (name, test) in rules {
        let parser = HeapParser::new(Abnf::new("").unwrap().rule::<[u8]>(name).unwrap()).unwrap();
        assert!((0..=255).all(|byte| parser.is_match(&[byte]) == Ok(test(&byte))), "{name}");
    }
    check("s = LWSP CRLF", &["\r\n", " \r\n\t\r\n"], &["\n", "\r\n\r\n"]);
}

#[test]
fn a_grammar_s_own_core_rule_changes_no_other() {
    check("s = digit HEXDIG\nDIGIT = \"x\"", &["x1", "xf"], &["11", "xx"]);
    check("s = DIGIT HEXDIG\nDIGIT =/ \"x\"", &["x1", "11"], &["1x"]);
}

#[test]
fn increments_follow_the_definition_wherever_they_stand() {
    let parser = load("s =/ b\ns = a\nS =/ c\na = \"x\"\nb = \"x\"\nc = \"x\"");
    let all = parser.parse_all("x").unwrap().map(|tree| tree.unwrap().to_string());
    assert_eq!(all.collect::<Vec<_>>(), ["s 0..1 (a 0..1)", "s 0..1 (b 0..1)", "s 0..1 (c 0..1)"]);
}

#[test]
fn what_the_chosen_rule_does_not_need_may_be_prose_or_undefined() {
    check("s = \"a\" 0<any> 0other\nt = <long\n   prose> missing", &["a"], &[""]);
}

#[test]
fn grammars_may_be_pasted_in_any_way() {
    let clean =
        "s = a\n  b ; x = y\n  / \"c\"\n\n; only a comment, né\na = \"a\"\nb = (\n \"b\" )\n";
    let indented: String = clean.lines().map(|line| format!("    {line}\n")).collect();
    let pasted = [
        clean.to_owned(),
        clean.replace('\n', "\r\n"),
        clean.replace('\n', "\r"),
        clean.replace('\n', " \n\n"),
        clean.replace(' ', "\t"),
        clean.replace(' ', "\u{A0}"),
        clean.replace("\na =", "\n     a\n ="),
        clean.replace("  /", "/").replace(" = ", "="),
        format!("\u{FEFF}{clean}"),
        format!("{clean}; the end"),
        clean.trim_end().to_owned(),
        indented.trim_start().to_owned(),
        indented,
    ];
    for grammar in pasted {
        check(&grammar, &["ab", "c"], &["a", "abc"]);
    }
}
