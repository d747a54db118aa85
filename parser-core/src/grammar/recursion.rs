//! Grammars that refer to themselves.

use std::cell::RefCell;
use std::fmt;
use std::sync::Arc;

use update_monad::{Consumes, No, Progress, Yes};

use super::methods::Grammar;
use crate::combinator::{Boxed, Group, Marker, Rule, Shared};
use crate::graph::RuleKind;
use crate::input::Input;
use crate::typed::Combinator;

/// A rule that may refer to itself anywhere, also at its start. It must consume.
///
/// ```
/// # use parser_core::prelude::*;
/// let sum = recursive::<&str, _>(|sum| {
///     let number = regex("[0-9]+").convert(str::parse::<i64>);
///     sum.skip(literal("+")).then(number.clone()).map(|(a, b)| a + b).or(number)
/// });
/// assert_eq!(HeapParser::new(sum)?.parse("1+2+3"), Ok(6));
/// # Ok::<(), parser_core::GrammarError>(())
/// ```
///
/// `G` is any [`Grammar`] over `I`, and `G::Output` is its value. Name the input, as above. If the
/// compiler needs the output type early too, give both on the closure: `|sum: Rule<&str, i64>|`.
#[track_caller]
pub fn recursive<'g, I, G>(
    body: impl FnOnce(Rule<'g, I, G::Output>) -> G,
) -> Boxed<'g, I, G::Output>
where
    I: Input + ?Sized,
    G: Combinator<Input = I, Progress: Consumes> + 'g,
{
    tie(false, body)
}

/// A [`recursive`] rule that may match nothing.
#[track_caller]
pub fn recursive_or_empty<'g, I, G>(
    body: impl FnOnce(Rule<'g, I, G::Output, No>) -> G,
) -> Boxed<'g, I, G::Output, No>
where
    I: Input + ?Sized,
    G: Combinator<Input = I> + 'g,
{
    tie(false, body)
}

/// A rule that can reach itself only after consuming, which the compiler checks. It is never
/// left-recursive, so it runs on both parsers. It may match nothing if `P` is [`No`].
///
/// ```
/// # use parser_core::prelude::*;
/// let depth = guarded::<&str, _>(|depth| {
///     let inner = depth.after(literal("("), |depth| depth.skip(literal(")")));
///     inner.map(|(_, depth)| depth + 1).or(literal("x").to(0))
/// });
/// assert_eq!(ListParser::new(depth)?.parse("((x))"), Ok(2));
/// # Ok::<(), parser_core::GrammarError>(())
/// ```
#[track_caller]
pub fn guarded<'g, I, G>(
    body: impl FnOnce(Guard<'g, I, G::Output, G::Progress>) -> G,
) -> Boxed<'g, I, G::Output, G::Progress>
where
    I: Input + ?Sized,
    G: Combinator<Input = I> + 'g,
{
    tie(true, |rule| body(Guard(rule)))
}

#[track_caller]
fn tie<'g, G: Combinator + 'g, P>(
    guarded: bool,
    body: impl FnOnce(Rule<'g, G::Input, G::Output, P>) -> G,
) -> Boxed<'g, G::Input, G::Output, P> {
    let shared = Shared::declare(RuleKind::Recursive { guarded }, None);
    shared.define(body(Rule(Arc::downgrade(&shared), Marker::NEW)));
    Boxed(shared, Marker::NEW)
}

/// The way to a [`guarded`] rule from inside it. It is not a grammar.
pub struct Guard<'g, I: Input + ?Sized, O, P = Yes>(Rule<'g, I, O, P>);

impl<'g, I: Input + ?Sized, O, P: Progress> Guard<'g, I, O, P> {
    /// `prefix`, which must consume, then what `rest` makes of the rule. It has both values.
    pub fn after<A, B, Q, R, F, G, H>(
        &self,
        prefix: F,
        rest: H,
    ) -> impl Grammar<I, (A, B), Q::Or<R>> + use<'g, I, O, P, A, B, Q, R, F, G, H>
    where
        Q: Consumes,
        R: Progress,
        F: Grammar<I, A, Q>,
        G: Grammar<I, B, R>,
        H: FnOnce(Rule<'g, I, O, P>) -> G,
    {
        (prefix, rest(self.0.clone()))
    }
}

impl<I: Input + ?Sized, O, P> fmt::Debug for Guard<'_, I, O, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Guard").finish_non_exhaustive()
    }
}

/// Rules that refer to each other: declare them, define them, and return the grammar to start from.
///
/// ```
/// # use parser_core::prelude::*;
/// let even = rules(|rules| {
///     let even = rules.declare_or_empty::<&str, u32>("even");
///     let odd = rules.declare("odd");
///     even.define(odd.clone().skip(literal("x")).map(|n: u32| n + 1).or(pure(0)));
///     odd.define(even.clone().skip(literal("x")).map(|n| n + 1));
///     even
/// });
/// let parser = HeapParser::new(even)?;
/// assert_eq!(parser.parse("xxxx"), Ok(4));
/// assert!(parser.parse("xxx").is_err());
/// # Ok::<(), parser_core::GrammarError>(())
/// ```
pub fn rules<'g, I, O, P, G>(write: impl FnOnce(&Rules<'g>) -> G) -> Boxed<'g, I, O, P>
where
    I: Input + ?Sized,
    P: Progress,
    G: Grammar<I, O, P> + 'g,
{
    let rules = Rules(RefCell::default());
    let start = write(&rules);
    Group(start, Arc::new(rules.0.into_inner())).boxed()
}

/// Where the rules of one call to [`rules`] are declared.
pub struct Rules<'g>(RefCell<Vec<Arc<dyn Send + Sync + 'g>>>);

impl<'g> Rules<'g> {
    /// A rule that must consume. Its name is its [`label`](Grammar::label).
    #[track_caller]
    pub fn declare<I: Input + ?Sized + 'g, O: 'g>(&self, name: &str) -> Rule<'g, I, O> {
        self.declare_as(name)
    }

    /// A rule that may match nothing.
    #[track_caller]
    pub fn declare_or_empty<I: Input + ?Sized + 'g, O: 'g>(
        &self,
        name: &str,
    ) -> Rule<'g, I, O, No> {
        self.declare_as(name)
    }

    #[track_caller]
    fn declare_as<I: Input + ?Sized + 'g, O: 'g, P>(&self, name: &str) -> Rule<'g, I, O, P> {
        let shared = Shared::declare(RuleKind::Recursive { guarded: false }, Some(name));
        let rule = Rule(Arc::downgrade(&shared), Marker::NEW);
        self.0.borrow_mut().push(shared);
        rule
    }
}

impl fmt::Debug for Rules<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Rules").field("declared", &self.0.borrow().len()).finish()
    }
}

impl<'g, I: Input + ?Sized, O> Rule<'g, I, O> {
    /// Gives a declared rule its body, which must consume.
    pub fn define<Q: Consumes>(&self, body: impl Grammar<I, O, Q> + 'g) {
        self.0.upgrade().inspect(|shared| shared.define(body));
    }
}

impl<'g, I: Input + ?Sized, O> Rule<'g, I, O, No> {
    /// Gives a declared rule its body.
    pub fn define<Q: Progress>(&self, body: impl Grammar<I, O, Q> + 'g) {
        self.0.upgrade().inspect(|shared| shared.define(body));
    }
}
