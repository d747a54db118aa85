//! The verdicts here were taken from `luac5.4 -p`.

use parser_core::Count;
use parser_core::prelude::*;

use super::tree::{Exp, Expr, Path, Start, Stat, Suffix};
use super::{complaint, grammar};

const GOOD: &[&[u8]] = &[
    b"",
    b"--",
    b"--[==",
    b"\xEF\xBB\xBF#!/bin/lua\r\nreturn;",
    b"local x <const>, y <close> = 1, nil",
    b"local function f(a, ...) return ... end function a.b:c(...) end",
    b"for i = 1, 2, 3 do break end for k, v in a, b do goto l ::l:: end",
    b"if a then elseif b then else end while a do end repeat until a; do end",
    b"a.b, c[1], f().x, (g).y = {1, x = 2; [3] = 4,}, {}",
    b"f'a'{1}[[b]]:m\"c\" ; (g)()",
    b"a = 0x.8p-1 + 3. + .5e+3 + 0xe+1 .. 1 // 2 ~ ~3",
    b"a = b..5",
    b"s = '\\255\\0a\\12\\x41\\u{7FFFFFFF}\\z \n \\\r\n\xFF'",
    b"s = [==[ ]] ]=] ]==] --[[ \n ]] t = 1 --[= short",
    b"endless, nothing, iffy = android, order, _",
    b"a = 1 (f)()",
];

const BAD: &[&[u8]] = &[
    b"x = a...5",
    b"local x <const>= 1",
    b"x",
    b"a.b",
    b"(a)",
    b"(a) = 1",
    b"f() = 1",
    b"a, f() = 1",
    b"a:b = 1",
    b"a = f (g).x = 1",
    b"f() (g).x, (h) = 1",
    b"local end = 1",
    b"return 1 x = 2",
    b"t = {,}",
    b"f(a,)",
    b"function f(..., a) end",
    b"for i = 1 do end",
    b"for i = 1, 2, 3, 4 do end",
    b"a = 1..2",
    b"a = 3or 4",
    b"a = 0x",
    b"a = 1e+",
    b"a = t[[1]",
    b"a = t[=1]",
    b"s = '\\256'",
    b"s = '\\q'",
    b"s = '\\u{80000000}'",
    b"s = 'a\nb'",
    b"s = [=[ ]]",
    b"a = 1 --[[ b",
    b"a = 1 --[[b]=]",
    b"caf\xC3\xA9 = 1",
];

#[test]
fn verdicts_are_those_of_luac_and_no_chunk_is_ambiguous() {
    let parser = HeapParser::new(grammar::chunk()).unwrap();
    for (sources, count) in [(GOOD, 1), (BAD, 0)] {
        for source in sources {
            let case = source.escape_ascii();
            assert_eq!(parser.parse(source).is_ok(), count == 1, "{case}");
            assert_eq!(parser.count(source), Ok(Count::from(count)), "{case}");
        }
    }
}

/// The source of each operand, with brackets around each operation.
fn grouped(source: &str, exp: &Expr<'_>) -> String {
    let text = String::from_utf8_lossy;
    match &exp.kind {
        Exp::Unary(op, a) => format!("<{} {}>", text(op), grouped(source, a)),
        Exp::Binary(op, both) => {
            let [a, b] = both.each_ref().map(|exp| grouped(source, exp));
            format!("<{a} {} {b}>", text(op))
        }
        _ => source[exp.span.clone()].to_owned(),
    }
}

#[test]
fn operators_group_as_the_manual_says_and_spans_have_no_blanks() {
    let source = "  return not a == b or -2 ^ -f( x ) ^ 3 --[[c]] .. 'd' .. e - 1 - (2) -- end\n";
    let block = HeapParser::new(grammar::chunk()).unwrap().parse(source.as_bytes()).unwrap();
    assert_eq!(block[0].span, 2..source.find(" -- end").unwrap());
    let Stat::Return(values) = &block[0].kind else { panic!("{block:?}") };
    assert_eq!(values[0].span, 9..block[0].span.end);
    assert_eq!(
        grouped(source, &values[0]),
        "<<<not a> == b> or <<- <2 ^ <- <f( x ) ^ 3>>>> .. <'d' .. <<e - 1> - (2)>>>>"
    );
}

#[test]
fn a_call_takes_every_suffix_that_it_can() {
    let block = HeapParser::new(grammar::chunk()).unwrap().parse(b"f.a()\n(g):m()").unwrap();
    let [statement] = &block[..] else { panic!("{block:?}") };
    let Stat::Call(Path(Start::Name(b"f"), suffixes)) = &statement.kind else {
        panic!("{block:?}")
    };
    let spans: Vec<_> = suffixes.iter().map(|(_, span)| span.clone()).collect();
    assert_eq!(spans, [1..3, 3..5, 6..9, 9..13]);
    assert_eq!(suffixes[3].0, Suffix::Call(Some(b"m"), Vec::new()));
}

#[test]
fn long_chains_and_deep_nests_overflow_no_stack() {
    const LONG: usize = 50_000;
    let sources = [
        format!("x = 1{}", "+1".repeat(LONG)),
        format!("x = 1{}", " .. 1".repeat(LONG)),
        format!("x = {}1", "not ".repeat(LONG)),
        format!("x{} = 1", "().y".repeat(LONG)),
        format!("x = {}{}", "{".repeat(LONG), "}".repeat(LONG)),
        format!("{}{}", "do ".repeat(LONG), "end ".repeat(LONG)),
    ];
    let parser = HeapParser::new(grammar::chunk()).unwrap();
    for source in &sources {
        assert_eq!(parser.parse(source.as_bytes()).map(|block| block.len()), Ok(1));
    }
}

#[test]
fn a_complaint_has_a_place_and_a_cause() {
    let parser = HeapParser::new(grammar::chunk()).unwrap();
    let about = |source| complaint(source, &parser.parse(source).unwrap_err());
    assert!(about(b"x = 1\r\nlocal end = 1").starts_with("2:7: expected `function` or a name"));
    assert_eq!(about(b"s = 'a\\qb'"), "1:8: unexpected `q` in a string that starts at 1:5");
    assert_eq!(about(b"s = 'a\r\n'"), "1:7: unexpected end of line in a string that starts at 1:5");
    assert_eq!(about(b"--[[\n"), "2:1: unexpected end of input in a comment that starts at 1:1");
    for (source, opener) in [
        (&b"print(f(1, 2)\nx = 1"[..], "`(` at 1:6"),
        (b"local function f()\n if a then end", "`function` at 1:7"),
        (b"if a then\n while b do end\nelse", "`if` at 1:1"),
        (b"f(a) for i = 1, 2 do -- do\n", "`for` at 1:6"),
    ] {
        assert!(about(source).ends_with(&format!("; the {opener} is still open")), "{opener}");
    }
    assert!(about(b"\xEF\xBB\xBFx = = 1").starts_with("1:5: "));
    assert!(about(b"\xFF\xFEx\0=\x001\0").contains("UTF-16"));
}

#[cfg(feature = "tools")]
#[test]
fn the_tools_reach_every_statement_and_find_no_ambiguity() {
    let parser = HeapParser::new(grammar::chunk()).unwrap();
    let tools = parser_core::tools::Tools::new(&parser);
    let programs: Vec<Vec<u8>> = tools.generate().take(100).collect();
    let all = String::from_utf8_lossy(&programs.concat()).into_owned();
    for token in ["elseif", "until", "goto", "::", "...", "[[", "not", "~=", "return"] {
        assert!(all.contains(token), "{token}");
    }
    tools.budget(2000).check().assert_unambiguous();
}

#[test]
fn recovery_gives_a_line_for_each_error_and_a_tree() {
    let source = b"if a print(1) end\nlocal b = f(1, 2\nlocal c = 1\nlocal d = 'x\nreturn d";
    let parser = HeapParser::new(grammar::chunk()).unwrap();
    let lines = super::complaints(source, parser.recover(source));
    let ends = [("1:6: ", "insert `then`"), ("3:1: ", "insert `)`"), ("4:", "insert `'`")];
    assert_eq!(lines.len(), ends.len());
    for (line, (place, repair)) in lines.iter().zip(ends) {
        assert!(line.starts_with(place) && line.ends_with(repair), "{line}");
    }
    let block = parser.recover(source).value.unwrap();
    assert!(matches!(&block[3].kind, Stat::Local(_, values) if values[0].kind == Exp::Error));
}

#[test]
fn a_repair_is_the_likely_one_and_says_where_it_is() {
    let parser = HeapParser::new(grammar::chunk()).unwrap();
    for (source, repair) in [
        ("if a = 1 then end", "; replace `=` with `==`"),
        ("x = 1\n\u{a0}y = 2", "; delete `\\u{a0}`"),
        ("repeat\n  done()\n", "; at 2:3, insert `until`"),
        ("--[==[ what it does\nx = 1\ny = 2\n", "; at 1:20, insert `]==]`"),
        ("do x = 1", "is still open; insert `end`"),
        ("do x = 1 -- one", "; insert `end`"),
        ("f(--[[a)\nx = 1\nf(b)\ny = 2\n", "delete `--` and delete `[[`"),
        ("x = [[ some long text", "; insert `]]`"),
    ] {
        let lines = super::complaints(source.as_bytes(), parser.recover(source.as_bytes()));
        assert!(matches!(&lines[..], [line] if line.ends_with(repair)), "{lines:?}");
    }
}
