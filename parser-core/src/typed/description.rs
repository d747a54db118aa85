//! A grammar being described: its states, and the typed hooks that they refer to by number.

use std::collections::hash_map::Entry;
use std::fmt::Debug;
use std::hash::Hash;
use std::sync::Arc;

use super::combinator::{Definition, Erased, Subject};
use super::hooks::{Hooks, Predicate};
use super::names::Names;
use crate::error::{Expected, GrammarError};
use crate::graph::{Builder, Graph, Lookahead, Outline, RuleId, RuleKind, Site, StateId, Terminal};
use crate::input::{Content, Input, Unit};
use crate::oracle::Hold;

#[expect(missing_debug_implementations, reason = "users cannot name it")]
pub struct Description<'b, 'g, I: Input + ?Sized + 'g> {
    pub(crate) builder: Builder<'b>,
    hooks: &'b mut Hooks<'g, I>,
    /// Shared rules that are called but not yet described, with their blocks. A queue keeps long
    /// chains of rules off the stack.
    queue: Vec<(RuleId, usize, Arc<dyn Definition<I> + 'g>)>,
    names: Names<'g, I::Item>,
}

impl<'b, 'g, I: Input + ?Sized + 'g> Description<'b, 'g, I> {
    pub(crate) fn new(graph: &'b mut Graph, hooks: &'b mut Hooks<'g, I>) -> Self {
        Description { builder: Builder::new(graph), hooks, queue: Vec::new(), names: Names::new() }
    }

    /// A description that gathers the hooks, but only the [`Outline`] of the states.
    #[inline]
    pub(crate) fn outlining(unused: &'b mut Graph, hooks: &'b mut Hooks<'g, I>) -> Self {
        let builder = Builder::outlining(unused);
        Description { builder, hooks, queue: Vec::new(), names: Names::new() }
    }

    /// A faulty grammar has none.
    #[inline]
    pub(crate) fn outline(self) -> Option<Outline> {
        let outline = self.builder.outline?;
        self.finish().ok().map(|_| outline)
    }

    /// Describes the grammar of a parser.
    pub(crate) fn root<O: 'g>(&mut self, root: &(dyn Erased<I, O> + 'g)) {
        self.whole(RuleKind::Root, root.slots(), |description, slot, exit| {
            root.describe_erased(description, slot, exit)
        });
    }

    /// Describes a whole grammar as a rule, and every rule that it calls. `body` is given a slot and
    /// an exit.
    pub(crate) fn whole(
        &mut self,
        kind: RuleKind,
        slots: usize,
        body: impl FnOnce(&mut Self, usize, StateId) -> StateId,
    ) -> RuleId {
        let first = self.builder.graph.nodes.len();
        let (rule, block) = (self.builder.declare(kind, None), self.builder.allocate(slots));
        let opened = self.builder.open(rule);
        let entry = body(self, block, opened.exit);
        self.builder.close(opened, entry);
        self.describe_queued();
        if I::HAS_EFFECTS {
            self.builder.check_effects(first);
        }
        rule
    }

    /// What stands at each slot, or the first fault found.
    pub(crate) fn finish(self) -> Result<Vec<Site>, GrammarError> {
        if self.sorts_tokens() {
            self.hooks.sorter = self.names.sort(self.builder.graph);
        }
        self.builder.fault.map_or(Ok(self.builder.sites), Err)
    }

    fn describe_queued(&mut self) {
        while let Some((rule, block, definition)) = self.queue.pop() {
            let opened = self.builder.open(rule);
            let entry = definition.describe_body(self, block, opened.exit);
            self.builder.close(opened, entry);
        }
    }

    /// Describes a rule that is used only here, and calls it. `body` is given an exit.
    pub(crate) fn enclose(
        &mut self,
        kind: RuleKind,
        label: Option<Arc<str>>,
        next: StateId,
        body: impl FnOnce(&mut Self, StateId) -> StateId,
    ) -> StateId {
        self.enclose_as(kind, label.as_ref(), next, body)
    }

    /// The same with a label that is cloned only if it is kept.
    #[inline]
    pub(crate) fn enclose_as(
        &mut self,
        kind: RuleKind,
        label: Option<&Arc<str>>,
        next: StateId,
        body: impl FnOnce(&mut Self, StateId) -> StateId,
    ) -> StateId {
        let rule = self.builder.declare_at(kind, label, None);
        let opened = self.builder.open(rule);
        let entry = body(self, opened.exit);
        self.builder.close_and_call(opened, entry, next)
    }

    /// Calls a shared rule. It is known by its address, and `declare` is used the first time.
    pub(crate) fn call(
        &mut self,
        definition: Arc<dyn Definition<I> + 'g>,
        declare: &dyn Fn(&mut Builder<'_>) -> RuleId,
        slot: usize,
        next: StateId,
    ) -> StateId {
        let (callee, block) = match self.hooks.rules.entry(Arc::as_ptr(&definition).addr()) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(new) => {
                let (rule, block) =
                    (declare(&mut self.builder), self.builder.allocate(definition.slots()));
                if self.builder.outline.is_none() {
                    self.hooks.held.resize((rule - self.builder.graph.first_rule) as usize, None);
                }
                self.hooks.held.push(Some(Hold::new(definition.clone())));
                self.queue.push((rule, block, definition));
                *new.insert((rule, block))
            }
        };
        let state = self.builder.call(callee, next);
        self.builder.place(slot, Site { state, block: block as u32, callee, ..Site::default() });
        state
    }

    /// Keeps a group of rules alive as long as the states.
    pub(crate) fn keep(&mut self, group: Arc<dyn Send + Sync + 'g>) {
        self.hooks.groups.push(group);
    }

    /// One item that passes `test`.
    pub(crate) fn item(
        &mut self,
        test: Predicate<'g, I>,
        expected: Expected,
        next: StateId,
    ) -> StateId {
        self.item_within(test, true, expected, next)
    }

    /// The same, where it is known whether a character of several bytes may pass.
    pub(crate) fn item_within(
        &mut self,
        test: Predicate<'g, I>,
        may_be_wide: bool,
        expected: Expected,
        next: StateId,
    ) -> StateId {
        let is_analysed = self.builder.is_analysed() && I::Content::unit() != Unit::Tokens;
        let starts = is_analysed.then(|| {
            let items = I::Content::single_bytes();
            let passes = |&byte: &u8| items.get(usize::from(byte)).map_or(may_be_wide, &*test);
            Box::new((0..=u8::MAX).filter(passes).collect::<Lookahead>())
        });
        let test = match self.builder.graph.first_rule {
            0 => self.hooks.add_test(test),
            _ => self.hooks.share_test(test, &expected),
        };
        self.builder.token(Terminal::Item { test, starts, expected: Arc::new(expected) }, next)
    }

    /// One token that equals `value`.
    pub(crate) fn token_of_value(&mut self, value: &I::Item, next: StateId) -> StateId
    where
        I::Item: PartialEq + Send + Sync,
    {
        if self.sorts_tokens() {
            self.names.value(value, self.hooks.next_test());
        }
        let (wanted, expected) = (value.clone(), Expected::Literal(format!("{value:?}")));
        self.item(Arc::new(move |token| *token == wanted), expected, next)
    }

    /// One token that passes `test`, which only those of this kind do.
    pub(crate) fn token_of_kind<K>(
        &mut self,
        kind: &K,
        test: Predicate<'g, I>,
        next: StateId,
    ) -> StateId
    where
        K: for<'t> From<&'t I::Item> + Debug + Hash + 'static,
    {
        if self.sorts_tokens() {
            self.names.kind(kind, self.hooks.next_test());
        }
        self.item(test, Expected::Literal(format!("{kind:?}")), next)
    }

    /// What a `bind` gives comes too late to have columns.
    fn sorts_tokens(&self) -> bool {
        I::Content::unit() == Unit::Tokens && self.builder.graph.first_rule == 0
    }

    /// The number of a `filter` or `bind` whose subject is at `slot`.
    pub(crate) fn subject(&mut self, subject: Arc<dyn Subject<I> + 'g>, slot: usize) -> u32 {
        self.hooks.add_subject(subject, slot)
    }
}
