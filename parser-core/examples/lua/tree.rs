//! The tree of a Lua chunk. It borrows from the source, which need not be UTF-8.

use std::ops::Range;

/// A name, or a numeral or a string as it was written.
pub(crate) type Text<'i> = &'i [u8];

/// A statement or an expression, with the bytes that its tokens cover.
#[derive(Debug, PartialEq)]
pub(crate) struct Node<T: Default> {
    pub(crate) kind: T,
    pub(crate) span: Range<usize>,
}

pub(crate) type Block<'i> = Vec<Node<Stat<'i>>>;
pub(crate) type Expr<'i> = Node<Exp<'i>>;

#[derive(Debug, Default, PartialEq)]
pub(crate) enum Stat<'i> {
    #[default]
    Empty,
    Assign(Vec<Path<'i>>, Vec<Expr<'i>>),
    Call(Path<'i>),
    Label(Text<'i>),
    Break,
    Goto(Text<'i>),
    Do(Block<'i>),
    While(Box<Expr<'i>>, Block<'i>),
    Repeat(Block<'i>, Box<Expr<'i>>),
    If(Vec<(Expr<'i>, Block<'i>)>, Option<Block<'i>>),
    /// The variable, then the start, the limit and perhaps a step.
    For(Text<'i>, Vec<Expr<'i>>, Block<'i>),
    ForIn(Vec<Text<'i>>, Vec<Expr<'i>>, Block<'i>),
    /// The names between dots, and that of a method.
    Function(Vec<Text<'i>>, Option<Text<'i>>, Box<Body<'i>>),
    LocalFunction(Text<'i>, Box<Body<'i>>),
    /// Names with their attributes, and values.
    Local(Vec<(Text<'i>, Option<Text<'i>>)>, Vec<Expr<'i>>),
    Return(Vec<Expr<'i>>),
    /// What a recovering parse could not build.
    Error,
}

#[derive(Debug, Default, PartialEq)]
pub(crate) enum Exp<'i> {
    #[default]
    Nil,
    Boolean(bool),
    Numeral(Text<'i>),
    String(Text<'i>),
    Vararg,
    Function(Box<Body<'i>>),
    Path(Path<'i>),
    Table(Vec<Field<'i>>),
    Binary(Text<'i>, Box<[Expr<'i>; 2]>),
    Unary(Text<'i>, Box<Expr<'i>>),
    /// What a recovering parse could not build.
    Error,
}

/// The manual's `prefixexp`: a start, and the suffixes that are applied to it in turn.
#[derive(Debug, PartialEq)]
pub(crate) struct Path<'i>(pub(crate) Start<'i>, pub(crate) Vec<(Suffix<'i>, Range<usize>)>);

#[derive(Debug, PartialEq)]
pub(crate) enum Start<'i> {
    Name(Text<'i>),
    Parenthesized(Box<Expr<'i>>),
}

#[derive(Debug, PartialEq)]
pub(crate) enum Suffix<'i> {
    Member(Text<'i>),
    Index(Box<Expr<'i>>),
    /// The name of a method, and the arguments.
    Call(Option<Text<'i>>, Vec<Expr<'i>>),
}

#[derive(Debug, PartialEq)]
pub(crate) enum Field<'i> {
    Keyed(Box<Expr<'i>>, Expr<'i>),
    Named(Text<'i>, Expr<'i>),
    Positional(Expr<'i>),
}

#[derive(Debug, PartialEq)]
pub(crate) struct Body<'i> {
    /// The last may be `...`.
    pub(crate) parameters: Vec<Text<'i>>,
    pub(crate) block: Block<'i>,
}

impl<T: Default> Node<T> {
    pub(crate) fn new((kind, span): (T, Range<usize>)) -> Self {
        Node { kind, span }
    }
}

/// Rust drops a tree by recursion, and a sum of a million terms is a million deep.
impl<T: Default> Drop for Node<T> {
    fn drop(&mut self) {
        stacker::maybe_grow(64 << 10, 1 << 20, || self.kind = T::default());
    }
}

/// Most lists are short, so this starts with room for two.
pub(super) fn pushed<T>(mut items: Vec<T>, last: T) -> Vec<T> {
    if items.capacity() == 0 {
        items = Vec::with_capacity(2);
    }
    items.push(last);
    items
}

pub(super) fn appended<T>((items, last): (Vec<T>, Option<T>)) -> Vec<T> {
    last.into_iter().fold(items, pushed)
}

pub(super) fn prepended<T>(first: T, items: Vec<T>) -> Vec<T> {
    std::iter::once(first).chain(items).collect()
}
