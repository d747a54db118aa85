//! The methods that combine grammars.

use std::ops::{Bound, Range, RangeBounds};

use update_monad::{Consumes, No, Progress, Yes};

use crate::combinator::{
    Around, AtLeast, Bind, Boxed, Call, Chain, ChainRight, Committed, Constant, Convert, Filter,
    First, Fold, FoldLeft, GroupRight, Ignored, Labelled, List, Longest, Map, MapSlice, Marker,
    NonEmpty, Not, Nothing, Or, Peek, Present, PushOperand, Rounds, Second, Shared, Slice, Space,
    Spanned, Start, hidden_space, list, nothing,
};
use crate::combinator::{Closed, Confined, Counted, Switch};
use crate::combinator::{ConvertState, Effectful, Emit, MapState, WithUpdates};
use crate::combinator::{FilterMap, Placeholder, Unwrapped};
use crate::graph::RuleKind;
use crate::input::{HasState, HasUpdates, Input, TextInput};
use crate::typed::Combinator;

type Optional<I, O, G> = Or<Map<G, Present>, Map<Nothing<I>, Marker<Option<O>>>, No>;

type Trailing<I, O, G, S, P> = Around<
    Nothing<I>,
    List<I, O, G, Ignored<S>, AtLeast<1>, P>,
    Or<Ignored<NonEmpty<S>>, Nothing<I>, No>,
    P,
>;

type OrDefault<I, O, G> = Or<G, Map<Nothing<I>, Marker<O>>, No>;

type Between = (usize, Option<usize>);

/// A description of a language over the [`Input`] `I`, and of how to make an `O` from each parse.
///
/// `P` is [`Yes`] if every success consumes input, and [`No`] if one might not. A tuple of up to ten
/// grammars is their sequence. Write `impl Grammar<&'i str, O>` as a return type, and give the whole
/// to a [`HeapParser`](crate::HeapParser). The types that the methods return are grammars too,
/// and cannot be named.
///
/// A grammar stands for *all* its successes, in order: an earlier alternative before a later one, and
/// more repeats before fewer. Its closures may run for attempts that come to nothing, may run more
/// than once, and may not run where their value is dropped, so they should have no effects. For
/// those there are [`Stateful`](crate::Stateful) and [`Emitting`](crate::Emitting).
/// Threads share a parser, so closures and the values of [`to`](Self::to) are `Clone + Send + Sync`.
/// The values that closures make need be none of these.
///
/// The supertrait `Combinator` seals it. Where a signature has `G: Combinator`, read it as any
/// grammar, with `G::Output` for `O` and `G::Progress` for `P`.
#[must_use = "a grammar does nothing until a parser is made of it"]
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a grammar that reads `{I}` and gives `{O}`",
    label = "not such a grammar",
    note = "text is not one: match it with `literal` or `symbol`",
    note = "a tuple is one if it has two to ten parts, and each of them is one",
    note = "the guard of a `guarded` rule is not one: reach the rule with `after`"
)]
pub trait Grammar<I: Input + ?Sized, O, P: Progress = Yes>:
    Combinator<Input = I, Output = O, Progress = P>
{
    /// Changes the value.
    fn map<U, F>(self, map: F) -> Map<Self, Call<F>>
    where
        F: Fn(O) -> U + Clone + Send + Sync,
    {
        Map(self, Call(map))
    }

    /// Replaces the value.
    fn to<U: Clone + Send + Sync>(self, value: U) -> Map<Ignored<Self>, Constant<U>> {
        Map(Ignored(self), Constant(value))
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
    fn convert<U, E, F>(self, convert: F) -> Convert<Self, F>
    where
        F: Fn(O) -> Result<U, E> + Clone + Send + Sync,
        E: Into<Box<dyn std::error::Error + Send + Sync>>,
    {
        Convert(self, convert)
    }

    /// Changes the value and the state of a [`Stateful`](crate::Stateful) input, which says when
    /// `map` runs.
    fn map_with_state<U, F>(self, map: F) -> Effectful<Self, MapState<F>>
    where
        I: HasState,
        F: Fn(O, &mut I::State) -> U + Clone + Send + Sync,
    {
        Effectful(self, MapState(map))
    }

    /// A [`map_with_state`](Self::map_with_state) that can fail, as [`convert`](Self::convert) does.
    fn convert_with_state<U, E, F>(self, convert: F) -> Effectful<Self, ConvertState<F>>
    where
        I: HasState,
        F: Fn(O, &mut I::State) -> Result<U, E> + Clone + Send + Sync,
        E: Into<Box<dyn std::error::Error + Send + Sync>>,
    {
        Effectful(self, ConvertState(convert))
    }

    /// Keeps the value, and emits an update for it, on an [`Emitting`](crate::Emitting) input.
    #[doc(alias = "tell")]
    fn emit<F>(self, update: F) -> Effectful<Self, Emit<F>>
    where
        I: HasUpdates,
        F: Fn(&O) -> I::Updates + Clone + Send + Sync,
    {
        Effectful(self, Emit(update))
    }

    /// The value with all that was [emitted](Self::emit) inside it, combined in order. Those updates
    /// go no further. Any that no `with_updates` takes are dropped.
    fn with_updates(self) -> WithUpdates<Self>
    where
        I: HasUpdates,
    {
        WithUpdates(self)
    }

    /// Keeps only the parses whose value passes. Each one is built to find out.
    fn filter<F: Fn(&O) -> bool + Clone + Send + Sync>(self, test: F) -> Filter<Self, F> {
        Filter(self, test)
    }

    /// Changes the value, or rules the parse out, so that the next alternative is tried.
    ///
    /// ```
    /// # use parser_core::prelude::*;
    /// let number = regex::<&str>("[0-9.]+");
    /// let integer = number.clone().filter_map(|text| text.parse::<u8>().ok()).map(Ok);
    /// let parser = HeapParser::new(integer.or(number.convert(str::parse::<f64>).map(Err)))?;
    /// assert_eq!((parser.parse("200")?, parser.parse("300")?), (Ok(200), Err(300.0)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[doc(alias = "verify_map", alias = "map_opt", alias = "try_map")]
    fn filter_map<U, F>(self, map: F) -> FilterMap<Self, F, U>
    where
        F: Fn(O) -> Option<U> + Clone + Send + Sync,
    {
        Unwrapped(Filter(Map(self, Call(map)), Option::is_some))
    }

    /// Goes on with a grammar that depends on the value.
    ///
    /// `next` runs once for each parse, so an ambiguous `self` can take exponential time, and what it
    /// gives runs without lookahead. Prefer [`then`](Self::then), [`counted`](Self::counted),
    /// [`confined`](Self::confined) or [`switch`](Self::switch) where they will do.
    ///
    /// ```
    /// # use parser_core::prelude::*;
    /// let length = regex::<&str>("[0-9]+").convert(str::parse).skip(literal(":"));
    /// assert_eq!(HeapParser::new(length.bind(take).many())?.parse("2:hi3:a:b"), Ok(vec!["hi", "a:b"]));
    /// # Ok::<(), parser_core::GrammarError>(())
    /// ```
    fn bind<U, Q: Progress, G: Grammar<I, U, Q>, F>(self, next: F) -> Bind<Self, F, G>
    where
        F: Fn(O) -> G + Clone + Send + Sync,
    {
        Bind(self, next, Marker::NEW)
    }

    /// This as a count, then so many `item`s in a `Vec`. A count that the input cannot hold allocates
    /// nothing, and one that is no `usize` fails as a [`convert`](Self::convert) does.
    ///
    /// ```
    /// # use parser_core::prelude::*;
    /// let ports = big_endian::<&[u8], u8>().counted(big_endian::<_, u16>());
    /// assert_eq!(HeapParser::new(ports)?.parse(b"\x02\0\x50\x01\xBB"), Ok(vec![80, 443]));
    /// # Ok::<(), parser_core::GrammarError>(())
    /// ```
    #[doc(alias = "length_repeat", alias = "length_count")]
    fn counted<U, Q: Consumes, G: Grammar<I, U, Q>>(self, item: G) -> Counted<Self, G>
    where
        O: TryInto<usize>,
        P: Consumes,
    {
        Counted(self, item)
    }

    /// This as a length, then `body` on exactly so many characters, bytes or tokens. To `body` the
    /// input ends there, but its spans and errors are at offsets of the whole.
    ///
    /// ```
    /// # use parser_core::prelude::*;
    /// let names = big_endian::<&[u8], u8>().confined(regex("[a-z]+").sep_by(literal(",")));
    /// let parser = HeapParser::new(names.skip(regex("[a-z]+")))?;
    /// assert_eq!(parser.parse(b"\x04a,bcde"), Ok(vec![&b"a"[..], b"bc"]));
    /// assert_eq!(parser.parse(b"\x04a,b!de").unwrap_err().offset(), 4);
    /// # Ok::<(), parser_core::GrammarError>(())
    /// ```
    #[doc(alias = "length_and_then", alias = "length_value")]
    fn confined<U, Q: Progress, G: Grammar<I, U, Q>>(self, body: G) -> Confined<Self, G>
    where
        O: TryInto<usize>,
        P: Consumes,
    {
        Confined(self, body)
    }

    /// This as a tag, then the case that has that tag. Any other tag does not match, and making a
    /// parser fails if two cases have the same. Cases of different types must be [`boxed`](Self::boxed).
    ///
    /// ```
    /// # use parser_core::prelude::*;
    /// let number = big_endian::<&[u8], u16>().label("a width").switch([
    ///     (8, big_endian::<_, u8>().map(u32::from).boxed()),
    ///     (32, big_endian().boxed()),
    /// ]);
    /// let parser = HeapParser::new(number)?;
    /// assert_eq!(parser.parse(b"\0\x08\xFF"), Ok(255));
    /// assert_eq!(parser.parse(b"\0\x07\xFF").unwrap_err().span(), 0..2);
    /// # Ok::<(), parser_core::GrammarError>(())
    /// ```
    #[doc(alias = "dispatch")]
    fn switch<U, Q: Progress, G: Grammar<I, U, Q>>(
        self,
        cases: impl IntoIterator<Item = (O, G)>,
    ) -> Closed<Self, O, G>
    where
        O: Ord + Send + Sync,
        P: Consumes,
    {
        Switch::new(self, cases, None)
    }

    /// A [`switch`](Self::switch) that hands any other tag to `otherwise`, as [`bind`](Self::bind) does.
    fn switch_or<U, Q: Progress, G: Grammar<I, U, Q>, R: Progress, H: Grammar<I, U, R>, F>(
        self,
        cases: impl IntoIterator<Item = (O, G)>,
        otherwise: F,
    ) -> Switch<Self, O, G, F, H>
    where
        F: Fn(O) -> H + Clone + Send + Sync,
        O: Ord + Send + Sync,
        P: Consumes,
    {
        Switch::new(self, cases, Some(otherwise))
    }

    /// The input that was matched, in place of the value.
    fn slice(self) -> Slice<Self> {
        Slice(self)
    }

    /// Makes a value from the `&str` or `&[T]` that was matched, without copying it on any input.
    fn map_slice<U, F>(self, map: F) -> MapSlice<Self, F>
    where
        F: Fn(&I::Content) -> U + Clone + Send + Sync,
    {
        MapSlice(self, map)
    }

    /// The `Range` of offsets that was matched, in place of the value. In a stream or a later stage of a
    /// pipeline they are offsets into the original input.
    fn span(self) -> Map<Spanned<Ignored<Self>>, Second> {
        Map(Spanned(Ignored(self)), Second)
    }

    /// The value with its [`span`](Self::span).
    fn spanned(self) -> Spanned<Self> {
        Spanned(self)
    }

    /// Names this grammar in errors: an error at its start expects the label, not its tokens. An
    /// empty label hides it, as suits whitespace and comments.
    fn label(self, label: &str) -> Labelled<Self> {
        Labelled(self, label.into())
    }

    /// Marks a node, such as a statement, for which [`recover`](crate::Parser::recover) may put
    /// `placeholder(span)` if there is an error in it. No other method of a parser calls that.
    fn placeholder<F>(self, placeholder: F) -> Placeholder<Self, F>
    where
        F: Fn(Range<usize>) -> O + Clone + Send + Sync,
    {
        Placeholder(self, placeholder)
    }

    /// This, then `next`, with both values. The same as `(self, next)`.
    fn then<U, Q: Progress, G: Grammar<I, U, Q>>(self, next: G) -> (Self, G) {
        (self, next)
    }

    /// This, then `next`, with the value of this.
    #[doc(alias = "then_ignore", alias = "terminated")]
    fn skip<U, Q: Progress, G: Grammar<I, U, Q>>(
        self,
        next: G,
    ) -> Around<Nothing<I>, Self, G, P::Or<Q>> {
        Around(nothing(), self, next, Marker::NEW)
    }

    /// This, then `next`, with the value of `next`.
    #[doc(alias = "preceded")]
    fn ignore_then<U, Q: Progress, G: Grammar<I, U, Q>>(
        self,
        next: G,
    ) -> Around<Self, G, Nothing<I>, P::Or<Q>> {
        Around(self, next, nothing(), Marker::NEW)
    }

    /// `open`, this, then `close`, with the value of this.
    fn delimited_by<U, Q: Progress, G: Grammar<I, U, Q>, V, R: Progress, H: Grammar<I, V, R>>(
        self,
        open: G,
        close: H,
    ) -> Around<G, Self, H, Q::Or<P::Or<R>>> {
        Around(open, self, close, Marker::NEW)
    }

    /// This, then any [`space`](crate::space).
    fn token(self) -> Around<Nothing<I>, Self, Space<I>, P>
    where
        I: TextInput,
    {
        Around(nothing(), self, hidden_space(), Marker::NEW)
    }

    /// Any [`space`](crate::space), then this. A grammar of tokens starts so.
    fn after_space(self) -> Around<Space<I>, Self, Nothing<I>, P>
    where
        I: TextInput,
    {
        Around(hidden_space(), self, nothing(), Marker::NEW)
    }

    /// The successes of this, and then those of `other`. Their order never loses a parse.
    ///
    /// ```
    /// # use parser_core::prelude::*;
    /// let parser = HeapParser::new(literal::<&str>("<").or(literal("<=")).skip(literal("1")))?;
    /// assert_eq!(parser.parse("<=1"), Ok("<="));
    /// # Ok::<(), parser_core::GrammarError>(())
    /// ```
    fn or<Q: Progress, G: Grammar<I, O, Q>>(self, other: G) -> Or<Self, G, P::And<Q>> {
        Or(self, other, Marker::NEW)
    }

    /// The successes of this, or if it has none here, those of `other`. What comes later does not
    /// undo the choice.
    fn committed_or<Q: Progress, G: Grammar<I, O, Q>>(self, other: G) -> Committed<Self, G> {
        Committed(self, other)
    }

    /// Only the first success. `a.or(b).first()` is the choice of a PEG, and the `+++` of Hutton and
    /// Meijer; `a.many().first()` is a repeat that does not give back.
    fn first(self) -> First<Self> {
        First(self)
    }

    /// Only the successes that end furthest, in their order. It says what manuals say in prose, such
    /// as that a call takes every suffix that it can. It may wrap a left-recursive rule from outside.
    ///
    /// ```
    /// # use parser_core::prelude::*;
    /// let name = regex::<&str>("[a-z]");
    /// let call = recursive(|call| name.clone().or((call, literal("()")).slice()));
    /// let statement = call.longest().or(literal("()"));
    /// assert_eq!(HeapParser::new(statement.many())?.parse_unique("f()()g")?, ["f()()", "g"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    fn longest(self) -> Longest<Self> {
        Longest(self)
    }

    /// This, or else nothing, as an `Option`.
    #[doc(alias = "opt", alias = "or_not")]
    fn optional(self) -> Optional<I, O, Self> {
        Or(Map(self, Present), Map(nothing(), Marker::NEW), Marker::NEW)
    }

    /// The successes of this, without consuming.
    #[doc(alias = "look_ahead")]
    fn peek(self) -> Peek<Self> {
        Peek(self)
    }

    /// Succeeds, without consuming, where this has no success.
    fn not(self) -> Not<Self> {
        Not(self)
    }

    /// This, unless `next` matches right after it.
    fn not_followed_by<U, Q: Progress, G: Grammar<I, U, Q>>(
        self,
        next: G,
    ) -> Around<Nothing<I>, Self, Not<G>, P> {
        Around(nothing(), self, Not(next), Marker::NEW)
    }

    /// Types this as consuming. If it can match nothing, making a parser fails; inside a
    /// [`bind`](Self::bind) it is [`non_empty`](Self::non_empty).
    fn consuming(self) -> NonEmpty<Self> {
        NonEmpty { inner: self, checked: true }
    }

    /// Only the successes that consume.
    fn non_empty(self) -> NonEmpty<Self> {
        NonEmpty { inner: self, checked: false }
    }

    /// Types this as [`No`], for a place that also holds grammars that may match nothing.
    fn may_be_empty(self) -> Around<Nothing<I>, Self, Nothing<I>, No> {
        Around(nothing(), self, nothing(), Marker::NEW)
    }

    /// Any number of these in a `Vec`, most first. It gives back what the rest of the grammar needs.
    ///
    /// ```compile_fail
    /// # use parser_core::prelude::*;
    /// literal::<&str>("a").optional().many(); // It might never end.
    /// ```
    #[doc(alias = "many0", alias = "repeated")]
    fn many(self) -> List<I, O, Self, Nothing<I>, AtLeast<0>, No>
    where
        P: Consumes,
    {
        list(self, nothing(), AtLeast)
    }

    /// One or more of these, in a `Vec`.
    fn many1(self) -> List<I, O, Self, Nothing<I>, AtLeast<1>, Yes>
    where
        P: Consumes,
    {
        list(self, nothing(), AtLeast)
    }

    /// A number of these within `range` in a `Vec`, most first. It is typed [`No`].
    fn repeat(self, range: impl RangeBounds<usize>) -> List<I, O, Self, Nothing<I>, Between, No>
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

    /// Exactly `count` of these in a `Vec`, typed [`No`]. Nothing is allocated before they are found.
    fn times(self, count: usize) -> List<I, O, Self, Nothing<I>, Between, No> {
        list(self, nothing(), (count, Some(count)))
    }

    /// Any number of these in a `Vec`, with `separator` between them. One of the two must consume.
    #[doc(alias = "separated", alias = "separated_by")]
    fn sep_by<U, Q: Progress, G: Grammar<I, U, Q>>(
        self,
        separator: G,
    ) -> List<I, O, Self, Ignored<G>, AtLeast<0>, No>
    where
        Q::Or<P>: Consumes,
    {
        list(self, Ignored(separator), AtLeast)
    }

    /// One or more of these in a `Vec`, with `separator` between them.
    fn sep_by1<U, Q: Progress, G: Grammar<I, U, Q>>(
        self,
        separator: G,
    ) -> List<I, O, Self, Ignored<G>, AtLeast<1>, P>
    where
        Q::Or<P>: Consumes,
    {
        list(self, Ignored(separator), AtLeast)
    }

    /// As [`sep_by`](Self::sep_by), but a `separator` may follow the last item. One alone is no list.
    ///
    /// ```
    /// # use parser_core::prelude::*;
    /// let list = HeapParser::new(regex::<&str>("[a-z]").sep_end_by(literal(",")))?;
    /// assert_eq!(list.parse("a,b,")?, ["a", "b"]);
    /// assert!(list.parse(",").is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[doc(alias = "allow_trailing", alias = "trailing")]
    fn sep_end_by<U, Q: Progress, G: Grammar<I, U, Q>>(
        self,
        separator: G,
    ) -> OrDefault<I, Vec<O>, Trailing<I, O, Self, G, P>>
    where
        Q::Or<P>: Consumes,
    {
        Or(self.sep_end_by1(separator), Map(nothing(), Marker::NEW), Marker::NEW)
    }

    /// As [`sep_by1`](Self::sep_by1), but a `separator` may follow the last item.
    fn sep_end_by1<U, Q: Progress, G: Grammar<I, U, Q>>(
        self,
        separator: G,
    ) -> Trailing<I, O, Self, G, P>
    where
        Q::Or<P>: Consumes,
    {
        // A last separator that is empty would be a second parse of the same list.
        let last = Or(Ignored(separator.clone().non_empty()), nothing(), Marker::NEW);
        Around(nothing(), self.sep_by1(separator), last, Marker::NEW)
    }

    /// Any number of these, folded from the left into what `start` makes.
    fn fold_many<A, S, F>(
        self,
        start: S,
        step: F,
    ) -> FoldLeft<I, Map<Nothing<I>, Start<S>>, Self, F, No>
    where
        S: Fn() -> A + Clone + Send + Sync,
        F: Fn(A, O) -> A + Clone + Send + Sync,
        P: Consumes,
    {
        Fold::new(Map(nothing(), Start(start)), self, nothing(), AtLeast, Call(step))
    }

    /// This, then any number of `tail`s, folded into its value from the left.
    fn foldl<U, Q: Consumes, G: Grammar<I, U, Q>, F>(
        self,
        tail: G,
        step: F,
    ) -> FoldLeft<I, Self, G, F, P>
    where
        F: Fn(O, U) -> O + Clone + Send + Sync,
    {
        Fold::new(self, tail, nothing(), AtLeast, Call(step))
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
    fn chainl1<U, Q: Progress, G: Grammar<I, U, Q>, F>(
        self,
        operator: G,
        combine: F,
    ) -> Chain<Self, G, F>
    where
        F: Fn(O, U, O) -> O + Clone + Send + Sync,
        Q::Or<P>: Consumes,
    {
        Chain(Rounds { item: self, separator: operator, bounds: AtLeast }, combine)
    }

    /// One or more of these with `operator`s between them, grouped to the right.
    fn chainr1<U, Q: Progress, G: Grammar<I, U, Q>, F>(
        self,
        operator: G,
        combine: F,
    ) -> ChainRight<I, O, U, Self, G, F, P>
    where
        F: Fn(O, U, O) -> O + Clone + Send + Sync,
        Q::Or<P>: Consumes,
    {
        let start = Map(nothing(), Marker::NEW);
        Map(Fold::new(start, self, operator, AtLeast, PushOperand), GroupRight(combine))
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
