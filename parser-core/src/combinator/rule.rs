//! Grammars behind a pointer: boxed ones, and rules that can refer to each other.
//!
//! Inside a grammar a rule is referred to weakly, so recursion makes no cycle of strong pointers.

use std::fmt;
use std::panic::Location;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock, Weak};

use update_monad::{Progress, Yes};

use super::marker::Marker;
use crate::error::GrammarErrorKind;
use crate::graph::{BLIND, Builder, Entry, RuleKind, Site, StateId};
use crate::input::Input;
use crate::oracle::{HeldRule, Passage};
use crate::typed::{
    Combinator, Cursor, Definition, Description, Erased, Key, Mode, Out, borrow_held, put,
};

/// A grammar with its type erased, from [`boxed`](crate::Grammar::boxed) or
/// [`recursive`](crate::recursive). Clones share it.
///
/// `'g` is how long its closures and its input type live: `'static` for most grammars over `str`,
/// and `'i` for one over `&'i str`.
#[must_use = "a grammar does nothing until a parser is made of it"]
pub struct Boxed<'g, I: Input + ?Sized, O, P = Yes>(
    pub(crate) Arc<Shared<'g, I, O>>,
    pub(crate) Marker<P>,
);

/// A reference to a recursive rule, for use inside the grammar that owns the rule. See
/// [`recursive`](crate::recursive) and [`rules`](crate::rules).
#[must_use = "a grammar does nothing until a parser is made of it"]
pub struct Rule<'g, I: Input + ?Sized, O, P = Yes>(
    pub(crate) Weak<Shared<'g, I, O>>,
    pub(crate) Marker<P>,
);

pub(crate) struct Shared<'g, I: Input + ?Sized, O> {
    body: OnceLock<Box<dyn Erased<I, O> + 'g>>,
    redefined: AtomicBool,
    kind: RuleKind,
    label: Option<Arc<str>>,
    place: Option<&'static Location<'static>>,
    key: Key<O>,
}

impl<'g, I: Input + ?Sized, O> Shared<'g, I, O> {
    #[track_caller]
    pub(crate) fn declare(kind: RuleKind, label: Option<&str>) -> Arc<Self> {
        let (body, redefined) = Default::default();
        let place = kind.is_recursive().then_some(Location::caller());
        Arc::new(Shared {
            body,
            redefined,
            kind,
            label: label.map(Arc::from),
            place,
            key: Key::new(),
        })
    }

    pub(crate) fn define(&self, body: impl Combinator<Input = I, Output = O> + 'g) {
        if self.body.set(Box::new(body)).is_err() {
            self.redefined.store(true, Ordering::Relaxed);
        }
    }

    fn call<'d>(
        self: Arc<Self>,
        description: &mut Description<'_, 'd, I>,
        slot: usize,
        next: StateId,
    ) -> StateId
    where
        Self: 'd,
    {
        let declare = |builder: &mut Builder<'_>| {
            builder.declare_at(self.kind, self.label.as_ref(), self.place)
        };
        description.call(self.clone(), &declare, slot, next)
    }

    #[inline(always)]
    fn fill<M: Mode>(
        &self,
        cursor: &mut Cursor<'_, I>,
        site: Option<&Site>,
        out: &mut Out<M, O>,
    ) -> Option<()> {
        let is_usual = cursor.has_stack::<O>() && !cursor.has_spare();
        if let (Some(site), Some(body), true) = (site, self.body.get(), is_usual) {
            let mut call =
                |cursor: &mut Cursor<'_, I>| M::call(&**body, cursor, site.block as usize, out);
            if matches!(site.entry, Entry::Plain) {
                return call(cursor);
            } else if matches!(site.entry, Entry::Recursive)
                || cursor.is_scripted() && self.kind.is_recursive()
            {
                return cursor.nest(call);
            }
        }
        self.fill_with_care::<M>(cursor, site, out)
    }

    #[inline(never)]
    fn take_back<M: Mode>(
        &self,
        cursor: &mut Cursor<'_, I>,
        slot: usize,
        passage: &Passage,
        out: &mut Out<M, O>,
    ) {
        let mut value = None;
        M::update::<_, (), ()>(out, &mut None, &mut None, |out, _, _| value = out.take());
        cursor.shelve((&self.key, slot), passage, value);
    }

    #[inline(always)]
    fn enter(
        &self,
        cursor: &mut Cursor<'_, I>,
        run: impl FnOnce(&mut Cursor<'_, I>) -> Option<()>,
    ) -> Option<()> {
        if self.kind.is_recursive() { cursor.nest(run) } else { run(cursor) }
    }

    #[inline(never)]
    fn fill_with_care<M: Mode>(
        &self,
        cursor: &mut Cursor<'_, I>,
        site: Option<&Site>,
        out: &mut Out<M, O>,
    ) -> Option<()> {
        if !cursor.has_stack::<O>() {
            return cursor
                .with_stack::<O>(&mut |cursor| self.fill_with_care::<M>(cursor, site, out));
        }
        let Some(body) = self.body.get().map(|body| &**body) else { return cursor.give_up() };
        let Some(site) = site else {
            cursor.enter_unanalysed(std::ptr::from_ref(self).addr())?;
            let filled = self.enter(cursor, |cursor| M::call(body, cursor, BLIND, out));
            cursor.leave_unanalysed();
            return filled;
        };
        if cursor.has_spare() && cursor.spare_rule == site.callee {
            let value = cursor.shelf.take(&self.key);
            // A value that was too large has been dropped, and one that was never built is not there.
            if (value.is_some() || !M::KEEPS) && cursor.take_spare(site) {
                return put(out, M::make(|| value.expect("it was checked")));
            }
        }
        let block = site.block as usize;
        match if cursor.is_scripted() { Entry::Plain } else { site.entry } {
            Entry::Plain | Entry::Recursive => {
                self.enter(cursor, |cursor| M::call(body, cursor, block, out))
            }
            // A `convert` in a tail needs the value so far, even if the whole is dropped.
            Entry::Loop(number) if M::KEEPS || cursor.wants_values => M::keeping(out, |out| {
                cursor.grow(number, site.state, |cursor| match out.take() {
                    None => body.keep(cursor, block, out),
                    Some(so_far) => self.key.lend(so_far, || body.keep(cursor, block, out)),
                })
            }),
            Entry::Loop(number) => {
                cursor.grow(number, site.state, |cursor| body.skip(cursor, block))?;
                put(out, M::make(|| unreachable!("a value that is skipped is not made")))
            }
            Entry::Head => {
                cursor.skip_head()?;
                let so_far = self.key.take();
                if M::KEEPS && so_far.is_none() {
                    return cursor.give_up();
                }
                put(out, M::make(|| so_far.expect("it was checked")))
            }
            Entry::Refused => cursor.refuse(site),
        }
    }
}

impl<I: Input + ?Sized, O> Definition<I> for Shared<'_, I, O> {
    fn slots(&self) -> usize {
        self.body.get().map_or(0, |body| body.slots())
    }

    fn describe_body<'d>(
        &self,
        description: &mut Description<'_, 'd, I>,
        slot: usize,
        next: StateId,
    ) -> StateId
    where
        Self: 'd,
    {
        let (kind, fault) = match self.body.get() {
            None => (GrammarErrorKind::UndefinedRule, "is never defined"),
            Some(_) if self.redefined.load(Ordering::Relaxed) => {
                (GrammarErrorKind::RedefinedRule, "is defined twice")
            }
            Some(body) => return body.describe_erased(description, slot, next),
        };
        let name = description.builder.owner_name();
        description.builder.refuse(kind, &format!("{name} {fault}"))
    }
}

impl<I: Input + ?Sized, O> Drop for Shared<'_, I, O> {
    fn drop(&mut self) {
        // A loop can box a grammar inside a million others.
        stacker::maybe_grow(64 << 10, 1 << 20, || drop(self.body.take()));
    }
}

impl<I: Input + ?Sized, O, P: Progress> Combinator for Boxed<'_, I, O, P> {
    type Input = I;
    type Output = O;
    type Progress = P;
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
        self.0.clone().call(description, slot, next)
    }

    #[inline(always)]
    fn fill<M: Mode>(
        &self,
        cursor: &mut Cursor<'_, Self::Input>,
        slot: usize,
        out: &mut Out<M, Self::Output>,
    ) -> Option<()> {
        self.0.fill::<M>(cursor, cursor.site(slot), out)
    }

    #[inline(always)]
    fn take_back<M: Mode>(
        &self,
        cursor: &mut Cursor<'_, Self::Input>,
        slot: usize,
        passage: &Passage,
        out: &mut Out<M, Self::Output>,
    ) {
        self.0.take_back::<M>(cursor, slot, passage, out);
    }
}

impl<I: Input + ?Sized, O, P: Progress> Combinator for Rule<'_, I, O, P> {
    type Input = I;
    type Output = O;
    type Progress = P;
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
        match self.0.upgrade() {
            Some(shared) => shared.call(description, slot, next),
            None => {
                let message = "a rule is used after the grammar that owns it was dropped";
                description.builder.refuse(GrammarErrorKind::UndefinedRule, message)
            }
        }
    }

    #[inline(always)]
    fn fill<M: Mode>(
        &self,
        cursor: &mut Cursor<'_, Self::Input>,
        slot: usize,
        out: &mut Out<M, Self::Output>,
    ) -> Option<()> {
        let site = cursor.site(slot);
        match self.held(cursor.context.held, site) {
            Some(shared) => shared.fill::<M>(cursor, site, out),
            None => self.fill_unheld::<M>(cursor, out),
        }
    }

    #[inline(always)]
    fn take_back<M: Mode>(
        &self,
        cursor: &mut Cursor<'_, Self::Input>,
        slot: usize,
        passage: &Passage,
        out: &mut Out<M, Self::Output>,
    ) {
        if let Some(shared) = self.held(cursor.context.held, cursor.site(slot)) {
            shared.take_back::<M>(cursor, slot, passage, out);
        }
    }
}

impl<'g, I: Input + ?Sized, O, P> Rule<'g, I, O, P> {
    #[inline(always)]
    fn held<'a>(
        &'a self,
        held: &'a [HeldRule<'_>],
        site: Option<&Site>,
    ) -> Option<&'a Shared<'g, I, O>> {
        borrow_held(&self.0, held.get(site?.callee as usize)?.as_ref()?)
    }

    /// Runs a rule in a grammar that `bind` gave.
    #[cold]
    fn fill_unheld<M: Mode>(&self, cursor: &mut Cursor<'_, I>, out: &mut Out<M, O>) -> Option<()> {
        match self.0.upgrade() {
            Some(shared) => shared.fill_with_care::<M>(cursor, None, out),
            None => cursor.give_up(),
        }
    }
}

/// A grammar that owns the rules it refers to.
#[derive(Clone)]
pub(crate) struct Group<'r, G>(pub(crate) G, pub(crate) Arc<dyn Send + Sync + 'r>);

impl<G: Combinator> Combinator for Group<'_, G> {
    type Input = G::Input;
    type Output = G::Output;
    type Progress = G::Progress;
    const SLOTS: usize = G::SLOTS;

    fn describe<'g>(
        &self,
        description: &mut Description<'_, 'g, Self::Input>,
        slot: usize,
        next: StateId,
    ) -> StateId
    where
        Self: 'g,
    {
        description.keep(self.1.clone());
        self.0.describe(description, slot, next)
    }

    #[inline(always)]
    fn fill<M: Mode>(
        &self,
        cursor: &mut Cursor<'_, Self::Input>,
        slot: usize,
        out: &mut Out<M, Self::Output>,
    ) -> Option<()> {
        self.0.fill::<M>(cursor, slot, out)
    }
}

impl<I: Input + ?Sized, O, P> Clone for Boxed<'_, I, O, P> {
    fn clone(&self) -> Self {
        Boxed(self.0.clone(), self.1)
    }
}

impl<I: Input + ?Sized, O, P> Clone for Rule<'_, I, O, P> {
    fn clone(&self) -> Self {
        Rule(self.0.clone(), self.1)
    }
}

impl<I: Input + ?Sized, O, P> fmt::Debug for Boxed<'_, I, O, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Boxed").finish_non_exhaustive()
    }
}

impl<I: Input + ?Sized, O, P> fmt::Debug for Rule<'_, I, O, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let label = self.0.upgrade().and_then(|shared| shared.label.clone());
        f.debug_struct("Rule").field("label", &label).finish_non_exhaustive()
    }
}
