//! The typed parts of a grammar that the engines call back: predicates, filters and binds.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::combinator::Subject;
use super::cursor::Cursor;
use super::host::TypedHost;
use super::sorter::Sorter;
use crate::error::{Error, Expected};
use crate::graph::RuleId;
use crate::input::{Input, View};
use crate::oracle::{HeldRule, Oracle, Setting};

pub(super) type Predicate<'g, I> = Arc<dyn Fn(&<I as Input>::Item) -> bool + Send + Sync + 'g>;

/// Like a graph, one set of hooks can continue the numbers of another.
pub(crate) struct Hooks<'g, I: Input + ?Sized + 'g> {
    tests: Vec<Predicate<'g, I>>,
    /// Each with the slot of its subject.
    subjects: Vec<(Arc<dyn Subject<I> + 'g>, usize)>,
    /// Those of the tests that capture nothing.
    bare_tests: Vec<(u32, Expected)>,
    first_test: usize,
    first_subject: usize,
    /// The id and the block of each shared rule, by address.
    pub(super) rules: FxHashMap<usize, (RuleId, usize)>,
    /// The shared rules by id. Holding them keeps their addresses theirs.
    pub(crate) held: Vec<HeldRule<'g>>,
    /// Groups of rules, of which a `bind` may yet call any.
    pub(super) groups: Vec<Arc<dyn Send + Sync + 'g>>,
    pub(crate) sorter: Sorter<'g, I::Item>,
}

impl<'g, I: Input + ?Sized> Hooks<'g, I> {
    pub(crate) fn new() -> Self {
        let (tests, subjects, bare_tests, rules, held, groups) = Default::default();
        let sorter = Sorter::blind();
        Hooks {
            tests,
            subjects,
            bare_tests,
            first_test: 0,
            first_subject: 0,
            rules,
            held,
            groups,
            sorter,
        }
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

    pub(super) fn add_test(&mut self, test: Predicate<'g, I>) -> u32 {
        self.tests.push(test);
        self.next_test() - 1
    }

    pub(super) fn add_subject(&mut self, subject: Arc<dyn Subject<I> + 'g>, slot: usize) -> u32 {
        self.subjects.push((subject, slot));
        (self.first_subject + self.subjects.len() - 1) as u32
    }

    #[cfg(feature = "tools")]
    pub(crate) fn passes(&self, test: u32, item: &I::Item) -> bool {
        self.test(test).is_some_and(|test| test(item))
    }

    /// Runs `build` with a cursor on `view`, which guesses unless it has a script.
    #[inline(always)]
    pub(crate) fn with_cursor<T>(
        &self,
        context: Setting<'_>,
        view: View<'_, I>,
        more: bool,
        script: Option<&[u32]>,
        build: impl FnOnce(&mut Cursor<'_, I>) -> T,
    ) -> T {
        let mut host = TypedHost { context, fixed: self, grown: &mut None, view, patch: None };
        let reading = self.sorter.read(view.content);
        build(&mut Cursor::new(Oracle::new(context, reading.tape(more), &mut host, script), view))
    }

    /// Runs `build` by a script that an engine found.
    #[inline(always)]
    pub(crate) fn replay<T>(
        &self,
        context: Setting<'_>,
        view: View<'_, I>,
        script: &[u32],
        build: impl FnOnce(&mut Cursor<'_, I>) -> Option<T>,
    ) -> Result<T, Error> {
        self.with_cursor(context, view, false, Some(script), |cursor| {
            build(cursor).ok_or_else(|| cursor.take_error())
        })
    }

    pub(super) fn test(&self, test: u32) -> Option<&Predicate<'g, I>> {
        self.tests.get((test as usize).checked_sub(self.first_test)?)
    }

    pub(super) fn subject(&self, subject: u32) -> Option<&(Arc<dyn Subject<I> + 'g>, usize)> {
        self.subjects.get((subject as usize).checked_sub(self.first_subject)?)
    }

    /// How many hooks there are that only one description can refer to.
    pub(super) fn count(&self) -> usize {
        self.tests.len() + self.subjects.len() + self.rules.len()
    }

    /// The same as `add_test`, but a test that captures nothing has one number however often it is
    /// added. So grammars that a `bind` gives can be found equal.
    pub(super) fn share_test(&mut self, test: Predicate<'g, I>, expected: &Expected) -> u32 {
        let code = |test: &Predicate<'g, I>| Arc::as_ptr(test).with_addr(0);
        let is_same = |(id, name): &&(u32, Expected)| {
            name == expected
                && self.test(*id).is_some_and(|known| std::ptr::eq(code(known), code(&test)))
        };
        if size_of_val(&*test) > 0 {
            return self.add_test(test);
        } else if let Some(&(id, _)) = self.bare_tests.iter().find(is_same) {
            return id;
        }
        self.bare_tests.push((self.next_test(), expected.clone()));
        self.add_test(test)
    }
}
