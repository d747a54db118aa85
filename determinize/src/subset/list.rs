//! Subsets, numbered as they come and kept in one allocation.

use std::hash::BuildHasher;
use std::ops::{Index, Range};

use rustc_hash::FxBuildHasher;

use crate::StateId;
use crate::graph::{HashIndex, Rows};

/// A place in [`Subsets`].
pub(crate) type SubsetId = u32;

const NONE: SubsetId = SubsetId::MAX;

pub(crate) struct Subsets {
    members: Rows<StateId>,
    /// By state, the subset that has just that state, if any. Where an NFA is
    /// deterministic already, nothing is hashed.
    singles: Vec<SubsetId>,
    others: HashIndex,
}

impl Subsets {
    /// What a subset takes beside its members: its bound, and a slot of the table at its usual load.
    pub(crate) const OVERHEAD: usize = 20;

    pub(crate) fn new(states: usize) -> Self {
        Self { members: Rows::new(), singles: vec![NONE; states], others: HashIndex::default() }
    }

    pub(crate) fn len(&self) -> usize {
        self.members.len()
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(self.members.items()) + self.len() * Self::OVERHEAD
    }

    /// The members of some subsets, one after another.
    pub(super) fn members_of(&self, ids: Range<SubsetId>) -> &[StateId] {
        &self.members.items()
            [self.members.span(ids.start).start..self.members.span(ids.end - 1).end]
    }

    pub(super) fn has_single(&self, state: StateId) -> bool {
        self.singles.get(state as usize).is_some_and(|&id| id != NONE)
    }

    /// The number of `subset`, which is the [length](Self::len) so far if it is new.
    #[inline]
    pub(crate) fn id(&mut self, subset: &[StateId]) -> SubsetId {
        let fresh = self.len() as SubsetId;
        let id = if let [state] = *subset {
            let slot = &mut self.singles[state as usize];
            *slot = fresh.min(*slot);
            *slot
        } else {
            self.others
                .find_or(fresh, FxBuildHasher.hash_one(subset), |id| self.members[id] == *subset)
        };
        if id == fresh {
            self.members.extend(subset);
            self.members.close_row();
        }
        id
    }
}

impl Index<SubsetId> for Subsets {
    type Output = [StateId];

    #[inline]
    fn index(&self, id: SubsetId) -> &[StateId] {
        &self.members[id]
    }
}
