//! The language's tokens, from logos.

use logos::Logos;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[logos(skip(r"[ \t\r\n]+|//[^\n]*|/\*([^*]|\*+[^*/])*\*+/", allow_greedy = true))]
#[rustfmt::skip]
pub(super) enum Kind {
    #[regex("[A-Za-z_][A-Za-z0-9_]*")] Name,
    #[regex("[0-9]+")] Number,
    #[regex(r#""[^"\n]*""#)] String,
    #[token("let")] Let,
    #[token("fn")] Fn,
    #[token("if")] If,
    #[token("else")] Else,
    #[token("while")] While,
    #[token("return")] Return,
    #[token("true")] True,
    #[token("false")] False,
    #[token("(")] Open,
    #[token(")")] Close,
    #[token("{")] Begin,
    #[token("}")] End,
    #[token(",")] Comma,
    #[token(";")] Semicolon,
    #[token("=")] Assign,
    #[token("!")] Not,
    #[token("||")] Or,
    #[token("&&")] And,
    #[token("<")] Less,
    #[token("<=")] AtMost,
    #[token(">")] Greater,
    #[token(">=")] AtLeast,
    #[token("==")] Equal,
    #[token("!=")] Unequal,
    #[token("+")] Plus,
    #[token("-")] Minus,
    #[token("*")] Star,
    #[token("/")] Slash,
    #[token("%")] Percent,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'i> {
    pub(super) kind: Kind,
    pub(super) text: &'i str,
}

impl From<&Token<'_>> for Kind {
    #[inline]
    fn from(token: &Token<'_>) -> Kind {
        token.kind
    }
}

pub(super) fn lex(text: &str) -> Option<Vec<Token<'_>>> {
    let tokens = Kind::lexer(text).spanned();
    tokens.map(|(kind, span)| Some(Token { kind: kind.ok()?, text: &text[span] })).collect()
}
