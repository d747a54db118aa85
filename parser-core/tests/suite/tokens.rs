//! Lookahead on tokens, and the way back to their source.

use std::fmt::Debug;
use std::sync::atomic::{AtomicUsize, Ordering};

use parser_core::prelude::*;
use parser_core::{ErrorKind, Limits, Next, Tokens, kind, select_kind};

/// The terms of each sum, for `sum = sum "+" atom / atom`, `atom = "x" / "(" sum ")"`, each before a
/// `;`. `token` gives the grammar of each of these five characters.
fn sums<T: Clone + Debug + 'static, G: Grammar<[T], T> + 'static>(
    token: impl Fn(u8) -> G,
) -> HeapParser<'static, [T], usize, No> {
    let sum = recursive(|sum: Rule<[T], usize>| {
        let atom = token(b'x').to(1).or(sum.clone().delimited_by(token(b'('), token(b')')));
        (sum, token(b'+'), atom.clone()).map(|(a, _, b)| a + b).or(atom)
    });
    HeapParser::new(sum.skip(token(b';')).fold_many(|| 0, |a, b| a + b)).unwrap()
}

/// The parser has no memory for a general engine, and recognition takes the steps that bytes take.
#[track_caller]
fn looks_ahead<T: Clone + Debug + 'static>(
    parser: HeapParser<'static, [T], usize, No>,
    token: impl Fn(u8) -> T,
) {
    let bytes = b"x+(x+x)+x;".repeat(300);
    let tokens: Vec<T> = bytes.iter().copied().map(token).collect();
    let (steps, on_bytes) = (parser.measure(&tokens), sums(just).measure(&bytes));
    assert!(steps.unwrap().steps <= on_bytes.unwrap().steps * 2);
    assert_eq!(parser.with_limits(Limits::default().memory(0)).parse(&tokens), Ok(1200));
}

#[derive(Clone, Debug, PartialEq)]
enum Data {
    Name(String),
    Mark(u8),
}

fn data(byte: u8) -> Data {
    if byte == b'x' { Data::Name("x".into()) } else { Data::Mark(byte) }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Kind(usize);

impl From<&Data> for Kind {
    fn from(token: &Data) -> Kind {
        match token {
            Data::Name(name) => Kind(name.parse().unwrap_or(b'x'.into())),
            Data::Mark(mark) => Kind(usize::from(*mark)),
        }
    }
}

#[test]
fn values_and_kinds_have_lookahead() {
    looks_ahead(sums(|byte| just(u16::from(byte))), u16::from);
    looks_ahead(sums(|byte| just(-i64::from(byte))), |byte| -i64::from(byte));
    looks_ahead(sums(|byte| just(char::from(byte))), char::from);
    looks_ahead(sums(|byte| just(byte.to_string())), |byte| byte.to_string());
    looks_ahead(sums(|byte| just(data(byte))), data);
    looks_ahead(sums(|byte| kind(Kind(byte.into()))), data);
}

/// Not transitive: `Any` equals two words that differ.
#[derive(Clone, Debug)]
enum Wild {
    Any,
    Word(&'static str),
}

impl PartialEq for Wild {
    fn eq(&self, other: &Self) -> bool {
        !matches!((self, other), (Wild::Word(a), Wild::Word(b)) if !a.eq_ignore_ascii_case(b))
    }
}

#[test]
fn a_token_may_equal_several_values() {
    use Wild::{Any, Word};
    let branches = [(Word("a"), 0), (Any, 1), (Word("b"), 2), (Word("A"), 3)];
    let parser = HeapParser::new(choice(branches.map(|(word, n)| just::<[Wild]>(word).to(n))));
    let parser = parser.unwrap();
    let all = |token| Vec::from_iter(parser.parse_all(&[token]).unwrap().map(Result::unwrap));
    assert_eq!(all(Any), [0, 1, 2, 3]);
    assert_eq!(all(Word("A")), [0, 1, 3]);
    assert_eq!(all(Word("B")), [1, 2]);
    assert_eq!(all(Word("c")), [1]);
}

#[test]
fn a_value_need_not_equal_itself() {
    let parser = HeapParser::new(choice([f64::NAN, 0.0, 1.0].map(just::<[f64]>))).unwrap();
    assert_eq!((parser.is_match(&[-0.0]), parser.is_match(&[f64::NAN])), (Ok(true), Ok(false)));
}

#[test]
fn a_thousand_names_share_columns() {
    fn check<G: Grammar<[Data], Data> + 'static>(token: impl Fn(usize) -> G) {
        let pairs = (0..1000).map(|n| token(n).then(token(999 - n)).to(n));
        let parser = HeapParser::new(choice(pairs).many()).unwrap();
        let input = Vec::from_iter((0..1000).flat_map(|n| [n, 999 - n]).map(numbered));
        assert_eq!(parser.parse(&input), Ok(Vec::from_iter(0..1000)));
        assert_eq!(parser.count(&input), Ok(1.into()));
        for wrong in [999 - 254, 999 - 256, 1000] {
            let error = parser.parse(&[numbered(0), numbered(wrong)]).unwrap_err();
            assert_eq!((error.offset(), error.expected().len()), (1, 1));
        }
    }
    fn numbered(number: usize) -> Data {
        Data::Name(number.to_string())
    }
    check(|n| kind(Kind(n)));
    check(|n| just(numbered(n)));
}

#[test]
fn kinds_mix_with_values_predicates_and_other_kinds() {
    #[derive(Clone, Debug, PartialEq, Eq, Hash)]
    struct IsName(bool);
    impl From<&Data> for IsName {
        fn from(token: &Data) -> Self {
            IsName(matches!(token, Data::Name(_)))
        }
    }
    let length = select_kind::<[Data], _>(Kind(7), |token| match token {
        Data::Name(name) => Some(name.len()),
        Data::Mark(mark) => (*mark != 7).then(|| panic!("a token of another kind")),
    });
    let others = (kind(Kind(1)).to(10).or(just(Data::Mark(2)).to(20)))
        .or(kind(IsName(true)).to(30))
        .or(satisfy(|token| *token == Data::Mark(7)).to(40));
    let parser = HeapParser::new(length.or(others).many()).unwrap();
    let input = [Data::Name("007".into()), data(1), data(2), data(b'x'), data(7)];
    assert_eq!(parser.parse(&input), Ok(vec![3, 10, 20, 30, 40]));
    assert_eq!(parser.count(&input), Ok(2.into()));
}

#[test]
fn a_stream_looks_only_at_the_tokens_of_its_item() {
    static LOOKS: AtomicUsize = AtomicUsize::new(0);
    #[derive(Clone, Debug, PartialEq, Eq, Hash)]
    struct Counted(u16);
    impl From<&u16> for Counted {
        fn from(token: &u16) -> Self {
            LOOKS.fetch_add(1, Ordering::Relaxed);
            Counted(*token)
        }
    }
    let parser = HeapParser::new(kind::<[u16]>(Counted(1)).many().then(kind(Counted(0)))).unwrap();
    let mut stream = parser.stream();
    stream.push([1, 1, 0].repeat(1000));
    assert_eq!(stream.pull(), Ok(Next::Item((vec![1, 1], 0))));
    assert!(LOOKS.load(Ordering::Relaxed) < 20);
}

/// Each character but a blank is a token, and `$` is an error.
fn lexed(text: &str) -> Tokens<'_, char> {
    let tokens = text.char_indices().filter(|(_, c)| !c.is_whitespace());
    let token = |c| if "$£".contains(c) { Err(c) } else { Ok(c) };
    let tokens = tokens.map(|(at, c)| (token(c), at..at + c.len_utf8()));
    Tokens::from_lexer_with(text, tokens, |c| (c == '£').then(|| "no pounds".into()))
}

#[test]
fn spans_are_those_of_the_source() {
    let grammar = || just::<[char]>('é').many().span().then(just('b').many().span()).skip(end());
    let (heap, list) = (HeapParser::new(grammar()).unwrap(), ListParser::new(grammar()).unwrap());
    for parser in [&heap as &dyn Parser<_, _, No>, &list] {
        let tokens = lexed(" é é\n b ");
        assert_eq!(tokens.parse(parser), Ok((1..6, 8..9)));
        assert_eq!(tokens.parse_unique(parser), Ok((1..6, 8..9)));
        assert_eq!(Vec::from_iter(tokens.parse_all(parser).unwrap()), [Ok((1..6, 8..9))]);
        assert_eq!(lexed("  b").parse(parser), Ok((2..2, 2..3)));
        assert_eq!(lexed("").parse(parser), Ok((0..0, 0..0)));
    }
    let tokens = lexed("a  b");
    let borrowing = HeapParser::new(any::<&[char]>().many().slice().spanned()).unwrap();
    assert_eq!(tokens.parse(&borrowing), Ok((&['a', 'b'][..], 0..4)));
}

#[test]
fn the_earliest_error_is_shown_in_the_source() {
    let parser = HeapParser::new(just::<[char]>('a').many().then(just(';'))).unwrap();
    for (text, message) in [
        ("a\n é ;", "line 2, column 2: expected `';'` or `'a'`, found `é`"),
        ("a\n a ", "line 2, column 4: expected `';'` or `'a'`, found end of input"),
        ("a\n $ b", "line 2, column 2: unexpected `$`"),
        ("a ; £", "line 1, column 5: no pounds"),
        ("; a $", "line 1, column 3: expected end of input, found `a`"),
    ] {
        let tokens = lexed(text);
        let error = tokens.parse(&parser).unwrap_err();
        assert_eq!((error.to_string().as_str(), error.kind()), (message, ErrorKind::Syntax));
        assert_eq!(tokens.validate(&parser), Err(error.clone()));
        assert_eq!(tokens.parse_unique(&parser), Err(error.clone()));
        assert_eq!(tokens.parse_all(&parser).err(), Some(error));
    }
    assert_eq!(lexed("a $").to_slice().unwrap_err().span(), 2..3);
    let refusing = HeapParser::new(any::<[char]>().many().convert(|_| "x".parse::<u8>())).unwrap();
    assert_eq!(lexed(" a b ").parse(&refusing).unwrap_err().span(), 1..4);
}

#[test]
fn a_source_need_not_be_text_nor_its_spans_sound() {
    let parser = HeapParser::new(just::<[char]>('a').many()).unwrap();
    let error = Tokens::new(b"a \xFF", [('a', 0..1), ('?', 2..3)]).parse(&parser).unwrap_err();
    assert_eq!((error.offset(), error.found()), (2, Some(r"\xff")));
    for (start, end) in [(1, 2), (9, 12), (2, 0), (usize::MAX, usize::MAX)] {
        let error = Tokens::new("é", [('?', start..end)]).parse(&parser).unwrap_err();
        assert!(error.span().end <= 2);
    }
}

#[test]
fn a_kept_analysis_deals_the_same_columns() {
    let cache = parser_core::ParserCache::new();
    for (one, two) in [(1, 2), (1, 2), (2, 1), (2, 1)] {
        let grammar = just::<[Data]>(data(one)).to(1).or(just(data(two)).to(2)).many();
        assert_eq!(cache.parser(grammar).unwrap().parse(&[data(1), data(2)]), Ok(vec![one, two]));
    }
}

#[test]
fn a_wildcard_without_data_equals_other_variants() {
    #[derive(Clone, Debug)]
    enum Mark {
        Any,
        Dot,
        Dash,
    }
    impl PartialEq for Mark {
        fn eq(&self, other: &Self) -> bool {
            !matches!((self, other), (Mark::Dot, Mark::Dash) | (Mark::Dash, Mark::Dot))
        }
    }
    let marks = [Mark::Dot, Mark::Any, Mark::Dash];
    let parser = HeapParser::new(choice(marks.clone().map(just::<[Mark]>))).unwrap();
    assert_eq!(marks.map(|mark| parser.count(&[mark]).unwrap().to_u64()), [2, 3, 2].map(Some));
}

#[test]
fn state_changes_only_if_the_lexer_and_the_parser_succeed() {
    let letter = just::<parser_core::Stateful<[char], Vec<_>>>('a').span();
    let parser = HeapParser::new(letter.map_with_state(|span, all| all.push(span)).many()).unwrap();
    let spans = std::cell::RefCell::new(Vec::new());
    let offset = |text| lexed(text).parse_with_state(&parser, &spans).err().map(|e| e.offset());
    assert_eq!((offset("a $"), offset("a b $"), offset(" a a")), (Some(2), Some(2), None));
    assert_eq!(lexed("a £").parse_with_state(&parser, &spans).unwrap_err().message(), "no pounds");
    assert_eq!(spans.into_inner(), [1..2, 3..4]);
}
