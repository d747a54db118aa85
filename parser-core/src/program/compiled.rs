//! A grammar that is ready to run.

use std::borrow::Cow;
use std::sync::Arc;

use crate::engine::{Prepared, Verdicts};
use crate::error::{GrammarError, GrammarErrorKind};
use crate::graph::{Goal, Graph, Plan};
use crate::input::{Content, Input, View};
use crate::limits::Limits;
use crate::oracle::{Guessed, Setting};
use crate::typed::{Cursor, Description, Erased, Hooks};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Engine {
    List,
    Heap,
}

#[expect(missing_debug_implementations, reason = "users cannot name it")]
pub struct Program<'g, I: Input + ?Sized, O> {
    /// Its slots start at 0.
    pub(super) root: Box<dyn Erased<I, O> + 'g>,
    pub(super) plan: Cow<'g, Arc<Prepared>>,
    pub(super) hooks: Hooks<'g, I>,
    pub(crate) limits: Limits,
    pub(super) engine: Engine,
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
        let plan = Plan::new(graph, sites, I::Content::unit())?;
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
        Ok(Program::of_parts(root, Cow::Owned(Arc::new(Prepared::new(plan))), hooks, engine))
    }

    #[inline]
    pub(super) fn of_parts(
        root: Box<dyn Erased<I, O> + 'g>,
        plan: Cow<'g, Arc<Prepared>>,
        hooks: Hooks<'g, I>,
        engine: Engine,
    ) -> Self {
        Program { root, plan, hooks, limits: Limits::default(), engine }
    }

    #[inline]
    pub(super) fn context(&self, engine: Engine, goal: Goal) -> Setting<'_> {
        let tables = if engine == Engine::Heap { self.plan.tables(goal) } else { &self.plan.blind };
        Setting { plan: &self.plan, tables, goal, held: &self.hooks.held, limits: &self.limits }
    }

    /// What the fast path needs. The list parser takes no shortcuts.
    #[inline]
    pub(super) fn guessing(&self, goal: Goal) -> Option<Setting<'_>> {
        (self.engine == Engine::Heap).then(|| self.context(Engine::Heap, goal))
    }

    #[inline]
    pub(super) fn verdicts(&self) -> &Verdicts {
        if self.engine == Engine::Heap { self.plan.verdicts() } else { &Verdicts::Guess }
    }

    /// The fast path, on all of `view`. `run` is the root in one of its modes. The error says how
    /// the guess went, if there was one.
    #[inline]
    pub(super) fn guess(
        &self,
        view: View<'_, I>,
        run: impl FnOnce(&mut Cursor<'_, I>) -> Option<()>,
    ) -> Result<(), Option<Guessed>> {
        self.hooks.with_cursor(
            self.guessing(Goal::Whole).ok_or(None)?,
            view,
            false,
            None,
            |cursor| match run(cursor) {
                Some(()) if cursor.at == view.content.size() => Ok(()),
                _ => Err(Some(cursor.guessed())),
            },
        )
    }
}
