//! A small language in two stages: a lexer takes care of keywords and comments, and a grammar of its
//! tokens of precedence. Errors of both stages point into the text.
//!
//! `cargo run --example language -- 'let x = 2 in x * x'` prints a program with its structure
//! bracketed. With no argument it shows a good program and an error of each stage.

use std::error::Error;
use std::io::{self, Write};
use std::process::ExitCode;

use parser_core::Pipeline;
use parser_core::prelude::*;
use regex_nfa::Lexer;

const SAMPLES: [&str; 3] = [
    "let letter = 2 in  // `letter` is a name\nif letter <= 3 then 1 + 2 * -letter else /* never */ 0",
    "let price = 3 in\n  price * $2",
    "let x = 1 in  /* no `else` */\n  if x < 2 then x in 3",
];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Reserved,
    Name,
    Number,
}

type Token<'i> = (Kind, &'i str);

/// The longest match wins, so `letter` is a name. On a tie the first rule wins, so `let` is not.
fn lexer() -> Result<Lexer<Kind>, regex_nfa::Error> {
    Lexer::builder()
        .skip(r"\s+|//.*|/\*([^*]|\*+[^*/])*\*+/")
        .rule("let|in|if|then|else|[<>=]=?|[-+*/()]", Kind::Reserved)
        .rule("[A-Za-z_][A-Za-z0-9_]*", Kind::Name)
        .rule("[0-9]+", Kind::Number)
        .build()
}

fn expression<'i>() -> impl Grammar<[Token<'i>], String> {
    let name = token(Kind::Name).label("a name");
    let number = token(Kind::Number).label("a number");
    let binary = |left, operator, right| format!("({left} {operator} {right})");
    recursive(move |expr| {
        let group = expr.clone().delimited_by(word("("), word(")"));
        let atom = number.or(name.clone()).or(group);
        let signed = word("-").ignore_then(atom.clone()).map(|atom| format!("(-{atom})")).or(atom);
        let product = signed.chainl1(operator(["*", "/"]), binary);
        let sum = product.chainl1(operator(["+", "-"]), binary);
        let comparison = sum.chainl1(operator(["<", "<=", "==", ">=", ">"]), binary);

        let after = |keyword| word(keyword).ignore_then(expr.clone());
        let binding = (word("let").ignore_then(name), after("="), after("in"))
            .map(|(name, value, body)| format!("(let {name} = {value} in {body})"));
        let branch = (after("if"), after("then"), after("else"))
            .map(|(test, yes, no)| format!("(if {test} then {yes} else {no})"));
        binding.or(branch).or(comparison).label("an expression")
    })
}

fn token<'i>(wanted: Kind) -> impl Grammar<[Token<'i>], String> {
    select(move |&(kind, text): &Token<'i>| (kind == wanted).then(|| text.to_owned()))
}

fn word<'i>(text: &'static str) -> impl Grammar<[Token<'i>], &'static str> {
    just((Kind::Reserved, text)).to(text).label(&format!("`{text}`"))
}

fn operator<'i, const N: usize>(
    texts: [&'static str; N],
) -> impl Grammar<[Token<'i>], &'static str> {
    choice(texts.map(word)).label("an operator")
}

fn language<'i>() -> Result<Pipeline<'i, &'i str, String>, Box<dyn Error>> {
    Ok(Pipeline::new(lexer()?).pipe(HeapParser::new(expression())?))
}

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let given = std::env::args().nth(1);
    let programs = given.as_deref().map_or(SAMPLES.to_vec(), |program| vec![program]);
    let language = language()?;
    let mut status = ExitCode::SUCCESS;
    for program in programs {
        match language.parse(program).map(|tree| writeln!(io::stdout(), "{tree}")) {
            Ok(Err(error)) if error.kind() == io::ErrorKind::BrokenPipe => break,
            Ok(written) => written?,
            Err(error) => {
                error.report(program).eprint();
                // The samples are wrong on purpose.
                status = u8::from(given.is_some()).into();
            }
        }
    }
    Ok(status)
}

#[test]
fn keywords_comments_and_precedence() {
    let language = language().unwrap();
    let tree = "(let letter = 2 in (if (letter <= 3) then (1 + (2 * (-letter))) else 0))";
    assert_eq!(language.parse(SAMPLES[0]).unwrap(), tree);
    assert_eq!(language.parse("9 /* a */ - 2 /** b **/ - (1)").unwrap(), "((9 - 2) - 1)");
}

#[test]
fn errors_of_both_stages_point_into_the_text() {
    let language = language().unwrap();
    let error = |program| language.parse(program).unwrap_err().to_string();
    assert_eq!(error(SAMPLES[1]), "line 2, column 11: unexpected `$`");
    assert_eq!(error(SAMPLES[2]), "line 2, column 19: expected `else` or an operator, found `in`");
    assert_eq!(error("let if = 1 in 2"), "line 1, column 5: expected a name, found `if`");
}
