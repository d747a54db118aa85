//! The parts of an error that are for people: the whole word, the place inside a token, the opener.

use parser_core::prelude::*;
use parser_core::{Error, Lexed, Lexicon, Limits, Pipeline, Spot, Tokens, token_fn, up_to};
use quickcheck::{Gen, QuickCheck};

use crate::{both, both_within, t};

type Unit = Boxed<'static, str, ()>;

/// Blocks, bindings and calls, from a keyword, a mark, a name and a string.
fn language(word: impl Fn(&str) -> Unit, mark: impl Fn(&str) -> Unit, atoms: [Unit; 2]) -> Unit {
    let [name, string] = atoms;
    let value = recursive(|value: Rule<str, ()>| {
        let arguments = value.sep_by(mark(",")).delimited_by(mark("("), mark(")"));
        (name.clone(), arguments.optional()).to(()).or(string).label("a value")
    });
    recursive(|statement: Rule<str, ()>| {
        let block = (word("do"), statement.many(), word("end")).to(());
        block.or((word("local"), name, mark("="), value).to(()))
    })
}

fn string() -> impl Grammar<str, ()> {
    regex(r#""([^"\\\n]|\\[nt"\\])*""#).to(()).label("a string")
}

/// Without a lexicon.
fn plain() -> Unit {
    let word = |word: &str| t(word).not_followed_by(regex("[a-z]")).token().boxed();
    let name = choice(["do", "end", "local"].map(word)).not().ignore_then(regex("[a-zé]+"));
    let atoms = [name.to(()).label("a name").token().boxed(), string().token().boxed()];
    language(word, |mark| t(mark).token().boxed(), atoms)
}

fn lexical() -> Unit {
    let lex = Lexicon::new().words("[a-zé]+").block_comment("/*", "*/");
    let lex = lex.reserved(["do", "end", "local"]);
    let atoms = [lex.name().to(()).boxed(), lex.token(string()).boxed()];
    language(|word| lex.keyword(word).to(()).boxed(), |mark| lex.symbol(mark).to(()).boxed(), atoms)
}

/// `text` with `«»` around the culprit and `‹›` around the second label.
fn marked(text: &str, error: &Error) -> String {
    let mut text = text.to_owned();
    let second = error.token_start().or(error.opener());
    for (spot, [open, close]) in [(Some(error.culprit()), ['«', '»']), (second, ['‹', '›'])] {
        if let Some(span) = spot.as_ref().map(Spot::span) {
            text.insert(span.end, close);
            text.insert(span.start, open);
        }
    }
    text
}

#[track_caller]
fn check<O: 'static>(grammar: impl Grammar<str, O> + 'static, case: &str, headline: &str) -> Error {
    let text = case.replace(['«', '»', '‹', '›'], "");
    let [heap, list] = both(grammar).map(|parser| parser.parse(&text).err().unwrap());
    for error in [&heap, &list] {
        assert_eq!((&*marked(&text, error), &*error.headline()), (case, headline));
    }
    heap
}

const MISTAKES: [(&str, &str); 10] = [
    ("‹do› «return»  1", "expected `do`, `end` or `local`, found `return`"),
    ("‹do› «élan» ", "expected `do`, `end` or `local`, found `élan`"),
    ("local «end»  = a", "expected a name, found the keyword `end`"),
    ("local a «\"b c\"» ", "expected `=`, found `\"b c\"`"),
    ("local s = ‹\"›hello«\n»", "unexpected end of line in a string"),
    ("local s = ‹\"›a\\«q»b\"", "unexpected `q` in a string"),
    ("local s = ‹\"›a\\«é»b\"", "unexpected `é` in a string"),
    ("local s = f(‹\"›a«»", "unexpected end of input in a string"),
    ("local a = f‹(›g(a, b), \"(\"\n«local»", "expected `)` or `,`, found `local`"),
    ("do do end ‹do› do end «»", "expected `do`, `end` or `local`, found end of input"),
];

#[test]
fn typical_mistakes_are_told_with_and_without_a_lexicon() {
    for (case, headline) in MISTAKES {
        check(plain(), case, headline);
        assert_eq!(check(lexical(), case, headline).message(), headline);
    }
    check(lexical(), "do ‹/›* end«»", "unexpected end of input in a comment");
}

#[test]
fn without_a_lexicon_the_other_parts_stay_short() {
    let error = check(plain(), MISTAKES[0].0, MISTAKES[0].1);
    assert_eq!((error.span(), error.found()), (3..4, Some("r")));
    assert_eq!(error.to_string(), "line 1, column 4: expected `do`, `end` or `local`, found `r`");
    let error = check(plain(), MISTAKES[5].0, MISTAKES[5].1);
    assert_eq!((error.span(), &*error.message()), (10..14, "expected a value, found `\"a\\q`"));
}

#[test]
fn a_function_tells_how_far_it_agreed() {
    let colour = token_fn(*b"#", |rest| {
        match rest[1..].iter().take(6).position(|byte| !byte.is_ascii_hexdigit()) {
            Some(digits) => Lexed::Mismatch(1 + digits),
            None if rest.len() < 7 => Lexed::More(None),
            None => Lexed::Token(7),
        }
    });
    let error = check(colour.to(()).label("a colour"), "‹#›12«x»456", "unexpected `x` in a colour");
    assert_eq!(error.to_string(), "line 1, column 1: unexpected `x` in a colour");
    let data = t("<[").then(up_to("]>")).then(t("]>"));
    check(data, "<[‹a› b«»", "unexpected end of input in the text before `]>`");
}

#[test]
fn a_guard_and_a_filter_show_all_that_they_refused() {
    let text = |guard: Unit| t("a").then(guard.not()).then(any());
    check(text(t("<!--").boxed()), "a«<!--» b", "unexpected `<!--`");
    let tag = (t("<"), t("x").many(), t(">")).to(());
    check(
        t("a").not_followed_by(tag).then(t("<").optional()),
        "a«<xx>»>",
        "expected `<` or end of input, found `<xx>`",
    );
    let name = regex("[a-z]+").to(()).token().map_slice(|word: &str| word.trim() != "if");
    let name = name.filter(|&is_free| is_free).label("a name");
    check(t("=").then(name).then(t("if")), "=«if»  ", "expected a name, found the keyword `if`");
}

#[test]
fn a_predicate_is_put_into_words() {
    let says = |test: fn(&char) -> bool, case, words: &str| {
        let error = check(
            satisfy(test),
            case,
            &format!("expected {words}, found `{}`", case.trim_matches(['«', '»'])),
        );
        assert!(error.message().starts_with("expected a different character"));
    };
    says(char::is_ascii_digit, "«x»", "a digit");
    says(char::is_ascii_hexdigit, "«x»", "a hexadecimal digit");
    says(|c| c.is_alphanumeric() || *c == '_', "«-»", "a letter, a digit or `_`");
    says(|c| c.is_whitespace(), "«-»", "whitespace");
    says(|c| matches!(c, 'a'..='e' | '+'), "«-»", "`+` or `a` to `e`");
    says(|c| !matches!(c, '"' | '\\'), "«\"»", "any character but `\"` or `\\`");
    says(char::is_ascii, "«é»", "any ASCII character");
}

#[test]
fn only_pairs_have_an_opener() {
    let x = || t("x").many();
    check((t("let"), x(), t(";")), "letx«?»", "expected `;` or `x`, found `?`");
    check((t("("), t(")"), x(), t(")")), "()x«?»", "expected `)` or `x`, found `?`");
    check((t("("), t("("), t(")"), t(")")), "‹(›()«?»", "expected `)`, found `?`");
    check(
        (t("/*"), x(), t("*/")).to(()).or((t("{%"), x(), t("%}")).to(())),
        "‹{%›x«?»",
        "expected `%}` or `x`, found `?`",
    );
    check((t("/*"), x(), t("*/")), "‹/*›x«?»", "expected `*/` or `x`, found `?`");
    check((t("'"), x(), t("'")).many1(), "'x'‹'›x«»", "expected `'` or `x`, found end of input");
    check((t("'"), x(), t("'")).many1(), "'x'«?»", "expected `'` or end of input, found `?`");
    let branch = (t("if "), x(), t(" then "), x(), t(" fi"));
    check(branch, "‹if› x then x«?»", "expected ` fi` or `x`, found `?`");
    let inner = (t("["), x(), t("]")).first();
    check((t("("), inner.clone(), t(")")), "(‹[›x«)»", "expected `]` or `x`, found `)`");
    check((t("("), inner, t(")")), "‹(›[x]«]»", "expected `)`, found `]`");
}

fn brackets() -> Boxed<'static, str, (), No> {
    recursive_or_empty(|items: Rule<str, (), No>| {
        let pair = |open, close| items.clone().delimited_by(t(open), t(close));
        pair("(", ")").or(pair("[", "]")).or(t("x")).many().to(())
    })
}

#[test]
fn the_opener_is_the_top_of_a_stack_of_brackets() {
    fn property(moves: Vec<u8>) -> bool {
        let (mut text, mut open) = (String::new(), Vec::new());
        for step in moves {
            let next = match (step % 5, open.last()) {
                (0 | 1, Some(&at)) => {
                    if open.pop().and(text.get(at..=at)) == Some("(") {
                        ')'
                    } else {
                        ']'
                    }
                }
                (2, _) => '(',
                (3, _) => '[',
                _ => 'x',
            };
            open.extend(matches!(next, '(' | '[').then_some(text.len()));
            text.push(next);
        }
        let single = recursive(|item: Rule<str, ()>| {
            let pair = |open, close| item.clone().many().delimited_by(t(open), t(close)).to(());
            pair("(", ")").or(pair("[", "]")).or(t("x"))
        });
        [brackets(), single.many().to(()).boxed()].into_iter().all(|grammar| {
            let error = HeapParser::new(grammar).unwrap().parse(&format!("{text}?")).unwrap_err();
            error.opener().map(|it| it.span()) == open.last().map(|&at| at..at + 1)
        })
    }
    let mut check = QuickCheck::new().rng(Gen::from_size_and_seed(60, 18)).tests(300);
    check.quickcheck(property as fn(_) -> bool);
}

#[test]
fn an_opener_far_back_in_a_long_input_takes_no_memory() {
    let [parser, _] = both_within(Limits::default().memory(256 << 10), brackets());
    let filler = "([x]x)".repeat(40_000);
    for (before, after) in [(&*filler, ""), ("", &*filler), (&*filler, &*filler)] {
        let error = parser.validate(&format!("x{before}({after}")).unwrap_err();
        assert_eq!(error.opener().map(|it| it.column()), Some(before.len() + 2), "{error}");
    }
}

#[test]
fn a_stream_does_not_wait_for_the_rest_of_a_word() {
    for grammar in [plain(), lexical()] {
        let parser = HeapParser::new(grammar).unwrap();
        let errors = ["ret", "return 1"].map(|word| {
            let mut stream = parser.stream();
            stream.push(&*format!("do end\ndo end\n  do {word}"));
            std::iter::repeat_with(|| stream.pull()).take(3).find_map(Result::err).unwrap()
        });
        assert_eq!(errors[0], errors[1]);
        assert_eq!(errors.each_ref().map(|it| it.culprit().span()), [19..22, 19..25]);
        let opener = errors[0].opener().unwrap();
        assert_eq!((opener.span(), opener.line(), opener.column()), (16..18, 3, 3));
    }
}

#[derive(Clone, Debug, PartialEq)]
enum Token {
    LParen,
    RParen,
    Word,
}

#[test]
fn the_parts_follow_tokens_into_their_source() {
    use Token::{LParen, RParen, Word};
    let list = recursive(|list: Rule<[Token], ()>| {
        list.many().delimited_by(just(LParen), just(RParen)).to(()).or(just(Word).to(()))
    });
    let parser = HeapParser::new(list.clone()).unwrap();
    let (text, tokens) = ("(ab\n ( (cd)", [LParen, Word, LParen, LParen, Word, RParen]);
    let spans = [0..1, 1..3, 5..6, 7..8, 8..10, 10..11];
    let bare = parser.parse(&tokens[..]).unwrap_err();
    assert_eq!(bare.opener().unwrap().span(), 2..3);

    let token = (symbol::<str>("(").to(LParen).or(symbol(")").to(RParen)))
        .or(regex("[a-z]+").to(Word).token());
    let pipeline =
        Pipeline::new(HeapParser::new(token).unwrap()).pipe(HeapParser::new(list).unwrap());
    let errors = [
        bare.in_source(text, spans.clone()),
        Tokens::new(text, tokens.into_iter().zip(spans)).parse(&parser).unwrap_err(),
        pipeline.parse(text).unwrap_err(),
    ];
    for error in errors {
        assert_eq!(marked(text, &error), "(ab\n ‹(› (cd)«»");
        let opener = error.opener().unwrap();
        assert_eq!(
            (opener.line(), opener.column(), opener.label()),
            (2, 2, "this `(` is still open")
        );
    }
    assert_eq!(marked("() ab  ", &pipeline.parse("() ab  ").unwrap_err()), "() «ab»  ");
}

#[cfg(feature = "report")]
#[test]
fn a_report_draws_the_second_label() {
    let parser = HeapParser::new(plain()).unwrap();
    let report = |text| parser.parse(text).unwrap_err().report(text).file("a").to_string();
    let on_one_line = r#"error: unexpected `q` in a string
 --> a:1:14
  |
1 | local s = "a\qb"
  |           -  ^
  |           |
  |           a string starts here"#;
    assert_eq!(report(r#"local s = "a\qb""#), on_one_line);
    let on_two = "\
error: expected `do`, `end` or `local`, found `return`
 --> a:2:2
  |
2 |  return
  |  ^^^^^^
note: this `do` is still open
 --> a:1:1
  |
1 | do
  | ^^";
    assert_eq!(report("do\r\n return"), on_two);
}
