//! Which edits the search picks, and what it may spend on them.

use parser_core::prelude::*;
use parser_core::{Lexed, Lexicon, Limits, Recovered, token_fn, up_to};

fn advice<O>(recovered: &Recovered<'_, O>) -> Vec<String> {
    let advice =
        |error: &parser_core::Error| error.repair().map_or(error.message(), |it| it.to_string());
    recovered.errors.iter().map(advice).collect()
}

type Part = Boxed<'static, str, ()>;

/// `f(a, b);` again and again. Comments and strings are made of several terminals.
fn calls() -> Part {
    let comment = literal("#").then(regex_or_empty("[^\n]*")).to(());
    let blanks = regex(r"\s+").to(()).or(comment).many().label("").boxed();
    let mark = |text| literal(text).skip(blanks.clone());
    let name = regex("[a-z]+").skip(blanks.clone()).to(());
    let string = (literal("'"), regex_or_empty("[^']*"), mark("'")).to(());
    let arguments = name.clone().or(string).sep_by(mark(",")).delimited_by(mark("("), mark(")"));
    (name, arguments, mark(";")).many1().to(()).boxed()
}

#[test]
fn an_error_inside_a_question_costs_and_gets_what_it_does_outside() {
    let wrappers: [fn(Part) -> Part; 7] = [
        |part| part,
        |part| part.longest().boxed(),
        |part| part.first().boxed(),
        |part| part.longest().filter(|()| true).boxed(),
        |part| part.committed_or(literal("!").to(())).boxed(),
        bound,
        |part| bound(part.longest().boxed()).first().boxed(),
    ];
    fn bound(part: Part) -> Part {
        literal("!").optional().bind(move |_| part.clone()).boxed()
    }
    let good = "f(a, b);\n".repeat(300);
    let text = format!("{good}g(a b);\n{good}g(a, b;\n{good}g((a);\n{good}");
    for (index, wrap) in wrappers.into_iter().enumerate() {
        // A search that read the question again for each trial would pass this.
        let limits = Limits::default().work(2_000_000);
        let parser = HeapParser::new(wrap(calls())).unwrap().with_limits(limits);
        let recovered = parser.recover(&text);
        assert_eq!(advice(&recovered), ["insert `,`", "insert `)`", "delete `(`"], "{index}");
        assert_eq!(parser.parse(recovered.repaired_text().unwrap()), Ok(()));
    }
}

#[test]
fn no_edit_opens_a_comment_or_a_string_that_hides_later_errors() {
    let parser = HeapParser::new(calls()).unwrap();
    let text = "f(a,, b);\ng(a);\ng(b c);\nh(); ? ? h();\ng(c);\n";
    let repairs = ["delete `,`", "insert `,`", "delete `?` and delete `?`"];
    assert_eq!(advice(&parser.recover(text)), repairs);
    assert_eq!(advice(&parser.recover("f(1 + 2', a);\ng(a);\n")), ["insert `'`"]);
}

#[test]
fn mistakes_that_are_near_each_other_get_an_error_each() {
    let recovered = HeapParser::new(calls()).unwrap().recover("f(a;\n(b);\ng(a,);\n");
    let lines = Vec::from_iter(recovered.errors.iter().map(|error| error.line()));
    assert_eq!(lines, [1, 2, 3]);
    assert_eq!(recovered.repaired_text(), Some("f(a);\na(b);\ng(a);\n"));
}

#[test]
fn a_filter_gets_spans_of_the_real_input() {
    let text = "ab cd, ef, gh ij, kl, mn";
    let name = regex::<&str>("[a-z]+").span().filter_map(|span| text.get(span)).token();
    let parser = HeapParser::new(name.sep_by(symbol(","))).unwrap();
    assert_eq!(parser.recover(text).value, Some(vec!["ab", "cd", "ef", "gh", "ij", "kl", "mn"]));
}

#[test]
fn noise_takes_little_work_for_each_error() {
    let letters = b"ab(),;?!%& ";
    let mut state = 1_u32;
    let noise = String::from_iter((0..20_000).map(|_| {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        char::from(letters[(state >> 16) as usize % letters.len()])
    }));
    let parser = HeapParser::new(calls()).unwrap().with_limits(Limits::default().work(3_000_000));
    let errors = parser.recover(&noise).errors;
    assert!(errors.len() > 10 && errors.iter().all(|error| error.repair().is_some()), "{errors:?}");
}

#[test]
fn input_after_the_end_of_the_grammar_is_found_wherever_it_starts() {
    let parser = HeapParser::new(literal::<str>("a").many().skip(literal("."))).unwrap();
    for length in (0..40).chain((1 << 14) - 2..(1 << 14) + 2) {
        let valid = "a".repeat(length) + ".";
        assert_eq!(parser.recover(&format!("{valid}?")).repaired_text(), Some(&*valid));
    }
}

#[test]
fn each_token_before_an_error_may_be_edited() {
    let parser = HeapParser::new(calls()).unwrap();
    for count in 1..6 {
        let text = format!("f({});", "a,".repeat(count));
        assert_eq!(advice(&parser.recover(&text)), ["delete `,`"], "{text}");
    }
}

#[test]
fn a_misspelt_word_is_replaced_with_the_one_that_is_most_like_it() {
    let colour = choice(["red", "green", "grey", "blue"].map(symbol::<str>));
    let parser = HeapParser::new(colour.skip(symbol(";")).many()).unwrap();
    let recovered = parser.recover("gray; red; red; Blue; red; red; geen; red; red; x;");
    let repaired = "grey; red; red; blue; red; red; green; red; red; red;";
    assert_eq!(recovered.repaired_text(), Some(repaired));
}

#[test]
fn a_separator_is_inserted_although_a_string_could_hold_it() {
    let string = regex::<str>("[^']").many().delimited_by(literal("'"), symbol("'")).to(());
    let item = regex("[0-9]").token().to(()).or(string);
    let parser = HeapParser::new(item.sep_by(symbol(","))).unwrap();
    assert_eq!(advice(&parser.recover("1 2")), ["insert `,`"]);
}

#[test]
fn an_edit_inside_a_field_of_fixed_size_is_no_panic() {
    let numbers = big_endian::<[u8], u8>().confined(big_endian::<_, u16>().many());
    let record = (numbers, parser_core::big_endian_bits([4, 12]), byte_literal(b"\xFF"));
    let parser = HeapParser::new(record.many()).unwrap();
    let valid = b"\x02abcd\xFF\x04abcdef\xFF";
    for start in 0..valid.len() {
        for end in start + 1..=valid.len().min(start + 3) {
            let input = [&valid[..start], &valid[end..]].concat();
            let recovered = parser.recover(&input);
            assert_eq!(recovered.errors.first(), parser.parse(&input).err().as_ref());
            assert!(recovered.repaired().is_none_or(|it| parser.parse(it).is_ok()));
        }
    }
}

#[test]
fn a_comment_that_never_ends_is_closed() {
    let lex = Lexicon::new().block_comment("/*", "*/").nested_comment("{-", "-}");
    let lex = lex.block_comment("<!--", "-->");
    let statement = lex.name::<str>().skip(lex.symbol(";")).span();
    let parser = HeapParser::new(lex.space().ignore_then(statement.many())).unwrap();
    for (text, repaired, spans) in [
        ("a;b; /* one two three", "a;b; /* one two three*/", [0..2, 2..4]),
        ("/** one two\r\nb;\r\nc;", "/** one two*/\r\nb;\r\nc;", [13..15, 17..19]),
        ("a; {- one\ntwo three.\nb;\n", "a; {- one\ntwo three.-}\nb;\n", [0..2, 21..23]),
        ("a;b; <!-- one two\nthree, é\n", "a;b; <!-- one two\nthree, é-->\n", [0..2, 2..4]),
    ] {
        let recovered = parser.recover(text);
        assert_eq!((recovered.errors.len(), recovered.repaired_text()), (1, Some(repaired)));
        assert_eq!(recovered.value.unwrap(), spans);
    }
    let later = "a; /* one two\nb;\nc;\nd e;\n";
    assert_eq!(advice(&parser.recover(later)), ["insert `*/`", "insert `;`"]);
    for open in ["a /* one two three", "a /* one two\nthree four five six"] {
        assert_eq!(advice(&parser.recover(open)), ["insert `*/`", "insert `;`"]);
    }
}

#[test]
fn text_up_to_a_missing_delimiter_gets_it_and_keeps_its_value() {
    let tag = up_to::<&str>("%}").delimited_by(literal("{%"), symbol("%}"));
    let parser = HeapParser::new(tag.many()).unwrap();
    let recovered = parser.recover("{% a b c d%}\n{% e f g h\n");
    assert_eq!(advice(&recovered), ["insert `%}`"]);
    assert_eq!(recovered.value.unwrap(), [" a b c d", " e f g h"]);
}

#[test]
fn a_function_token_that_is_closed_needs_a_placeholder() {
    let braces = token_fn::<&str>(*b"{", |rest| match rest.iter().position(|&it| it == b'}') {
        Some(at) => Lexed::Token(at + 1),
        None => Lexed::More(None),
    });
    let body = braces.map(|it| &it[1..it.len() - 1]).placeholder(|_| "?");
    let recovered = HeapParser::new(body.token().many()).unwrap().recover("{a} {b c d e");
    assert_eq!(recovered.repaired_text(), Some("{a} {b c d e}"));
    assert_eq!(recovered.value.unwrap(), ["a", "?"]);
}

#[test]
fn a_word_is_kept_apart_from_a_number_where_it_may_be() {
    let lex = Lexicon::new().reserved(["from"]);
    let query = (lex.token(regex::<str>("[0-9]+")), lex.keyword("from"), lex.name());
    assert_eq!(HeapParser::new(query).unwrap().recover("1").repaired_text(), Some("1 from a"));

    let length = (regex::<str>("[0-9]+"), symbol("px"));
    assert_eq!(HeapParser::new(length).unwrap().recover("1").repaired_text(), Some("1px"));
}

#[test]
fn an_input_that_is_cut_short_in_a_string_needs_no_skip() {
    let string = regex::<str>("'[^']*'").to(());
    let nest = recursive(|nest| string.or(nest.delimited_by(symbol("["), symbol("]"))));
    let recovered = HeapParser::new(nest).unwrap().recover("[[[['one two three four");
    assert_eq!(recovered.repaired_text(), Some("[[[['one two three four']]]]"));
}
