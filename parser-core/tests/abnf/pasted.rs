//! Grammars as RFCs print them, and grammars joined to others.

use parser_core::abnf::{Abnf, ErrorKind};
use parser_core::{HeapParser, Parser};

use crate::{check, load, refusal};

const PAGE_BREAK: &str = "\n\n\nWriter, et al.        Standards Track        [Page 49]\n\x0C\n\
                          RFC 9999        A \"Title\"; Part 2        January 2005\n\n\n";

#[test]
fn a_page_may_break_after_any_line() {
    let lines = [
        "   s = a",
        "       b /",
        "       \"c\"",
        "   a = \"a\" 0<long",
        "     prose>",
        "   b = \"b\"",
    ];
    let squeezed = PAGE_BREAK.replace("\n\x0C\n", "\x0C").replace("        ", " ");
    let draft = PAGE_BREAK.replace("RFC 9999", "Internet-Draft").replace(';', "");
    for page_break in [PAGE_BREAK, &PAGE_BREAK.replace('\n', "\r\n"), &squeezed, &draft] {
        for at in 0..=lines.len() {
            let grammar = lines[..at].join("\n") + page_break + &lines[at..].join("\n");
            check(&grammar, &["ab", "c"], &["a", "abc"]);
        }
    }
    let error = refusal(&format!("s = \"a\"{PAGE_BREAK}  / t"));
    assert_eq!((error.line(), error.column()), (Some(9), Some(5)));
}

#[test]
fn what_only_looks_like_a_page_break_is_kept() {
    check("s = \"a\" ; see [Page 4]\n  \"b\" ; RFC 1 of May 1969", &["ab"], &["a", "b"]);
    check("s = Internet-Draft\nInternet-Draft = \"a\" ; May 2020", &["a"], &[""]);
}

#[test]
fn lists_are_those_of_a_recipient_with_one_parse_each() {
    let formula = load("s = [e] *( OWS \",\" OWS [e] )\ne = \"a\"\nOWS = *( SP / HTAB )");
    let bounds = [("#", 0..=9), ("1#", 1..=9), ("2#3", 2..=3), ("#1", 0..=1), ("#0", 0..=0)];
    for (prefix, counts) in bounds {
        let list = load(&format!("s = {prefix}e\ne = \"a\"\nOWS = \"not this one\""));
        let mut texts = vec![String::new()];
        while let Some(text) = texts.pop() {
            let is_list =
                formula.is_match(&text).unwrap() && counts.contains(&text.matches('a').count());
            assert_eq!(list.count(&text).unwrap(), u64::from(is_list), "{prefix} on {text:?}");
            assert_eq!(list.is_match(&text), Ok(is_list), "{prefix} on {text:?}");
            texts.extend("a, ".chars().filter(|_| text.len() < 7).map(|it| format!("{text}{it}")));
        }
    }
    let tree = load("s = 1#( e / \"b\" )\ne = \"a\"").parse("a,\t,b , a,").unwrap();
    assert_eq!(tree.to_string(), "s 0..10 (e 0..1, e 8..9)");
    let nested = format!("s = {}\"a\"{}", "#(".repeat(60), ")".repeat(60));
    assert_eq!(refusal(&nested).kind(), ErrorKind::Limit);
}

#[test]
fn other_notations_get_a_hint() {
    for (grammar, column, hint) in [
        ("s = \"a\" | \"b\"", 9, "write `/`"),
        ("s = “a”", 5, "straight quotes"),
        ("s = \"a”", 7, "straight quotes"),
        ("s = 'a'", 5, "double quotes"),
        ("s = 0x30", 5, "write `%x30`"),
        ("s = \"a\" 0x30-0x39", 9, "write `%x30-39`"),
        ("s = 0x0D.0A", 9, "write `%x0D`"),
        ("s = <t>\nt = \"a\"", 5, "write `t` without"),
        ("s = <DIGIT>", 5, "write `DIGIT` without"),
        ("<s> = \"a\"", 1, "without `<` and `>`"),
        ("s ::= \"a\"", 3, "write `name = "),
    ] {
        let error = refusal(grammar);
        assert!(error.column() == Some(column) && error.message().contains(hint), "{error}");
    }
    check("s = \"a\" 0x30\nx30 = \"b\"", &["a"], &["ab", "a0"]);
}

#[test]
fn a_line_that_lacks_its_equals_sign_is_an_error_after_any_rule() {
    let bodies = [
        r#"("x" / "w") "y""#,
        r#"("x" "w") / "y""#,
        r#"(("x"))"#,
        r#""(" ; ( or / or ="#,
        r#"["x"] *("y")"#,
        r#"1#("x")"#,
        "<a ( b>",
    ];
    for body in bodies {
        let error = refusal(&format!("s = {body}\nb \"z\""));
        assert!(error.to_string().starts_with("line 2, column 1: expected `=`"), "{body}: {error}");
    }
    check("s = (\"x\"\nb) /\nb\nb =\nDIGIT", &["x1", "1"], &["x"]);
}

fn abnf(text: &str) -> Abnf {
    Abnf::new(text).unwrap()
}

fn tree(abnf: &Abnf, text: &str) -> Option<String> {
    let parser = HeapParser::new(abnf.rule::<str>("s").unwrap()).unwrap();
    parser.parse(text).ok().map(|tree| tree.to_string())
}

#[test]
fn with_fills_each_gap_from_the_first_grammar_that_can() {
    let main = abnf(
        "s = h port path <q, see [X]> own\nh = <host, see [URI], Section 3>\n\
         port = <Defined in RFC 1>\nown = \"1\"\npath =/ \"+\"",
    );
    let first = abnf("host = own\nown = \"h\"\nport = <elsewhere>\npath = \"/\"");
    let second = abnf("host = \"x\"\nport = \":\"\nq = \"?\"");
    let joined = main.with(&first).with(&second);
    assert_eq!(
        tree(&joined, "h:+?1").unwrap(),
        "s 0..5 (h 0..1 (host 0..1 (own 0..1)), port 1..2, path 2..3, q 3..4, own 4..5)"
    );
    assert!(tree(&joined, "h:/?1").is_some() && tree(&joined, "x:/?1").is_none());

    let narrower = abnf("s = <host without dots>").with(&first);
    assert_eq!(narrower.rule::<str>("s").err().unwrap().kind(), ErrorKind::Prose);
}

#[test]
fn an_extension_shares_the_names_of_its_grammar() {
    let base = abnf("s = command\ncommand = \"a\" / later\ntag = \"t\"\nlater = <to come>");
    let extension = abnf("    command =/ idle\n    idle = \"i\" tag\n    later = \"l\"");
    let both = base.clone().extend(&extension).unwrap();
    assert_eq!(tree(&both, "it").unwrap(), "s 0..2 (command 0..2 (idle 0..2 (tag 1..2)))");
    assert!(tree(&both, "a").is_some() && tree(&both, "l").is_some());
    assert_eq!(base.names().count(), 4);

    let clash = base.extend(&abnf("\ntag = \"u\"")).unwrap_err();
    assert_eq!((clash.kind(), clash.line()), (ErrorKind::RedefinedRule, Some(2)));
    let gap = both.extend(&abnf("s =/ gap")).unwrap().rule::<str>("s").err().unwrap();
    assert_eq!((gap.text(), gap.span()), (Some("s =/ gap"), Some(5..8)));
}
