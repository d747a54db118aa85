//! Plans that outlive the typed grammars that they were made from.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use super::compiled::{Engine, Program};
use crate::engine::Prepared;
use crate::error::GrammarError;
use crate::graph::{Graph, Outline};
use crate::input::{Content, Input, Unit};
use crate::typed::{Description, Erased, Hooks};

/// The plans of the first few grammars. Finding one writes to nothing that threads share.
#[derive(Default)]
pub(crate) struct Plans([OnceLock<KeptPlan>; 8]);

struct KeptPlan {
    key: (Outline, Unit),
    plan: Arc<Prepared>,
    /// The ids of the shared rules, in the order in which describing meets them.
    shared: Vec<usize>,
}

impl Plans {
    pub(crate) const fn new() -> Self {
        Plans([const { OnceLock::new() }; 8])
    }

    /// A program for the heap.
    #[inline]
    pub(crate) fn program<'g, I: Input + ?Sized + 'g, O: 'g>(
        &'g self,
        root: Box<dyn Erased<I, O> + 'g>,
    ) -> Result<Program<'g, I, O>, GrammarError> {
        let (mut unused, mut hooks) = (Graph::default(), Hooks::new());
        let mut description = Description::outlining(&mut unused, &mut hooks);
        description.root(&*root);
        let key = description.outline().map(|outline| (outline, I::Content::unit()));
        match self.0.iter().map_while(OnceLock::get).find(|known| Some(known.key) == key) {
            Some(known) => {
                hooks.renumber(&known.shared);
                Ok(Program::of_parts(root, Cow::Borrowed(&known.plan), hooks, Engine::Heap))
            }
            None => self.analyse(root, key),
        }
    }

    #[cold]
    fn analyse<'g, I: Input + ?Sized + 'g, O: 'g>(
        &self,
        root: Box<dyn Erased<I, O> + 'g>,
        key: Option<(Outline, Unit)>,
    ) -> Result<Program<'g, I, O>, GrammarError> {
        let program = Program::new(root, Engine::Heap)?;
        if let Some(key) = key {
            let known = || {
                let held = &program.hooks.held;
                let shared = (0..held.len()).filter(|&rule| held[rule].is_some()).collect();
                KeptPlan { key, plan: Arc::clone(&program.plan), shared }
            };
            // Another thread may have come first, with this grammar or another.
            _ = self.0.iter().any(|place| place.get_or_init(known).key == key);
        }
        Ok(program)
    }
}
