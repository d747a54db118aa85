//! Lexicons and the other tokens that are functions. The laws cover what they mean.

use std::sync::atomic::{AtomicUsize, Ordering};

use parser_core::prelude::*;
use parser_core::{
    GrammarErrorKind, Lexed, Lexicon, Next, ParserCache, Progress, language, token_fn, up_to,
};
use regex_nfa::Language;

use crate::both;

/// The value that both parsers give.
fn parsed<O: PartialEq + std::fmt::Debug + 'static, P: Progress>(
    grammar: impl Grammar<str, O, P> + 'static,
    input: &str,
) -> Result<O, String> {
    let [heap, list] = both(grammar).map(|parser| parser.parse(input).map_err(|e| e.to_string()));
    assert_eq!(heap, list);
    heap
}

fn fault<O, P: Progress>(grammar: impl Grammar<str, O, P>) -> GrammarErrorKind {
    HeapParser::new(grammar).expect_err("a fault").kind()
}

#[test]
fn keywords_may_be_caseless_and_need_not_be_reserved() {
    let sql = Lexicon::new().caseless().reserved(["SELECT", "from"]).line_comment("--");
    let query = (sql.keyword("select"), sql.name(), sql.keyword("LIMIT"));
    let words = |words: [&str; 3]| Ok(words.map(String::from).into());
    assert_eq!(parsed(query.clone(), "Select limit limit--"), words(["Select", "limit", "limit"]));
    assert_eq!(parsed(query.clone(), "SELECT froms\r\nLIMIT"), words(["SELECT", "froms", "LIMIT"]));
    let refused = parsed(query.clone(), "select FROM limit");
    assert_eq!(refused.unwrap_err(), "line 1, column 8: expected a name, found the keyword `FROM`");
    assert!(parsed(query, "selectx limit").is_err());
}

#[test]
fn a_word_is_the_longest_match_of_any_regex() {
    let lex = Lexicon::new().words(r"\p{L}+(-\p{L}+)*\??").reserved(["für", "if"]);
    let token = (lex.keyword("für").or(lex.keyword("if")).to('k'))
        .or(lex.name().to('n'))
        .or(lex.symbol("-").to('s'));
    let kinds = parsed(token.many(), "für fürs if-x if? ifé if-\u{A0}é if").map(String::from_iter);
    assert_eq!(kinds, Ok("knnnnksnk".into()));
}

#[test]
fn comments_end_where_they_should() {
    let lex = Lexicon::new().block_comment("/*", "*/").nested_comment("#=", "=#").line_comment("#");
    let tokens =
        lex.space().ignore_then(lex.name().or(choice(["/", "*"].map(|s| lex.symbol(s)))).many());
    let joined = |input| parsed(tokens.clone(), input).map(|tokens| tokens.join(" "));
    assert_eq!(joined("/* /* */a/b/*/ */ * #=#= =# c =# d # e\rf#"), Ok("a / b * d f".into()));
    for unclosed in ["a /* b", "a #= #= =# \n b"] {
        assert!(joined(unclosed).unwrap_err().starts_with("line 1, column 3:"), "{unclosed}");
    }
}

#[test]
fn a_span_has_no_blanks_also_after_an_attempt_that_failed() {
    let lex = Lexicon::new().line_comment("#");
    let call = (lex.name(), (lex.symbol("."), lex.name(), lex.symbol("(")).optional()).span();
    assert_eq!(parsed(call.skip(lex.symbol(".")).skip(lex.name()), "a #\n . b "), Ok(0..1));
    assert_eq!(parsed(symbol("a").span(), "a  "), Ok(0..3));
}

#[test]
fn faults_are_found_when_a_parser_is_made() {
    use GrammarErrorKind::{MayBeEmpty, Pattern};
    assert_eq!(fault(Lexicon::new().keyword("a+")), Pattern);
    assert_eq!(fault(Lexicon::new().keyword("")), Pattern);
    assert_eq!(fault(Lexicon::new().blanks("[").name()), Pattern);
    assert_eq!(fault(Lexicon::new().symbol("")), MayBeEmpty);
    assert_eq!(fault(Lexicon::new().words("a*").name()), MayBeEmpty);
    assert_eq!(fault(Lexicon::new().nested_comment("(*", "").space()), MayBeEmpty);
    assert_eq!(fault(up_to("")), MayBeEmpty);
    assert_eq!(fault(language(&Language::new("a?").unwrap())), MayBeEmpty);
}

#[test]
fn a_function_cannot_give_a_token_that_is_not_there() {
    for length in [0, 2, 4, usize::MAX] {
        for answer in [Lexed::Token(length), Lexed::More(Some(length)), Lexed::Mismatch(length)] {
            assert!(parsed(token_fn(*b"a", move |_| answer).many(), "aé").is_err(), "{answer:?}");
        }
    }
}

#[test]
fn a_heredoc_is_delivered_as_soon_as_it_ends() {
    let tag = regex::<str>("[A-Z]+").delimited_by(literal("<<"), literal("\n"));
    let heredoc = tag.bind(|tag| up_to::<str>(&format!("\n{tag};")).skip(take(tag.len() + 2)));
    for parser in both(heredoc) {
        let mut stream = parser.stream();
        stream.push("<<END\na\nEN\nEND");
        assert!(matches!(stream.pull(), Ok(Next::NeedMore)));
        stream.push(";");
        assert!(matches!(stream.pull(), Ok(Next::Item(text)) if text == "a\nEN"));
    }
}

#[test]
fn a_language_is_a_token() {
    let [words, keywords] = [r"\w+", "if|é"].map(|pattern| Language::new(pattern).unwrap());
    let names = language(&words.difference(&keywords).unwrap()).sep_by(literal(" "));
    assert_eq!(parsed(names.clone(), "iffy éé"), Ok(vec!["iffy".into(), "éé".into()]));
    assert!(parsed(names.clone(), "a if").is_err());
    assert!(parsed(names, "a é").unwrap_err().contains("column 3: expected a token"));
}

#[test]
fn a_stream_does_not_read_settled_comments_again() {
    static CALLS: AtomicUsize = AtomicUsize::new(0);
    let lex = Lexicon::new().comment_fn("#", |_| {
        CALLS.fetch_add(1, Ordering::Relaxed);
        Lexed::Token(0)
    });
    let parser = HeapParser::new(lex.name::<str>()).unwrap();
    let mut stream = parser.stream();
    for chunk in ["a"].into_iter().chain([" #"; 1000]) {
        stream.push(chunk);
        assert!(matches!(stream.pull(), Ok(Next::NeedMore)));
    }
    stream.push("b");
    assert!(matches!(stream.pull(), Ok(Next::Item(name)) if name == "a"));
    assert!(CALLS.load(Ordering::Relaxed) < 10_000);
}

#[test]
fn a_cache_tells_lexicons_apart() {
    let cache = ParserCache::new();
    let count = |lex: Lexicon| cache.parser(lex.name::<&str>().many()).unwrap().count("if x#");
    let line = Lexicon::new().line_comment("#");
    assert_eq!(count(line.clone()), Ok(1.into()));
    assert_eq!(count(line.reserved(["if"])), Ok(0.into()));
    assert_eq!(count(Lexicon::new().block_comment("#", "#")), Ok(0.into()));
}

/// The fast path tells whole tokens apart by 128 columns, which these have to share.
#[test]
fn hundreds_of_keywords_are_told_from_each_other_and_from_names() {
    let words = Vec::from_iter((0..300).map(|number| format!("k{number}")));
    let lex = Lexicon::new().caseless().reserved(words.iter().step_by(2)).symbols(["<<", "<<="]);
    let keywords = choice(words.iter().map(|word| lex.keyword(word).to(word.clone())));
    let marks = choice(["<", "<<=", "<<", "=", "=="].map(|text| lex.symbol(text)));
    let token = lex.name().map(|name| format!("({name})")).or(keywords).or(marks);
    let input = "K0 k1 k128 K129 k298 k300 k< <<= << == .";
    let tokens = parsed(token.many().skip(literal(".")), input).map(|tokens| tokens.join(" "));
    assert_eq!(tokens.unwrap(), "k0 (k1) k128 (K129) k298 (k300) (k) < <<= << = =");
}
