//! The tree that both spellings of the grammar build. Its text is borrowed, with escapes unread.

#[derive(Debug, PartialEq)]
pub(crate) struct Block<'i> {
    pub(crate) statements: Vec<Stat<'i>>,
    pub(crate) returned: Option<Vec<Exp<'i>>>,
}

#[derive(Debug, PartialEq)]
pub(crate) enum Stat<'i> {
    Empty,
    Assign(Vec<Exp<'i>>, Vec<Exp<'i>>),
    Call(Exp<'i>),
    Label(&'i str),
    Break,
    Goto(&'i str),
    Do(Block<'i>),
    While(Box<(Exp<'i>, Block<'i>)>),
    Repeat(Box<(Block<'i>, Exp<'i>)>),
    If(Vec<(Exp<'i>, Block<'i>)>, Option<Box<Block<'i>>>),
    For(Box<(&'i str, Exp<'i>, Exp<'i>, Option<Exp<'i>>, Block<'i>)>),
    ForIn(Box<(Vec<&'i str>, Vec<Exp<'i>>, Block<'i>)>),
    /// The path to it, and its name if it is a method.
    Function(Box<(Vec<&'i str>, Option<&'i str>, Function<'i>)>),
    LocalFunction(&'i str, Box<Function<'i>>),
    /// Each name has its attribute.
    Local(Vec<(&'i str, Option<&'i str>)>, Vec<Exp<'i>>),
}

#[derive(Debug, PartialEq)]
pub(crate) enum Exp<'i> {
    /// `nil`, `false`, `true` or `...`
    Word(&'i str),
    Numeral(&'i str),
    String(&'i str),
    Function(Box<Function<'i>>),
    Table(Vec<Field<'i>>),
    Name(&'i str),
    Group(Box<Exp<'i>>),
    Suffixed(Box<(Exp<'i>, Suffix<'i>)>),
    Unary(Box<(&'i str, Exp<'i>)>),
    Binary(Box<(Exp<'i>, &'i str, Exp<'i>)>),
}

#[derive(Debug, PartialEq)]
pub(crate) enum Suffix<'i> {
    Index(Exp<'i>),
    Member(&'i str),
    Call(Vec<Exp<'i>>),
    Method(&'i str, Vec<Exp<'i>>),
}

#[derive(Debug, PartialEq)]
pub(crate) enum Field<'i> {
    Keyed(Exp<'i>, Exp<'i>),
    Named(&'i str, Exp<'i>),
    Listed(Exp<'i>),
}

#[derive(Debug, PartialEq)]
pub(crate) struct Function<'i> {
    pub(crate) parameters: Vec<&'i str>,
    pub(crate) is_variadic: bool,
    pub(crate) body: Block<'i>,
}

impl<'i> Exp<'i> {
    pub(crate) fn suffixed(self, suffix: Suffix<'i>) -> Self {
        Exp::Suffixed(Box::new((self, suffix)))
    }

    pub(crate) fn binary(self, operator: &'i str, right: Self) -> Self {
        Exp::Binary(Box::new((self, operator, right)))
    }
}
