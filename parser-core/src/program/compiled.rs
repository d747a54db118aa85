//! A grammar that is ready to run.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use crate::build::{Cursor, Description, Erased, Hooks, Recogniser};
use crate::error::{GrammarError, GrammarErrorKind};
use crate::graph::{Goal, Graph, Plan};
use crate::input::{Content, Input, View};
use crate::limits::Limits;
use crate::oracle::Context;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Engine {
    List,
    Heap,
}

#[expect(missing_debug_implementations, reason = "users cannot name it")]
pub struct Program<'g, I: Input + ?Sized, O> {
    /// Its slots start at 0.
    pub(super) root: Box<dyn Erased<I, O> + 'g>,
    pub(super) plan: Cow<'g, Arc<Plan>>,
    pub(super) hooks: Hooks<'g, I>,
    pub(crate) limits: Limits,
    pub(super) engine: Engine,
    /// Made for the first verdict.
    recogniser: OnceLock<Option<Recogniser>>,
}

impl<'g, I: Input + ?Sized, O> Program<'g, I, O> {
    pub(crate) fn new(
        root: Box<dyn Erased<I, O> + 'g>,
        engine: Engine,
    ) -> Result<Self, GrammarError>
    where
        I: 'g,
        O: 'g,
    {
        let (mut graph, mut hooks) = (Graph::default(), Hooks::new());
        let mut description = Description::new(&mut graph, &mut hooks);
        description.root(&*root);
        let sites = description.finish()?;
        let plan = Plan::new(graph, sites)?;
        match (engine, (0..).zip(&plan.graph.rules).find(|(_, rule)| rule.left_recursive)) {
            (Engine::List, Some((rule, _))) => {
                let message = format!(
                    "{} is left-recursive, which needs `HeapParser`",
                    plan.graph.name_of(rule)
                );
                return Err(GrammarError::new(GrammarErrorKind::LeftRecursion, message));
            }
            (Engine::List, None) => {}
            // So that the first parse is as quick as any other.
            (Engine::Heap, _) => _ = plan.tables(Goal::Whole),
        }
        Ok(Program::of_parts(root, Cow::Owned(Arc::new(plan)), hooks, engine))
    }

    #[inline]
    pub(super) fn of_parts(
        root: Box<dyn Erased<I, O> + 'g>,
        plan: Cow<'g, Arc<Plan>>,
        hooks: Hooks<'g, I>,
        engine: Engine,
    ) -> Self {
        let limits = Limits::default();
        Program { root, plan, hooks, limits, engine, recogniser: OnceLock::new() }
    }

    pub(crate) fn set_limits(&mut self, limits: Limits) {
        (self.limits, self.recogniser) = (limits, OnceLock::new());
    }

    /// The grammar's own way to verdicts. The list parser takes no shortcuts.
    #[inline]
    pub(super) fn recogniser(&self) -> Option<&Recogniser> {
        let make =
            || (self.engine == Engine::Heap).then(|| self.root.recogniser_erased(self.limits))?;
        self.recogniser.get_or_init(make).as_ref()
    }

    #[inline]
    pub(super) fn context(&self, engine: Engine, goal: Goal) -> Context<'_> {
        let tables = if engine == Engine::Heap { self.plan.tables(goal) } else { &self.plan.blind };
        Context {
            plan: &self.plan,
            tables,
            goal,
            held: &self.hooks.held,
            nesting: self.limits.nesting,
        }
    }

    /// The fast path, on all of `view`. `run` is the root in one of its modes.
    #[inline]
    pub(super) fn guess(
        &self,
        view: View<'_, I>,
        run: impl FnOnce(&mut Cursor<'_, I>) -> Option<()>,
    ) -> bool {
        let context = self.context(Engine::Heap, Goal::Whole);
        let whole =
            |cursor: &mut Cursor<'_, I>| run(cursor).filter(|()| cursor.at == view.content.size());
        self.hooks.with_cursor(context, view, false, None, whole).is_ok()
    }
}
