//! Trees, bindings, and loaded rules among other combinators.

use parser_core::abnf::{Abnf, ErrorKind, Node};
use parser_core::prelude::*;

use crate::load;

#[test]
fn a_tree_can_be_queried() {
    let parser = load("s = Word *(SP word)\nword = 1*letter\nletter = ALPHA / %xE9");
    let tree = parser.parse("é ab").unwrap();
    let children: Vec<_> = tree.root().children().map(|node| (node.name(), node.span())).collect();
    assert_eq!(children, [("word", 0..2), ("SP", 2..3), ("word", 3..5)]);
    let last = tree.find_all("WORD").last().unwrap();
    assert_eq!(last.to_string(), "word 3..5 (letter 3..4 (ALPHA 3..4), letter 4..5 (ALPHA 4..5))");
    assert_eq!(last.find("letter").map(Node::span), Some(3..4));
    assert_eq!(last.descendants().map(Node::depth).collect::<Vec<_>>(), [1, 2, 3, 2, 3]);
    assert!(last.find("SP").is_none());
    assert_eq!(tree, parser.parse("é xy").unwrap());
    assert_ne!(tree, parser.parse("ab é").unwrap());
}

#[test]
fn bound_rules_keep_the_names_of_their_own_grammar() {
    let other = Abnf::new("host = name\nname = 1*ALPHA\nport = 1*DIGIT").unwrap();
    let text = "s = uri-host \":\" port name <the\n  Port> extra\nname = \"!\"\n\
                uri-host = <host>\nport = <port>\nextra =/ \"?\"";
    let bindings =
        [("URI-host", "host"), ("port", "port"), ("<the port>", "port"), ("extra", "name")];
    let bind = |abnf: Abnf, (name, rule)| abnf.bind(name, &other, rule).unwrap();
    let abnf = bindings.into_iter().fold(Abnf::new(text).unwrap(), bind);
    let parser = HeapParser::new(abnf.rule::<str>("s").unwrap()).unwrap();
    assert_eq!(
        parser.parse("a:1!2?").unwrap().to_string(),
        "s 0..6 (uri-host 0..1 (host 0..1 (name 0..1 (ALPHA 0..1))), port 2..3 (DIGIT 2..3), \
         name 3..4, port 4..5 (DIGIT 4..5), extra 5..6)"
    );
    assert_eq!([parser.is_match("a:1!2b"), parser.is_match("!:1!2b")], [Ok(true), Ok(false)]);
}

#[test]
fn a_binding_that_can_have_no_effect_is_refused() {
    let (abnf, other) = (Abnf::new("s = t").unwrap(), Abnf::new("\nu = v").unwrap());
    let refusal = |name, rule| abnf.clone().bind(name, &other, rule).unwrap_err().kind();
    assert_eq!(refusal("s", "u"), ErrorKind::RedefinedRule);
    assert_eq!(refusal("typo", "u"), ErrorKind::UndefinedRule);
    assert_eq!(refusal("t", "typo"), ErrorKind::UndefinedRule);
    let error = abnf.bind("t", &other, "u").unwrap().rule::<str>("s").err().unwrap();
    assert_eq!(
        error.to_string(),
        "line 2, column 5: in a bound grammar, the rule `v` is not defined"
    );
}

#[test]
fn a_rule_combines_with_other_grammars_on_both_parsers() {
    let word = Abnf::new("s = 1*ALPHA").unwrap().rule::<&str>("s").unwrap();
    let list = word.clone().slice().skip(literal("s")).sep_by1(literal(",")).then(word.span());
    let expected = Ok((vec!["cat", "bu"], 8..9));
    assert_eq!(HeapParser::new(list.clone()).unwrap().parse("cats,busx"), expected);
    assert_eq!(ListParser::new(list).unwrap().parse("cats,busx"), expected);
}

#[test]
fn a_left_recursive_rule_may_come_from_a_bind() {
    let sum = Abnf::new(r#"s = s "+" DIGIT / DIGIT"#).unwrap().rule::<str>("s").unwrap();
    assert!(
        ListParser::new(sum.clone()).unwrap_err().to_string().contains("`s` is left-recursive")
    );
    let parser = HeapParser::new(literal("=").bind(move |_| sum.clone())).unwrap();
    assert_eq!(
        parser.parse("=1+2").unwrap().to_string(),
        "s 1..4 (s 1..2 (DIGIT 1..2), DIGIT 3..4)"
    );
}

#[test]
fn a_rule_can_be_streamed() {
    let line = Abnf::new("s = 1*%x61-7A CRLF").unwrap().rule::<str>("s").unwrap();
    let parser = HeapParser::new(line.consuming()).unwrap();
    let source = std::io::Read::chain(&b"ab\r"[..], &b"\nc\r\n"[..]);
    let spans: Vec<_> = parser.read(source).map(|tree| tree.unwrap().root().span()).collect();
    assert_eq!(spans, [0..4, 4..7]);
}
