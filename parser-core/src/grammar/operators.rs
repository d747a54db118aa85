//! Operators as a table.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use update_monad::{Consumes, Progress, Yes};

use super::methods::Grammar;
use crate::combinator::{Applied, Fixity, Table};
use crate::graph::StateId;
use crate::input::Input;
use crate::typed::{Combinator, Cursor, Description, Mode, Out};

/// The grammar of expressions that operators make of some atoms. The table can be filled at run time.
///
/// An operator is any grammar, so `"?" expr ":"` is an infix and `"(" arguments ")"` a postfix. Its
/// action gets its operands and its own value in the order of the input, and then the
/// [`span`](Grammar::span) of them all.
///
/// ```
/// use parser_core::Operators;
/// use parser_core::prelude::*;
///
/// let number = regex::<&str>("[0-9]+").convert(str::parse::<i64>);
/// let expr = Operators::new(number)
///     .ungrouped(1, just('<'), |a, _, b, _| i64::from(a < b))
///     .left(2, just('-'), |a, _, b, _| a - b)
///     .prefix(3, just('-'), |_, a, _| -a)
///     .right(4, just('^'), |a, _, b, _| a.pow(b as u32))
///     .postfix(5, just('!'), |a, _, _| (1..=a).product());
/// let parser = HeapParser::new(expr)?;
/// assert_eq!(parser.parse("-2^3!-1-1"), Ok(-66));
/// assert!(parser.parse("1<2<3").is_err());
/// # Ok::<(), parser_core::GrammarError>(())
/// ```
///
/// A higher level binds tighter. Between two operators of one level, the operand goes to the first,
/// unless that groups to the right. A prefix may start any operand, and takes all that binds tighter
/// than itself: above, `2^-3^4` is `2^(-(3^4))`.
///
/// The table adds no ambiguity, and a chain of any length takes linear time. Where the operators
/// themselves can be read in several ways, the first parse has a tighter one before a looser one, then
/// one that was added earlier, and any operator before an atom or the end of the expression.
#[doc(alias = "pratt", alias = "precedence")]
#[must_use = "a grammar does nothing until a parser is made of it"]
pub struct Operators<'g, I: Input + ?Sized, O>(Table<'g, I, O>);

impl<'g, I: Input + ?Sized, O> Operators<'g, I, O> {
    /// A table without operators.
    pub fn new<P: Consumes>(atom: impl Grammar<I, O, P> + 'g) -> Self {
        Operators(Table::new(Arc::new(atom)))
    }

    /// Adds an operator that comes before its operand.
    pub fn prefix<U, P: Consumes>(
        mut self,
        level: u32,
        operator: impl Grammar<I, U, P> + 'g,
        action: impl Fn(U, O, Range<usize>) -> O + Send + Sync + 'g,
    ) -> Self {
        let action = move |_, value, right: Option<O>, span| Some(action(value, right?, span));
        self.0.add(Fixity::Prefix, level, Applied::<_, _, true>(operator, action));
        self
    }

    /// Adds an operator that comes after its operand.
    pub fn postfix<U, P: Consumes>(
        mut self,
        level: u32,
        operator: impl Grammar<I, U, P> + 'g,
        action: impl Fn(O, U, Range<usize>) -> O + Send + Sync + 'g,
    ) -> Self {
        let action = move |left: Option<O>, value, _, span| Some(action(left?, value, span));
        self.0.add(Fixity::Postfix, level, Applied::<_, _, false>(operator, action));
        self
    }

    /// Adds an infix operator that groups to the left. An infix may match nothing, as in `f x`.
    pub fn left<U, P: Progress>(
        self,
        level: u32,
        operator: impl Grammar<I, U, P> + 'g,
        action: impl Fn(O, U, O, Range<usize>) -> O + Send + Sync + 'g,
    ) -> Self {
        self.infix(Fixity::Left, level, operator, action)
    }

    /// Adds an infix operator that groups to the right.
    pub fn right<U, P: Progress>(
        self,
        level: u32,
        operator: impl Grammar<I, U, P> + 'g,
        action: impl Fn(O, U, O, Range<usize>) -> O + Send + Sync + 'g,
    ) -> Self {
        self.infix(Fixity::Right, level, operator, action)
    }

    /// Adds an infix operator that does not group: an infix of the same level after its second operand is
    /// a syntax error. At most eight levels can have such operators.
    #[doc(alias = "nonassoc", alias = "non_associative")]
    pub fn ungrouped<U, P: Progress>(
        self,
        level: u32,
        operator: impl Grammar<I, U, P> + 'g,
        action: impl Fn(O, U, O, Range<usize>) -> O + Send + Sync + 'g,
    ) -> Self {
        self.infix(Fixity::Ungrouped, level, operator, action)
    }

    fn infix<G: Combinator<Input = I> + 'g>(
        mut self,
        fixity: Fixity,
        level: u32,
        operator: G,
        action: impl Fn(O, G::Output, O, Range<usize>) -> O + Send + Sync + 'g,
    ) -> Self {
        let action = move |left: Option<O>, value, right: Option<O>, span| {
            Some(action(left?, value, right?, span))
        };
        self.0.add(fixity, level, Applied::<_, _, true>(operator, action));
        self
    }
}

impl<I: Input + ?Sized, O> Combinator for Operators<'_, I, O> {
    type Input = I;
    type Output = O;
    type Progress = Yes;
    const SLOTS: usize = 1;

    fn describe<'g>(
        &self,
        description: &mut Description<'_, 'g, Self::Input>,
        slot: usize,
        next: StateId,
    ) -> StateId
    where
        Self: 'g,
    {
        self.0.describe(description, slot, next)
    }

    #[inline(always)]
    fn fill<M: Mode>(
        &self,
        cursor: &mut Cursor<'_, Self::Input>,
        slot: usize,
        out: &mut Out<M, Self::Output>,
    ) -> Option<()> {
        M::either(
            cursor,
            out,
            |cursor, out| self.0.keep(cursor, slot, out),
            |cursor| self.0.skip(cursor, slot),
        )
    }
}

impl<I: Input + ?Sized, O> Clone for Operators<'_, I, O> {
    fn clone(&self) -> Self {
        Operators(self.0.clone())
    }
}

impl<I: Input + ?Sized, O> fmt::Debug for Operators<'_, I, O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Operators").finish_non_exhaustive()
    }
}
