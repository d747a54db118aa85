//! The states and transitions that a lazy DFA has built, up to a number of bytes.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::flat::FlatNfa;
use super::table::LazyState;
use crate::StateId;
use crate::symbol::Classes;

/// With more classes than this, full rows would be nearly empty and few would fit.
const MAX_COLUMNS: usize = 512;
/// Then the classes from this one on share a column that stays unknown, and are hashed instead.
const FIRST_HASHED: u8 = 128;

#[derive(Clone, Debug)]
pub(super) struct Cache<V> {
    states: IndexMap<Box<[StateId]>, (LazyState, Option<V>), FxBuildHasher>,
    /// A row for each state, with a cell for each column. The cell before a row holds the state's
    /// index in `states`.
    pub(super) cells: Vec<LazyState>,
    pub(super) columns: Classes,
    /// By state and class, the transitions that have no cell.
    hashed: FxHashMap<(LazyState, u32), LazyState>,
    pub(super) start: LazyState,
    pub(super) bytes: usize,
    capacity: usize,
    pub(super) clears: u64,
}

impl<V: Clone + Ord> Cache<V> {
    /// The key's pointer, its allocation's header, its hash and its slot in the hash table.
    const ENTRY_BYTES: usize = 56 + size_of::<(LazyState, Option<V>)>();
    /// A hashed transition, in a table that is half full.
    const HASHED_BYTES: usize = 26;

    pub(super) fn new(classes: &Classes, capacity: usize) -> Self {
        let columns = if classes.len() > MAX_COLUMNS {
            classes.merged_from(FIRST_HASHED)
        } else {
            classes.clone()
        };
        let mut states = IndexMap::default();
        states.insert(Box::default(), (LazyState::DEAD, None));
        let mut cells = vec![LazyState::DEAD; columns.len() + 1];
        cells[0] = LazyState(0);
        Self {
            states,
            cells,
            columns,
            hashed: FxHashMap::default(),
            start: LazyState::UNKNOWN,
            bytes: 0,
            capacity,
            clears: 0,
        }
    }

    pub(super) fn entry(&self, state: LazyState) -> (&[StateId], Option<&V>) {
        let index = self.cells[state.0 as usize - 1].0 as usize;
        let (subset, (_, value)) = self.states.get_index(index).expect("the state is still valid");
        (subset, value.as_ref())
    }

    /// A transition that was built and has no cell.
    pub(super) fn hashed(&self, state: LazyState, class: u32) -> Option<LazyState> {
        self.hashed.get(&(state, class)).copied()
    }

    /// The state of `subset`, noted as the one after `state` and `class` if there is room.
    pub(super) fn link(
        &mut self,
        nfa: &FlatNfa<V>,
        state: LazyState,
        class: u32,
        subset: &[StateId],
    ) -> LazyState {
        let clears = self.clears;
        let is_hashed = nfa.classes.len() > MAX_COLUMNS && class >= FIRST_HASHED.into();
        if is_hashed {
            self.reserve(Self::HASHED_BYTES);
        }
        let next = self.intern(nfa, subset);
        if self.clears != clears {
            // `state` is gone.
            return next;
        }
        if is_hashed {
            self.hashed.insert((state, class), next);
        } else {
            self.cells[(state.0 + class) as usize] = next;
        }
        next
    }

    pub(super) fn intern(&mut self, nfa: &FlatNfa<V>, subset: &[StateId]) -> LazyState {
        if let Some(&(state, _)) = self.states.get(subset) {
            return state;
        }
        let row_bytes = (self.columns.len() + 2) * size_of::<LazyState>();
        self.reserve(Self::ENTRY_BYTES + size_of_val(subset) + row_bytes);
        let value = nfa.value(subset.iter().copied()).cloned();
        // Pad so that the row begins at an odd offset just if the state accepts.
        if (self.cells.len() % 2 == 1) == value.is_some() {
            self.cells.push(LazyState::UNKNOWN);
        }
        self.cells.push(LazyState(self.states.len() as u32));
        let state = LazyState(self.cells.len() as u32);
        self.cells.resize(self.cells.len() + self.columns.len(), LazyState::UNKNOWN);
        self.states.insert(subset.into(), (state, value));
        state
    }

    fn reserve(&mut self, bytes: usize) {
        if self.bytes + bytes > self.capacity && self.bytes > 0 {
            self.clear();
        }
        self.bytes += bytes;
    }

    /// Forgets all but the dead state.
    fn clear(&mut self) {
        self.states.truncate(1);
        self.cells.truncate(self.columns.len() + 1);
        self.hashed.clear();
        self.start = LazyState::UNKNOWN;
        self.bytes = 0;
        self.clears += 1;
    }
}
