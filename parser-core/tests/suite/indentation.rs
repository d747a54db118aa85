//! Blocks by indentation. `;` is the end of a line, and braces are an indent and a dedent.

use std::ops::Range;

use parser_core::prelude::*;
use parser_core::{ErrorKind, Indentation, Pipeline, Tokens};
use regex_nfa::Lexer;

use crate::model::{Random, for_seeds};

fn layout() -> Indentation<char> {
    Indentation::new(';', '{', '}').brackets(|&c| c == '(', |&c| c == ')')
}

/// A token is its first character. Strings may hold line breaks.
fn lexer() -> Pipeline<'static, str, char> {
    let lexer =
        Lexer::builder().skip(r"[\s\u{FEFF}]|#[^\r\n]*|\\\r?\n").rule(r"[a-z:()]|'[^']*'", ());
    Pipeline::new(lexer.build().unwrap()).map(|((), text): ((), String)| text.as_bytes()[0].into())
}

fn tokens(text: &str) -> Tokens<'_, char> {
    Tokens::new(text, lexer().items(text).unwrap()).indented(&layout())
}

/// The tokens or the error, which must be the same in a pipeline.
fn laid_out(text: &str) -> String {
    let direct = tokens(text).to_slice().map(String::from_iter);
    let piped = lexer().indented(layout()).items(text);
    assert_eq!(piped.map(|items| items.into_iter().map(|(token, _)| token).collect()), direct);
    direct.unwrap_or_else(|error| error.to_string())
}

#[test]
fn lines_become_tokens_as_in_python() {
    for (text, expected) in [
        ("", ""),
        (" \n # a\n", ""),
        ("a:\n b:\n   c\nd", "a:;{b:;{c;}}d;"),
        ("a\n  b\n\n# c\n      # d\n  e", "a;{b;e;}"),
        ("\u{FEFF}a\r\n\tb\r\n\tc\r\n", "a;{b;c;}"),
        ("\u{FEFF} a\r b", "{a;b;}"),
        ("a (b\nc (\n   )\n ) d\n e", "a(bc())d;{e;}"),
        ("a \\\n   b \\\r\n\\\nc\nd", "abc;d;"),
        ("a # \\\n b", "a;{b;}"),
        ("a\n  \\\nb", "a;{b;}"),
        ("a '\n' b\nc", "a'b;c;"),
        ("a\n b\n \x0Cc", "a;{b;}c;"),
        ("a )\nb", "a);b;"),
        ("a\n (b\n", "a;{(b"),
    ] {
        assert_eq!(laid_out(text), expected, "{text:?}");
    }
}

#[test]
fn bad_indentation_is_named() {
    assert_eq!(
        laid_out("a\n  b\n      c\n    d"),
        "line 4, column 5: bad dedent: the indentation is 4, between the open levels 2 and 6"
    );
    for text in ["a\n\tb\n        c", "a\n        b\n\t c", "a\n\tb\n\t\tc\n        d"] {
        assert!(laid_out(text).ends_with("inconsistent use of tabs and spaces in indentation"));
    }
    assert_eq!(tokens("a\n  b\n c").to_slice().unwrap_err().kind(), ErrorKind::Syntax);
}

#[derive(Debug, PartialEq)]
struct Node(Range<usize>, Vec<Node>);

/// `a` alone, or `a:` with a block.
fn blocks() -> HeapParser<'static, [char], Vec<Node>, No> {
    let node = recursive(|node: Rule<[char], Node>| {
        let block = node.many1().delimited_by((just(':'), just(';'), just('{')), just('}'));
        let children = block.or(just(';').map(|_| Vec::new()));
        just('a').ignore_then(children).spanned().map(|(children, span)| Node(span, children))
    });
    HeapParser::new(node.many()).unwrap()
}

fn write(random: &mut Random, indent: &str, depth: usize, text: &mut String) -> Vec<Node> {
    let nodes = (0..1 + random.below(3)).map(|_| {
        *text += random.pick(&["", "", "\n", "   # a\n", "\t\r\n"]);
        *text += indent;
        let (start, is_block) = (text.len(), depth > 0 && random.below(2) == 0);
        *text += if is_block { random.pick(&["a:", "a \\\n:"]) } else { "a" };
        *text += random.pick(&["\n", "\r\n", "  # b \\\n"]);
        let inner = indent.to_owned() + random.pick(&[" ", "    ", "\t"]);
        let children = if is_block { write(random, &inner, depth - 1, text) } else { Vec::new() };
        Node(start..children.last().map_or(start + 1, |last| last.0.end), children)
    });
    nodes.collect()
}

#[test]
fn a_tree_is_read_as_it_was_written() {
    let (parser, pipeline) = (blocks(), lexer().indented(layout()).pipe(blocks()));
    for_seeds(40, |random| {
        let mut text = String::new();
        let tree = Ok(write(random, "", 4, &mut text));
        assert_eq!(tokens(&text).parse(&parser), tree, "{text:?}");
        assert_eq!(pipeline.parse(&text), tree, "{text:?}");
        assert_eq!(parser.count(tokens(&text).to_slice().unwrap()), Ok(1.into()));
        true
    });
}

#[test]
fn errors_name_the_added_tokens() {
    let pipeline = lexer().indented(layout()).pipe(blocks());
    let error = |text| pipeline.parse(text).unwrap_err().to_string();
    assert_eq!(error("a\n  a"), "line 2, column 3: expected `'a'` or end of input, found `'{'`");
    assert_eq!(error("a:\n a:\na"), "line 3, column 1: expected `'{'`, found `'}'`");
    // The earliest error wins.
    assert!(error("b:\n  a\n a").starts_with("line 1, column 1: expected"));
    assert!(error("a:\n  a\n b").starts_with("line 3, column 2: bad dedent"));
    assert_eq!(error("a:\n  a\n $"), "line 3, column 2: unexpected `$`");
}

#[test]
fn tokens_may_take_the_whitespace_after_them() {
    let lexer = HeapParser::new(satisfy::<str>(|c| !c.is_whitespace()).token()).unwrap();
    let pipeline = Pipeline::new(lexer).indented(layout()).pipe(blocks());
    let tree = vec![Node(0..8, vec![Node(7..8, vec![])]), Node(10..11, vec![])];
    assert_eq!(pipeline.parse("a :\n\n  a \na\n"), Ok(tree));
}
