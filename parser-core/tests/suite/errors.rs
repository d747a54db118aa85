//! What a failure says, and what may come next.

use std::num::ParseIntError;

use parser_core::prelude::*;
use parser_core::{Error, ErrorKind, Expected, Pipeline, Progress};
use regex_nfa::Lexer;

use crate::{both, t};

/// The error of both parsers.
#[track_caller]
fn error<O: 'static, P: Progress>(grammar: impl Grammar<str, O, P> + 'static, text: &str) -> Error {
    let [heap, list] = both(grammar).map(|parser| parser.parse(text).err().expect("an error"));
    assert_eq!(heap, list);
    heap
}

fn number() -> impl Grammar<str, u8> {
    regex("[0-9]+").label("number").convert(|digits: String| digits.parse())
}

fn list() -> Boxed<'static, str, ()> {
    recursive(|list| {
        let item = number().token().to(()).or(list).label("item");
        item.sep_by(symbol(",")).delimited_by(symbol("["), symbol("]")).to(())
    })
}

#[test]
fn an_error_names_all_that_could_come_next() {
    assert_eq!(error(list(), "[1 2]").message(), "expected `,` or `]`, found `2`");
    assert_eq!(error(list(), "[1]]").expected(), [Expected::End]);
    assert_eq!(error(list(), "[[1]").message(), "expected `,` or `]`, found end of input");
    assert_eq!(error(regex("[a-z]+"), "?").message(), "expected /[a-z]+/, found `?`");
    assert_eq!(error(fail::<str, ()>(), "?").message(), "unexpected `?`");
}

#[test]
fn a_label_stands_for_its_tokens_only_at_its_start() {
    assert_eq!(error(list(), "[1,]").message(), "expected item, found `]`");
    assert_eq!(error(list(), "[?").message(), "expected `]` or item, found `?`");
    assert_eq!(error((t("a"), t("b")).label("pair"), "a?").message(), "expected `b`, found `?`");
}

#[test]
fn a_label_also_stands_for_the_tokens_of_a_question_or_a_filter() {
    let after =
        |grammar: Boxed<'static, str, ()>| error((t("a"), grammar.label("it")), "a?").message();
    assert_eq!(after(t("b").first().boxed()), "expected it, found `?`");
    assert_eq!(after(t("?!").committed_or(t("?.")).boxed()), "expected it, found `?`");
    assert_eq!(after(empty().filter(|()| true).skip(t("b")).boxed()), "expected it, found `?`");
    assert_eq!(after(empty().bind(|()| t("b")).boxed()), "expected it, found `?`");
}

#[test]
fn an_error_sees_what_follows_a_fallback_that_two_attempts_need() {
    let word = t("ab").committed_or(t("a").skip(t("c").optional())).boxed();
    let followed_by = |mark| word.clone().skip(t(mark));
    let grammar = followed_by("1").committed_or(followed_by("2").committed_or(t("a3")));
    assert_eq!(error(grammar, "a?").message(), "expected `1`, `2` or `c`, found `?`");
}

#[test]
fn the_expected_set_is_sorted_and_has_no_duplicates() {
    let grammar = choice(["b", "a", "b", "a"].map(t)).or(t("a").skip(t("c")));
    assert_eq!(error(grammar, "?").expected(), ["a", "b"].map(|s| Expected::Literal(s.into())));
}

#[test]
fn a_counted_repeat_expects_only_what_its_count_allows() {
    let grammar = (t("a").repeat(2..=3), t("."));
    assert_eq!(error(grammar.clone(), "a?").message(), "expected `a`, found `?`");
    assert_eq!(error(grammar.clone(), "aa?").message(), "expected `.` or `a`, found `?`");
    assert_eq!(error(grammar, "aaaa").message(), "expected `.`, found `a`");
}

#[test]
fn hidden_tokens_are_named_only_if_nothing_else_is() {
    let comment = (t("{"), t("}")).label("").many();
    assert_eq!(error((comment.clone(), t("x")), "{}?").message(), "expected `x`, found `?`");
    assert_eq!(error((comment, t("x")), "{?").message(), "expected `}`, found `?`");
}

#[test]
fn what_a_lookahead_reads_does_not_move_the_error() {
    assert_eq!(error(((t("a"), t("b"), t("c")).not(), t("a"), t("x")), "ab?").offset(), 1);
}

#[test]
fn a_lookahead_that_refuses_fails_where_it_starts() {
    let name = regex("if").not().ignore_then(regex("[a-z]+").label("name"));
    let error = error(name.or(literal("0")), "if");
    assert_eq!(error.offset(), 0);
    assert!(error.expected().contains(&Expected::Literal("0".into())));
}

#[test]
fn columns_count_characters_and_lines_end_at_line_feeds() {
    let error = error(regex("[^?]*!").or(regex("[^?]+")), "één\r\n\n\t漢字?");
    assert_eq!((error.line(), error.column(), error.span()), (3, 4, 15..16));
    assert_eq!(error.to_string(), "line 3, column 4: expected end of input, found `?`");
}

#[test]
fn what_was_found_covers_a_near_miss_in_whole_characters() {
    assert_eq!(error(t("true"), "trüe").found(), Some("trü"));
    assert_eq!(error(t("é"), "è").span(), 0..2);
}

#[test]
fn invisible_input_is_named_or_escaped() {
    assert_eq!(error(list(), "\u{FEFF}[]").message(), "expected `[`, found byte-order mark");
    assert_eq!(error(t("\n"), "\r\n").message(), r"expected `\n`, found carriage return (`\r`)");
    assert_eq!(error(list(), "\x1B[2J").message(), r"expected `[`, found `\u{1b}`");
}

#[test]
fn a_convert_error_is_the_result_even_where_its_value_is_dropped() {
    let error = error(list().or(any().many1().to(())), "[1, 256]");
    assert_eq!((error.kind(), error.span(), error.column()), (ErrorKind::Convert, 4..7, 5));
    assert!(error.inner().unwrap().is::<ParseIntError>());
}

#[test]
fn a_convert_on_a_branch_that_is_not_the_parse_does_not_count() {
    for parser in both(number().skip(t("!")).or(regex("[0-9]+").to(0))) {
        assert_eq!(parser.parse("999"), Ok(0));
    }
}

#[test]
fn a_convert_that_leaves_a_bind_without_a_value_is_the_error() {
    let error = error(number().bind(|length| take(length.into())), "999abc");
    assert_eq!((error.kind(), error.span()), (ErrorKind::Convert, 0..3));
}

#[test]
fn a_filter_rejects_its_whole_subject() {
    let name = regex("[a-z]+").filter(|word: &String| word != "let").label("name");
    let error = error((symbol("let"), name), "let let");
    assert_eq!((error.span(), error.message()), (4..7, "expected name, found `let`".to_owned()));
}

#[test]
fn an_error_after_a_filter_or_inside_a_bind_is_where_it_happens() {
    let even = number().filter(|n| n % 2 == 0);
    assert_eq!(error((even, t(";")), "12?").message(), "expected `;`, found `?`");
    let element = regex("[a-z]+").skip(t(">")).bind(|name: String| literal(&format!("</{name}")));
    assert_eq!(error(element, "b></i").message(), "expected `</b`, found `</i`");
}

#[test]
fn bytes_and_tokens_have_their_own_positions() {
    let bytes = HeapParser::new(byte_literal::<[u8]>(b"\x89P").then(just(0xFF))).unwrap();
    let error = bytes.parse(b"\x89P\0").unwrap_err();
    assert_eq!(error.to_string(), r"offset 2: expected `\xff`, found `\x00`");
    let error = HeapParser::new(just::<[u8]>(1)).unwrap().parse(&[2]).unwrap_err();
    assert_eq!(error.to_string(), r"offset 0: expected `\x01`, found `\x02`");
    let tokens = HeapParser::new(just::<[u32]>(7).many()).unwrap();
    let error = tokens.parse(&[7, 8]).unwrap_err();
    assert_eq!(error.to_string(), "token 2: expected `7` or end of input, found `8`");
}

#[test]
fn every_stage_of_a_pipeline_points_into_the_text() {
    let lexer = Lexer::builder().rule("[a-z]+", 'w').rule("=", '=').skip(r"\s+").build().unwrap();
    let kind = |wanted| satisfy::<[(char, String)]>(move |token| token.0 == wanted);
    let setting = HeapParser::new((kind('w'), kind('='), kind('w')).span()).unwrap();
    let pipeline = Pipeline::<str, _>::new(lexer).pipe(setting);
    assert_eq!(pipeline.parse(" a =\n bc "), Ok(1..8));
    for (text, span) in [("a =\n ?", 5..6), ("a\n bc ?", 3..5), ("a = ", 4..4)] {
        assert_eq!(pipeline.parse(text).unwrap_err().span(), span, "{text}");
    }
}

#[test]
fn completion_offers_what_follows_and_what_is_cut_short() {
    let column = regex("[A-Z]+").label("column").token();
    let query = (symbol("select"), column, symbol("from").or(symbol("for")).or(symbol(",")));
    for parser in both(query) {
        let after = |prefix| {
            let all = parser.expected_after(prefix).unwrap();
            Vec::from_iter(all.iter().map(|next| format!("{} {}", next.offset, next.expected)))
        };
        assert_eq!(after(""), ["0 `select`"]);
        assert_eq!(after("select "), ["7 column"]);
        assert_eq!(after("select A"), ["7 column", "8 `,`", "8 `for`", "8 `from`"]);
        assert_eq!(after("select A f"), ["9 `for`", "9 `from`"]);
        assert_eq!(after("select A from"), ["13 end of input"]);
        assert_eq!(parser.expected_after("select ?").unwrap_err().offset(), 7);
    }
}

#[test]
fn what_follows_a_failed_guard_is_not_expected() {
    let keyword = literal::<&str>("select").not_followed_by(regex(r"\w")).token();
    let parser = HeapParser::new(keyword.then(regex(r"\w+").label("column"))).unwrap();
    let message = |text| parser.parse(text).unwrap_err().to_string();
    assert_eq!(message("selecta"), "line 1, column 7: unexpected `a`");
    assert_eq!(message("select?"), "line 1, column 7: expected column, found `?`");
}
