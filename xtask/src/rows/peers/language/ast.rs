//! The language, and the tree that every contestant builds.
//!
//! ```text
//! program   = statement*
//! block     = "{" statement* "}"
//! statement = "let" name "=" expr ";" / "fn" name "(" [name ("," name)*] ")" block
//!           / "if" expr block ["else" block] / "while" expr block / "return" expr ";"
//!           / name "=" expr ";" / expr ";" / block
//! expr      = unary operands, joined to the left by these levels, loosest first:
//!             ||   &&   < <= > >= == !=   + -   * / %
//! unary     = "-" unary / "!" unary / atom
//! atom      = number / string / "true" / "false" / name "(" [expr ("," expr)*] ")" / name
//!           / "(" expr ")"
//! ```
//!
//! A name is a word that is not a keyword. Whitespace, `// …` and `/* … */` may follow any token.

#[derive(Debug, PartialEq)]
pub(super) enum Statement<'i> {
    Let(&'i str, Expr<'i>),
    Function(&'i str, Vec<&'i str>, Block<'i>),
    If(Expr<'i>, Block<'i>, Option<Block<'i>>),
    While(Expr<'i>, Block<'i>),
    Return(Expr<'i>),
    Assign(&'i str, Expr<'i>),
    Expr(Expr<'i>),
    Block(Block<'i>),
}

pub(super) type Block<'i> = Vec<Statement<'i>>;

#[derive(Debug, PartialEq)]
pub(super) enum Expr<'i> {
    Number(u64),
    /// With its quotes. It has no escapes.
    String(&'i str),
    Bool(bool),
    Variable(&'i str),
    Call(&'i str, Vec<Expr<'i>>),
    Negate(Box<Expr<'i>>),
    Not(Box<Expr<'i>>),
    Binary(Operator, Box<[Expr<'i>; 2]>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Operator {
    Or,
    And,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Equal,
    Unequal,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

/// Each binary operator with its level and its text.
pub(super) const BINARY: [(u32, &str, Operator); 13] = [
    (1, "||", Operator::Or),
    (2, "&&", Operator::And),
    (3, "<", Operator::Less),
    (3, "<=", Operator::AtMost),
    (3, ">", Operator::Greater),
    (3, ">=", Operator::AtLeast),
    (3, "==", Operator::Equal),
    (3, "!=", Operator::Unequal),
    (4, "+", Operator::Add),
    (4, "-", Operator::Subtract),
    (5, "*", Operator::Multiply),
    (5, "/", Operator::Divide),
    (5, "%", Operator::Remainder),
];

pub(super) const KEYWORDS: [&str; 8] =
    ["let", "fn", "if", "else", "while", "return", "true", "false"];

impl Expr<'_> {
    #[inline]
    pub(super) fn binary(left: Self, operator: Operator, right: Self) -> Self {
        Expr::Binary(operator, Box::new([left, right]))
    }
}

#[inline]
pub(super) fn is_keyword(word: &str) -> bool {
    matches!(word, "let" | "fn" | "if" | "else" | "while" | "return" | "true" | "false")
}
