//! The methods that combine grammars.

use std::ops::{Bound, Range, RangeBounds};

use update_monad::{Consumes, No, Progress, Yes};

use crate::build::Combinator;
use crate::combinator::{
    Around, AtLeast, Bind, Boxed, Chain, Committed, Convert, Filter, First, Fold, Ignored,
    Labelled, Make, Map, MapSlice, Marker, NonEmpty, Not, Or, Peek, Rounds, Shared, Slice, Spanned,
    Token, chain_right, list, nothing,
};
use crate::graph::RuleKind;
use crate::input::{Input, TextInput};

/// A description of a language over the [`Input`] `I`, and of how to make an `O` from each parse.
///
/// `P` is [`Yes`] if every success consumes input, and [`No`] if one might not. A tuple of up to ten
/// grammars is their sequence. Write `impl Grammar<&'i str, O>` as a return type, and give the whole
/// to a [`HeapParser`](crate::HeapParser). The trait cannot be implemented outside this crate.
///
/// A grammar stands for *all* its successes, in order: an earlier alternative before a later one, and
/// more repeats before fewer. Its closures may run for attempts that come to nothing, may run more
/// than once, and may not run where their value is dropped, so they should have no effects.
///
/// The supertrait `Combinator` seals it. Where a signature has `G: Combinator`, read it as any
/// grammar, with `G::Output` for `O` and `G::Progress` for `P`.
#[must_use = "a grammar does nothing until a parser is made of it"]
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a grammar that reads `{I}` and gives `{O}`",
    label = "not such a grammar",
    note = "text is not one: match it with `literal` or `symbol`",
    note = "the guard of a `guarded` rule is not one: reach the rule with `after`"
)]
pub trait Grammar<I: Input + ?Sized, O, P: Progress = Yes>:
    Combinator<Input = I, Output = O, Progress = P>
{
    /// Changes the value.
    fn map<U>(self, map: impl Fn(O) -> U + Clone + Send + Sync) -> impl Grammar<I, U, P> {
        Map(self, map)
    }

    /// Replaces the value.
    fn to<U: Clone + Send + Sync>(self, value: U) -> impl Grammar<I, U, P> {
        Map(Ignored(self), move |()| value.clone())
    }

    /// Changes the value, or fails with an error that has this span.
    ///
    /// The error is the result of that parse: no other alternative is tried in its place. To reject
    /// a parse, use [`filter`](Self::filter).
    ///
    /// ```
    /// # use parser_core::prelude::*;
    /// let byte = HeapParser::new(regex::<&str>("[0-9]+").convert(str::parse::<u8>))?;
    /// assert_eq!(byte.parse("200"), Ok(200));
    /// assert_eq!(byte.parse("300").unwrap_err().span(), 0..3);
    /// # Ok::<(), parser_core::GrammarError>(())
    /// ```
    fn convert<U, E>(
        self,
        convert: impl Fn(O) -> Result<U, E> + Clone + Send + Sync,
    ) -> impl Grammar<I, U, P>
    where
        E: Into<Box<dyn std::error::Error + Send + Sync>>,
    {
        Convert(self, convert)
    }

    /// Keeps only the parses whose value passes. Each one is built to find out.
    fn filter(self, test: impl Fn(&O) -> bool + Clone + Send + Sync) -> impl Grammar<I, O, P> {
        Filter(self, test)
    }

    /// Goes on with a grammar that depends on the value.
    ///
    /// `next` runs once for each parse, so an ambiguous `self` can take exponential time, and what it
    /// gives runs without lookahead. Prefer [`then`](Self::then) where it will do, and make regexes
    /// outside the closure.
    ///
    /// ```
    /// # use parser_core::prelude::*;
    /// let length = regex::<&str>("[0-9]+").convert(str::parse).skip(literal(":"));
    /// assert_eq!(HeapParser::new(length.bind(take).many())?.parse("2:hi3:a:b"), Ok(vec!["hi", "a:b"]));
    /// # Ok::<(), parser_core::GrammarError>(())
    /// ```
    fn bind<U, Q: Progress, G: Grammar<I, U, Q>>(
        self,
        next: impl Fn(O) -> G + Clone + Send + Sync,
    ) -> impl Grammar<I, U, P::Or<Q>> {
        Bind(self, next, Marker::NEW)
    }

    /// The input that was matched, in place of the value.
    fn slice(self) -> impl Grammar<I, I::Slice, P> {
        Slice(self)
    }

    /// Makes a value from the `&str` or `&[T]` that was matched, without copying it on any input.
    fn map_slice<U>(
        self,
        map: impl Fn(&I::Content) -> U + Clone + Send + Sync,
    ) -> impl Grammar<I, U, P> {
        MapSlice(self, map)
    }

    /// The offsets that were matched, in place of the value. In a stream or a later stage of a
    /// pipeline they are offsets into the original input.
    fn span(self) -> impl Grammar<I, Range<usize>, P> {
        Map(Spanned(Ignored(self)), |((), span)| span)
    }

    /// The value with its [`span`](Self::span).
    fn spanned(self) -> impl Grammar<I, (O, Range<usize>), P> {
        Spanned(self)
    }

    /// Names this grammar in errors: an error at its start expects the label, not its tokens. An
    /// empty label hides it, as suits whitespace and comments.
    fn label(self, label: &str) -> impl Grammar<I, O, P> + use<Self, I, O, P> {
        Labelled(self, label.into())
    }

    /// This, then `next`, with both values. The same as `(self, next)`.
    fn then<U, Q: Progress>(
        self,
        next: impl Grammar<I, U, Q>,
    ) -> impl Grammar<I, (O, U), P::Or<Q>> {
        (self, next)
    }

    /// This, then `next`, with the value of this.
    #[doc(alias = "then_ignore", alias = "terminated")]
    fn skip<U, Q: Progress>(self, next: impl Grammar<I, U, Q>) -> impl Grammar<I, O, P::Or<Q>> {
        Around(nothing(), self, next, Marker::NEW)
    }

    /// This, then `next`, with the value of `next`.
    #[doc(alias = "preceded")]
    fn ignore_then<U, Q: Progress>(
        self,
        next: impl Grammar<I, U, Q>,
    ) -> impl Grammar<I, U, P::Or<Q>> {
        Around(self, next, nothing(), Marker::NEW)
    }

    /// `open`, this, then `close`, with the value of this.
    fn delimited_by<A, B, Q: Progress, R: Progress>(
        self,
        open: impl Grammar<I, A, Q>,
        close: impl Grammar<I, B, R>,
    ) -> impl Grammar<I, O, Q::Or<P::Or<R>>> {
        Around(open, self, close, Marker::NEW)
    }

    /// This, then any [`space`](crate::space).
    fn token(self) -> impl Grammar<I, O, P>
    where
        I: TextInput,
    {
        Around(nothing(), self, Labelled(Token::space(), "".into()), Marker::NEW)
    }

    /// Any [`space`](crate::space), then this. A grammar of tokens starts so.
    fn after_space(self) -> impl Grammar<I, O, P>
    where
        I: TextInput,
    {
        Around(Labelled(Token::space(), "".into()), self, nothing(), Marker::NEW)
    }

    /// The successes of this, and then those of `other`. Their order never loses a parse.
    ///
    /// ```
    /// # use parser_core::prelude::*;
    /// let parser = HeapParser::new(literal::<&str>("<").or(literal("<=")).skip(literal("1")))?;
    /// assert_eq!(parser.parse("<=1"), Ok("<="));
    /// # Ok::<(), parser_core::GrammarError>(())
    /// ```
    fn or<Q: Progress>(self, other: impl Grammar<I, O, Q>) -> impl Grammar<I, O, P::And<Q>> {
        Or(self, other, Marker::NEW)
    }

    /// The successes of this, or if it has none here, those of `other`. What comes later does not
    /// undo the choice.
    fn committed_or<Q: Progress>(
        self,
        other: impl Grammar<I, O, Q>,
    ) -> impl Grammar<I, O, P::And<Q>> {
        Committed(self, other)
    }

    /// Only the first success. `a.or(b).first()` is the choice of a PEG, and the `+++` of Hutton and
    /// Meijer; `a.many().first()` is a repeat that does not give back.
    fn first(self) -> impl Grammar<I, O, P> {
        First(self)
    }

    /// This, or else nothing.
    #[doc(alias = "opt", alias = "or_not")]
    fn optional(self) -> impl Grammar<I, Option<O>, No> {
        Or(Map(self, Some), Make(Marker::NEW, || None), Marker::NEW)
    }

    /// The successes of this, without consuming.
    #[doc(alias = "look_ahead")]
    fn peek(self) -> impl Grammar<I, O, No> {
        Peek(self)
    }

    /// Succeeds, without consuming, where this has no success.
    fn not(self) -> impl Grammar<I, (), No> {
        Not(self)
    }

    /// This, unless `next` matches right after it.
    fn not_followed_by<U, Q: Progress>(self, next: impl Grammar<I, U, Q>) -> impl Grammar<I, O, P> {
        Around(nothing(), self, Not(next), Marker::NEW)
    }

    /// Types this as consuming. If it can match nothing, making a parser fails; inside a
    /// [`bind`](Self::bind) it is [`non_empty`](Self::non_empty).
    fn consuming(self) -> impl Grammar<I, O> {
        NonEmpty { inner: self, checked: true }
    }

    /// Only the successes that consume.
    fn non_empty(self) -> impl Grammar<I, O> {
        NonEmpty { inner: self, checked: false }
    }

    /// Any number of these, most first. It gives back what the rest of the grammar needs.
    ///
    /// ```compile_fail
    /// # use parser_core::prelude::*;
    /// literal::<&str>("a").optional().many(); // It might never end.
    /// ```
    #[doc(alias = "many0", alias = "repeated")]
    fn many(self) -> impl Grammar<I, Vec<O>, No>
    where
        P: Consumes,
    {
        list(self, nothing(), AtLeast::<0>)
    }

    /// One or more of these.
    fn many1(self) -> impl Grammar<I, Vec<O>>
    where
        P: Consumes,
    {
        list(self, nothing(), AtLeast::<1>)
    }

    /// A number of these within `range`, most first.
    fn repeat(self, range: impl RangeBounds<usize>) -> impl Grammar<I, Vec<O>, No>
    where
        P: Consumes,
    {
        let min = match range.start_bound() {
            Bound::Included(&min) => min,
            Bound::Excluded(&below) => below.saturating_add(1),
            Bound::Unbounded => 0,
        };
        let bounds = match range.end_bound() {
            Bound::Included(&max) => (min, Some(max)),
            Bound::Excluded(0) => (min.max(1), Some(0)),
            Bound::Excluded(&above) => (min, Some(above - 1)),
            Bound::Unbounded => (min, None),
        };
        list(self, nothing(), bounds)
    }

    /// Exactly `count` of these. Nothing is allocated before they are found.
    fn times(self, count: usize) -> impl Grammar<I, Vec<O>, No> {
        list(self, nothing(), (count, Some(count)))
    }

    /// Any number of these, with `separator` between them. One of the two must consume.
    #[doc(alias = "separated", alias = "separated_by")]
    fn sep_by<U, Q: Progress>(self, separator: impl Grammar<I, U, Q>) -> impl Grammar<I, Vec<O>, No>
    where
        Q::Or<P>: Consumes,
    {
        list(self, separator, AtLeast::<0>)
    }

    /// One or more of these, with `separator` between them.
    fn sep_by1<U, Q: Progress>(self, separator: impl Grammar<I, U, Q>) -> impl Grammar<I, Vec<O>, P>
    where
        Q::Or<P>: Consumes,
    {
        list(self, separator, AtLeast::<1>)
    }

    /// Any number of these, folded from the left into what `start` makes.
    fn fold_many<A>(
        self,
        start: impl Fn() -> A + Clone + Send + Sync,
        step: impl Fn(A, O) -> A + Clone + Send + Sync,
    ) -> impl Grammar<I, A, No>
    where
        P: Consumes,
    {
        Make(Marker::NEW, start).foldl(self, step)
    }

    /// This, then any number of `tail`s, folded into its value from the left.
    fn foldl<U, Q: Consumes>(
        self,
        tail: impl Grammar<I, U, Q>,
        step: impl Fn(O, U) -> O + Clone + Send + Sync,
    ) -> impl Grammar<I, O, P> {
        let step = move |value: &mut Option<O>, _: &mut _, tail: &mut Option<U>| {
            *value = value.take().zip(tail.take()).map(|(value, tail)| step(value, tail));
        };
        let rounds = Rounds { item: tail, separator: nothing(), bounds: AtLeast::<0> };
        Fold { start: self, rounds, step, _progress: Marker::NEW }
    }

    /// One or more of these with `operator`s between them, grouped to the left.
    ///
    /// ```
    /// # use parser_core::prelude::*;
    /// let number = regex::<&str>("[0-9]+").convert(str::parse::<i64>);
    /// let sum = number.chainl1(just('+').or(just('-')), |a, op, b| if op == '+' { a + b } else { a - b });
    /// assert_eq!(HeapParser::new(sum)?.parse("9-3-2+1"), Ok(5));
    /// # Ok::<(), parser_core::GrammarError>(())
    /// ```
    fn chainl1<U, Q: Progress>(
        self,
        operator: impl Grammar<I, U, Q>,
        combine: impl Fn(O, U, O) -> O + Clone + Send + Sync,
    ) -> impl Grammar<I, O, P>
    where
        Q::Or<P>: Consumes,
    {
        Chain(Rounds { item: self, separator: operator, bounds: AtLeast::<1> }, combine)
    }

    /// One or more of these with `operator`s between them, grouped to the right.
    fn chainr1<U, Q: Progress>(
        self,
        operator: impl Grammar<I, U, Q>,
        combine: impl Fn(O, U, O) -> O + Clone + Send + Sync,
    ) -> impl Grammar<I, O, P>
    where
        Q::Or<P>: Consumes,
    {
        chain_right(self, operator, combine)
    }

    /// Erases the type. Use it to keep different grammars in one collection, and on a large grammar
    /// that is used in several places, which is then compiled and analysed once.
    fn boxed<'g>(self) -> Boxed<'g, I, O, P>
    where
        Self: 'g,
    {
        let shared = Shared::declare(RuleKind::Plain, None);
        shared.define(self);
        Boxed(shared, Marker::NEW)
    }
}

impl<I: Input + ?Sized, O, P: Progress, G: Combinator<Input = I, Output = O, Progress = P>>
    Grammar<I, O, P> for G
{
}
