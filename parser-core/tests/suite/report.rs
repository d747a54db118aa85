//! Errors as snippets.

use parser_core::prelude::*;
use parser_core::{Error, Report};
use quickcheck::{Gen, QuickCheck};

/// The error at the first `!`, or else at the end.
fn error_in(text: &str) -> Error {
    let grammar = regex_or_empty::<&str>("[^!]*").label("").then(literal("?"));
    HeapParser::new(grammar).unwrap().parse(text).unwrap_err()
}

/// The line that is shown and the one under it, without the gutter.
fn snippet(report: &Report) -> [String; 2] {
    let text = report.to_string();
    let lines: Vec<&str> = text.lines().collect();
    assert_eq!(lines.len(), 5, "{text}");
    [lines[3], lines[4]].map(|line| line.split_once('|').unwrap().1.chars().skip(1).collect())
}

#[track_caller]
fn check(text: &str, line: &str, caret: &str) {
    assert_eq!(snippet(&error_in(text).report(text)), [line, caret]);
}

#[test]
fn the_caret_is_under_the_error() {
    check("ab!c", "ab!c", "  ^");
    check("\ta\t!", "    a    !", "         ^");
    check("日本語!", "日本語!", "      ^");
    check("e\u{301}🦀!", "e\u{301}🦀!", "   ^");
    check("one\r\ntwo!\r\nthree\r\n", "two!", "   ^");
    check("ab", "ab", "  ^");
    check("ab\r\n", "", "^");
    check("", "", "^");
}

#[test]
fn a_line_end_is_marked_after_the_line() {
    for span in [2..3, 3..4, 2..6] {
        assert_eq!(snippet(&Report::new("ab\r\ncd", span, "no")), ["ab", "  ^"]);
    }
    assert_eq!(snippet(&Report::new("abc\nd", 1..5, "no")), ["abc", " ^^"]);
}

#[test]
fn the_place_counts_from_the_first_line() {
    let report = error_in("a\n\té!").report("a\n\té!").first_line(99);
    let rest = "\n    |\n100 |     é!\n    |      ^";
    let title = "error: expected `?`, found `!`\n   -->";
    assert_eq!(report.to_string(), format!("{title} line 100, column 3{rest}"));
    assert_eq!(report.file("in.txt").to_string(), format!("{title} in.txt:100:3{rest}"));
}

#[test]
fn a_long_line_is_cut_and_keeps_its_column() {
    let text = format!("{0}!{0}", "é".repeat(100_000));
    let report = error_in(&text).report(&text);
    assert!(report.to_string().contains("line 1, column 100001"));
    let line = format!("...{}!{}...", "é".repeat(60), "é".repeat(39));
    assert_eq!(snippet(&report), [line, format!("{}^", " ".repeat(63))]);
    let whole = Report::new(&text, 0..text.len(), "no");
    assert_eq!(snippet(&whole), ["é".repeat(100) + "...", "^".repeat(100)]);
}

#[test]
fn the_caret_is_right_after_any_indent() {
    for indent in 0..130 {
        let text = " ".repeat(indent) + "a!b";
        let [line, caret] = snippet(&error_in(&text).report(&text));
        assert_eq!(line.find('!'), caret.find('^'), "{indent}");
    }
}

#[test]
fn control_characters_stay_text() {
    check("\x1b[2J\r\u{202e}!", r"\u{1b}[2J\r\u{202e}!", "                   ^");
    let report = Report::new(b"a\xffb", 1..2, "\x1b[1m\n").file("\x07\u{9b}");
    assert_eq!(snippet(&report), [r"a\xffb", " ^^^^"]);
    assert!(report.to_string().starts_with("error: \\u{1b}[1m\\n\n --> \\u{7}\\u{9b}:1:2"));
}

#[test]
fn bytes_show_as_text_or_in_hexadecimal() {
    let parser = HeapParser::new(take::<[u8]>(2).then(byte_literal(b"?"))).unwrap();
    let report = |bytes: &[u8]| parser.parse(bytes).unwrap_err().report(bytes);
    assert_eq!(snippet(&report(b"ab!c")), ["ab!c", "  ^"]);
    assert_eq!(snippet(&report(b"\0\n!\xff")), ["00 0a 21 ff", "      ^^"]);
    assert_eq!(snippet(&report(b"\0\n"))[1], "      ^");
    assert_eq!(snippet(&report(&[0; 999]))[0], "00 ".repeat(14) + "...");
    assert!(report(b"ab!").file("in.bin").to_string().contains("--> in.bin, offset 2\n"));
}

#[test]
fn without_its_text_an_error_has_no_snippet() {
    let report = error_in("abc!").report("").to_string();
    assert_eq!(report.lines().last().unwrap().trim(), "--> line 1, column 4");
    let error = HeapParser::new(just::<&[i32]>(1)).unwrap().parse(&[1, 2]).unwrap_err();
    assert_eq!(error.report("1 2").to_string().lines().last().unwrap().trim(), "--> token 2");
}

#[test]
fn any_text_and_span_give_a_short_printable_report() {
    fn property(text: String, bytes: Vec<u8>, start: u8, end: usize, first: usize) -> bool {
        let error = error_in(&text.replace('?', ""));
        let own = |input: &[u8]| Report::new(input, start.into()..end, "no");
        [error.report(&text), error.report(&bytes), own(&bytes), own(text.as_bytes())]
            .map(|report| report.first_line(first).to_string())
            .iter()
            .all(|shown| {
                shown.len() < 3000 && !shown.contains(|c: char| c.is_control() && c != '\n')
            })
    }
    let mut check = QuickCheck::new().rng(Gen::from_size_and_seed(300, 3)).tests(300);
    check.quickcheck(property as fn(_, _, _, _, _) -> bool);
}
