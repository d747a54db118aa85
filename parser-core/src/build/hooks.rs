//! The typed parts of a grammar that the engines call back: predicates, filters and binds.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::combinator::{Judgement, Subject};
use super::cursor::Cursor;
use super::description::Description;
use super::sorter::Sorter;
use crate::engine::{Host, Verdict};
use crate::error::{Cause, Error, ErrorKind};
use crate::graph::{Graph, ItemTests, RuleId};
use crate::input::{Content, Input, View};
use crate::oracle::{Context, Held, Oracle};

pub(super) type Test<'g, I> = Arc<dyn Fn(&<I as Input>::Item) -> bool + Send + Sync + 'g>;

/// Like a graph, one set of hooks can continue the numbers of another.
pub(crate) struct Hooks<'g, I: Input + ?Sized + 'g> {
    tests: Vec<Test<'g, I>>,
    /// Each with the slot of its subject.
    subjects: Vec<(Arc<dyn Subject<I> + 'g>, usize)>,
    first_test: usize,
    first_subject: usize,
    /// The id and the block of each shared rule, by address.
    pub(super) rules: FxHashMap<usize, (RuleId, usize)>,
    /// The shared rules by id. Holding them keeps their addresses theirs.
    pub(crate) held: Vec<Held<'g>>,
    /// Groups of rules, of which a `bind` may yet call any.
    pub(super) groups: Vec<Arc<dyn Send + Sync + 'g>>,
    pub(crate) sorter: Sorter<'g, I::Item>,
}

impl<'g, I: Input + ?Sized> Hooks<'g, I> {
    pub(crate) fn new() -> Self {
        let (tests, subjects, rules, held, groups) = Default::default();
        let sorter = Sorter::blind();
        Hooks { tests, subjects, first_test: 0, first_subject: 0, rules, held, groups, sorter }
    }

    pub(crate) fn continuation(&self) -> Self {
        Hooks { first_test: self.tests.len(), first_subject: self.subjects.len(), ..Hooks::new() }
    }

    pub(super) fn next_test(&self) -> u32 {
        (self.first_test + self.tests.len()) as u32
    }

    /// Gives the shared rules that an outline met, in order, the ids that they have in a plan.
    #[inline]
    pub(crate) fn renumber(&mut self, ids: &[usize]) {
        let Some(last) = ids.last() else { return };
        let met = std::mem::replace(&mut self.held, vec![None; last + 1]);
        ids.iter().zip(met).for_each(|(&id, rule)| self.held[id] = rule);
    }

    pub(super) fn add_test(&mut self, test: Test<'g, I>) -> u32 {
        self.tests.push(test);
        self.next_test() - 1
    }

    pub(super) fn add_subject(&mut self, subject: Arc<dyn Subject<I> + 'g>, slot: usize) -> u32 {
        self.subjects.push((subject, slot));
        (self.first_subject + self.subjects.len() - 1) as u32
    }

    /// Runs `build` with a cursor on `view`.
    #[inline(always)]
    pub(crate) fn with_cursor<T>(
        &self,
        context: Context<'_>,
        view: View<'_, I>,
        more: bool,
        script: Option<&[u32]>,
        build: impl FnOnce(&mut Cursor<'_, I>) -> Option<T>,
    ) -> Result<T, Option<Error>> {
        let items = Tests { hooks: self, content: view.content };
        let reading = self.sorter.read(view.content);
        let mut cursor =
            Cursor::new(Oracle::new(context, reading.tape(more), &items, script), view);
        build(&mut cursor).ok_or_else(|| script.map(|_| cursor.into_oracle().into_error()))
    }
}

struct Tests<'a, 'g, I: Input + ?Sized> {
    hooks: &'a Hooks<'g, I>,
    content: &'a I::Content,
}

impl<I: Input + ?Sized> ItemTests for Tests<'_, '_, I> {
    fn test(&self, test: u32, at: usize) -> Option<usize> {
        let test = &self.hooks.tests[test as usize - self.hooks.first_test];
        self.content.item(at, &**test).and_then(|(passes, end)| passes.then_some(end))
    }
}

pub(crate) struct TypedHost<'a, 'g, I: Input + ?Sized> {
    pub(crate) context: Context<'a>,
    pub(crate) fixed: &'a Hooks<'g, I>,
    /// The hooks of what `bind` has added in this parse.
    pub(crate) grown: &'a mut Hooks<'g, I>,
    pub(crate) view: View<'a, I>,
}

impl<I: Input + ?Sized> ItemTests for TypedHost<'_, '_, I> {
    fn test(&self, test: u32, at: usize) -> Option<usize> {
        let hooks = if (test as usize) < self.grown.first_test { self.fixed } else { &*self.grown };
        Tests { hooks, content: self.view.content }.test(test, at)
    }
}

impl<I: Input + ?Sized> Host for TypedHost<'_, '_, I> {
    fn judge(
        &mut self,
        subject: u32,
        at: usize,
        script: &[u32],
        grown: &mut Graph,
    ) -> Result<Verdict, Error> {
        let added;
        let (subject, slot) = match (subject as usize).checked_sub(self.grown.first_subject) {
            // Judging adds to the list that this one is in.
            Some(index) => {
                added = self.grown.subjects[index].clone();
                &added
            }
            None => &self.fixed.subjects[subject as usize],
        };
        let mut description = Description::new(grown, self.grown);
        let judged =
            self.fixed.with_cursor(self.context, self.view, false, Some(script), |cursor| {
                cursor.at = at;
                subject.judge(cursor, *slot, &mut description)
            });
        description.finish().map_err(|fault| Error::at(Cause::Grammar(fault), at))?;
        match judged.map_err(|error| error.unwrap_or_else(|| Error::at(Cause::Inconsistent, at))) {
            Ok(Judgement::Passes(true)) => Ok(Verdict::Pass),
            Ok(Judgement::Passes(false)) => Ok(Verdict::Reject),
            Ok(Judgement::Continues(rule)) => Ok(Verdict::Continue(rule)),
            Err(error) if error.kind() != ErrorKind::Convert => Err(error),
            Err(_) if subject.passes_without_value() => Ok(Verdict::Pass),
            Err(error) => Ok(Verdict::NoValue(error)),
        }
    }
}
