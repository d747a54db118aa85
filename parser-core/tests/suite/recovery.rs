//! Repair, and the value that is left.

use std::cell::RefCell;
use std::ops::Range;

use parser_core::prelude::*;
use parser_core::{ErrorKind, Lexicon, Limits, Recovered, Stateful, Tokens, kind};

#[derive(Clone, Debug, PartialEq)]
enum Node<'i> {
    Number(u8),
    Name(&'i str),
    Let(&'i str, Box<Node<'i>>),
    /// With its `end`.
    Block(Vec<Node<'i>>, &'i str),
    BadValue(Range<usize>),
    BadStatement(Range<usize>),
}

fn program<'i>() -> HeapParser<'i, &'i str, Vec<Node<'i>>, No> {
    let lex = Lexicon::new().line_comment("#").reserved(["let", "do", "end"]);
    let number = lex.token(regex("[0-9]+").convert(str::parse)).map(Node::Number);
    let value = number.or(lex.name().map(Node::Name)).label("a value").placeholder(Node::BadValue);
    let statement = recursive(|statement| {
        let name = lex.name().delimited_by(lex.keyword("let"), lex.symbol("="));
        let binding = (name, value.skip(lex.symbol(";")));
        let block = (lex.keyword("do").ignore_then(statement.many()), lex.keyword("end"));
        (binding.map(|(name, value)| Node::Let(name, Box::new(value))))
            .or(block.map(|(body, end)| Node::Block(body, end)))
            .placeholder(Node::BadStatement)
    });
    HeapParser::new(lex.space().ignore_then(statement.many())).unwrap()
}

fn binding<'i>(name: &'i str, value: Node<'i>) -> Node<'i> {
    Node::Let(name, Box::new(value))
}

/// The repair of each error, or else its message.
fn advice<O>(recovered: &Recovered<'_, O>) -> Vec<String> {
    let advice =
        |error: &parser_core::Error| error.repair().map_or(error.message(), |it| it.to_string());
    recovered.errors.iter().map(advice).collect()
}

#[test]
fn valid_input_has_its_value_and_is_its_own_repair() {
    let (parser, text) = (program(), "let a = 1; do end");
    let recovered = parser.recover(text);
    assert_eq!((recovered.repaired_text(), recovered.is_complete), (Some(text), true));
    assert_eq!((recovered.value, recovered.errors), (parser.parse(text).ok(), vec![]));
}

#[test]
fn deleted_tokens_and_inserted_literals_need_no_placeholder() {
    let text = "do let a = = 1; let b = c\n let d = 2; let e = 3;";
    let recovered = program().recover(text);
    assert_eq!(advice(&recovered), ["delete `=`", "insert `;`", "insert `end`"]);
    assert_eq!(
        recovered.repaired_text(),
        Some("do let a = 1; let b = c;\n let d = 2; let e = 3;end")
    );
    assert_eq!(recovered.errors[0], program().parse(text).unwrap_err());
    assert_eq!((recovered.errors[1].line(), recovered.errors[1].column()), (2, 2));

    let [Node::Block(body, "")] = &recovered.value.unwrap()[..] else { panic!("one block") };
    assert_eq!(body[..2], [binding("a", Node::Number(1)), binding("b", Node::Name("c"))]);
    let Node::Let(name, _) = body[2] else { panic!("a binding") };
    assert!(std::ptr::eq(name, &text[31..32]));
}

#[test]
fn the_innermost_marked_node_gives_its_placeholder() {
    let recovered = program().recover("do let a = ; let b = 300; let = 2; let c = 256; end");
    let too_large = "number too large to fit in target type";
    assert_eq!(advice(&recovered), ["insert a name", too_large, "insert a name", too_large]);
    let body = vec![
        binding("a", Node::BadValue(11..11)),
        binding("b", Node::BadValue(21..24)),
        Node::BadStatement(26..34),
        binding("c", Node::BadValue(43..46)),
    ];
    assert_eq!(recovered.value, Some(vec![Node::Block(body, "end")]));
}

#[test]
fn without_a_placeholder_there_are_all_the_errors_and_no_value() {
    let byte = regex::<&str>("[0-9]+").convert(str::parse::<u8>);
    let pair = (byte.clone().skip(literal("-")), byte);
    let pair = pair.convert(|(a, b)| if a <= b { Ok(a..b) } else { Err("backwards") });
    let parser = HeapParser::new(pair.skip(literal(";")).many()).unwrap();
    let recovered = parser.recover("2-1;300-400;1-;1-2;9-8;");
    let spans = Vec::from_iter(recovered.errors.iter().map(|error| error.span()));
    assert_eq!(spans, [0..3, 4..7, 8..11, 14..15, 19..22]);
    assert_eq!((recovered.value, recovered.is_complete), (None, true));
}

#[test]
fn where_no_small_edit_works_it_skips_and_says_so() {
    let recovered = program().recover("let a = 1 ? ? ? ? ? ? ; let b = 2; let c = 3;");
    assert_eq!(advice(&recovered), ["skip `? ? ? ? ? ?`"]);
    assert!(recovered.errors[0].repair().unwrap().is_skip());
    assert_eq!(recovered.repaired(), None);
    let value = recovered.value.unwrap();
    assert_eq!(value[..2], [binding("a", Node::BadValue(8..22)), binding("b", Node::Number(2))]);
}

#[test]
fn an_input_that_is_cut_short_is_completed() {
    let recovered = program().recover("do do do do let a");
    assert_eq!(recovered.errors.len(), 1);
    assert_eq!(recovered.repaired_text(), Some("do do do do let a=a;end end end end"));
}

#[test]
fn an_edit_does_not_join_two_tokens() {
    let number = regex::<&str>("[0-9]+").map(|digits: &str| digits.parse::<u32>().unwrap());
    let spaced = HeapParser::new(number.clone().token().many()).unwrap();
    assert_eq!(spaced.recover("1 2?3 4 5").value, Some(vec![1, 2, 3, 4, 5]));

    let whole = HeapParser::new(number.placeholder(|_| 0)).unwrap();
    let recovered = whole.recover("12?34");
    assert_eq!((recovered.repaired_text(), recovered.value), (Some("1234"), Some(0)));
}

#[test]
fn a_broken_string_is_mended_inside() {
    let string = regex::<&str>(r#""([^"\\\n]|\\n)*""#).map(|it: &str| &it[1..it.len() - 1]);
    let parser = ListParser::new(string.placeholder(|_| "?").token().many()).unwrap();
    let recovered = parser.recover("\"é\n\"b\" \"c\" \"d\" \"e\\qf\" \"g\"");
    assert_eq!(advice(&recovered), ["insert `\"`", "delete `\\`"]);
    assert_eq!(recovered.value.unwrap(), ["?", "b", "c", "d", "?", "g"]);
}

#[test]
fn filters_and_binds_judge_the_repaired_text() {
    let name = regex::<&str>("[a-z]+").filter(|name| !["a", "let"].contains(name)).token();
    let line = name
        .placeholder(|_| "?")
        .delimited_by(symbol("let"), (symbol("="), symbol("1"), symbol(";")));
    let recovered = HeapParser::new(line.many()).unwrap().recover("let x = 1; let = 1;");
    assert_eq!(recovered.repaired_text(), Some("let x = 1; let e= 1;"));
    assert_eq!(recovered.value.unwrap(), ["x", "?"]);

    let open = regex::<&str>("[a-z]+").delimited_by(literal("<"), literal(">"));
    let element =
        open.bind(|name| literal(".").ignore_then(literal(&format!("</{name}>"))).to(name));
    let recovered = HeapParser::new(element.many()).unwrap().recover("<a>.</a><bc>.<d>.</d>");
    assert_eq!(advice(&recovered), ["insert `</bc>`"]);
    assert_eq!(recovered.value.unwrap(), ["a", "bc", "d"]);
}

#[test]
fn bytes_are_repaired() {
    let record =
        big_endian::<[u8], u16>().delimited_by(byte_literal(&[0xFF, 1]), byte_literal(&[0xFE]));
    let parser = HeapParser::new(record.many()).unwrap();
    let recovered = parser.recover(&[0xFF, 1, 0, 7, 0xFF, 1, 0, 8, 0xFE]);
    assert_eq!(recovered.repaired(), Some(&[0xFF, 1, 0, 7, 0xFE, 0xFF, 1, 0, 8, 0xFE][..]));
    assert_eq!(recovered.value, Some(vec![7, 8]));
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Kind {
    Open,
    Close,
    Word,
}

impl From<&&str> for Kind {
    fn from(token: &&str) -> Self {
        match *token {
            "(" => Kind::Open,
            ")" => Kind::Close,
            _ => Kind::Word,
        }
    }
}

#[test]
fn a_token_is_inserted_by_its_kind_or_its_value() {
    let word = kind::<[&str]>(Kind::Word).placeholder(|_| "?");
    let group = word.delimited_by(kind(Kind::Open), kind(Kind::Close)).spanned();
    let parser = HeapParser::new(group.many()).unwrap();
    let source = "( a ) ( ) ( b ) ( c ) ( d";
    let tokens = (0..).step_by(2).zip(source.split(' ')).map(|(at, token)| (token, at..at + 1));
    let tokens = Tokens::new(source, tokens);
    let recovered = tokens.recover(&parser);
    assert_eq!(advice(&recovered), ["insert `Word`", "insert `Close`"]);
    assert_eq!(recovered.errors[0].repair().unwrap().edits()[0].span, 8..8);
    assert_eq!(recovered.repaired(), None);
    let value = recovered.value.unwrap();
    assert_eq!(value, [("a", 0..5), ("?", 6..9), ("b", 10..15), ("c", 16..21), ("d", 22..25)]);

    let pair = HeapParser::new((just::<[u32]>(1), just(2), satisfy(|&it| it > 9))).unwrap();
    assert_eq!(pair.recover(&[1, 10]).value, Some((1, 2, 10)));
    // A predicate has no kind.
    assert_eq!(advice(&pair.recover(&[1, 2])), ["no edit completes the input"]);
}

#[test]
fn state_changes_once_and_not_for_what_is_made_up() {
    let name = regex::<Stateful<&str, Vec<String>>>("[a-z]+").convert_with_state(|name, seen| {
        seen.push(name.to_owned());
        if name == "no" { Err("refused") } else { Ok(name) }
    });
    let parser =
        HeapParser::new(name.placeholder(|_| "?").delimited_by(literal("("), literal(")")).many());
    let parser = parser.unwrap();
    for (text, value, seen) in
        [("(a)(no)(b)", "a ? b", "a no b"), ("(a)()(b)(no)", "a ? b ?", "a b no")]
    {
        let state = RefCell::new(Vec::new());
        assert_eq!(parser.recover((text, &state)).value.unwrap().join(" "), value);
        assert_eq!(state.into_inner().join(" "), seen);
    }
}

#[test]
fn it_stops_at_its_limits() {
    let text = &*"let a = 300; let b = 1; let c = = 1; let d = 1; ".repeat(50);
    let all = program().recover(text);
    assert_eq!((all.errors.len(), all.is_complete, all.value.is_some()), (100, true, true));

    let few = program().with_limits(Limits::default().errors(5)).recover(text);
    assert_eq!((&few.errors[..], few.is_complete, few.repaired()), (&all.errors[..5], false, None));
    assert_eq!(few.value, None);

    let brief = program().with_limits(Limits::default().work(20_000)).recover(text);
    assert_eq!((brief.errors[0].kind(), brief.is_complete), (ErrorKind::Syntax, false));
    assert_eq!(brief.errors.last().unwrap().kind(), ErrorKind::WorkLimit);
}

#[test]
fn a_deep_nest_overflows_no_stack() {
    let nest = recursive::<str, _>(|nest| {
        let inner = nest.or(regex("[0-9]").to(0)).placeholder(|_| 0);
        inner.delimited_by(literal("("), literal(")")).map(|depth: usize| depth + 1)
    });
    let text = "(".repeat(20_000) + &")".repeat(20_000);
    assert_eq!(HeapParser::new(nest).unwrap().recover(&text).value, Some(20_000));
}

#[cfg(feature = "report")]
#[test]
fn a_report_shows_the_edit() {
    let text = "let a = 1\nlet b = 2;";
    let report = program().recover(text).errors[0].report(text).to_string();
    let help = "help: insert `;`\n  |\n1 | let a = 1;\n  |          +";
    assert!(report.ends_with(help), "{report}");
}

#[test]
fn an_input_that_ends_in_a_line_comment_is_completed() {
    let recovered = program().recover("let a = 1 # one");
    assert_eq!(recovered.repaired_text(), Some("let a = 1; # one"));

    let recovered = program().recover("do let a = # none");
    assert_eq!(recovered.repaired_text(), Some("do let a = # none\na;end"));
    let block = Node::Block(vec![binding("a", Node::BadValue(17..17))], "");
    assert_eq!(recovered.value, Some(vec![block]));
}
