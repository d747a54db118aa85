//! The capture marks that threads have passed, as linked lists that share their beginnings.

use std::ops::Range;

/// A capture slot, and the offset at which a path set it.
pub(crate) type Mark = (u32, usize);

/// The span of each round of `group` along a path.
pub(crate) fn rounds(path: &[Mark], group: usize) -> impl Iterator<Item = Range<usize>> {
    let marks = path.iter().filter(move |mark| mark.0 as usize / 2 == group);
    // A tree built by hand may nest a group in another of the same number.
    let mut open = Vec::new();
    marks.filter_map(move |&(slot, at)| {
        if slot % 2 == 1 {
            return open.pop().map(|start| start..at);
        }
        open.push(at);
        None
    })
}

/// Which marks of a path are wanted. A path may have more.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Keep {
    Nothing,
    /// The last of each slot.
    Last,
    All,
}

/// The last mark of a path, as an index into [`Trails`].
pub(super) type Trail = usize;

pub(super) const NO_MARKS: Trail = usize::MAX;

/// Below this many marks, collecting is not worth its while.
const MIN_COLLECTED: usize = 1024;

#[derive(Clone, Debug, Default)]
pub(super) struct Trails {
    /// Each mark, and the one before it, which has a lower index.
    marks: Vec<(Mark, Trail)>,
    /// How many marks the last collection left.
    survivors: usize,
}

impl Trails {
    pub(super) fn clear(&mut self) {
        self.marks.clear();
        self.survivors = 0;
    }

    #[inline]
    pub(super) fn push(&mut self, trail: Trail, mark: Mark) -> Trail {
        self.marks.push((mark, trail));
        self.marks.len() - 1
    }

    fn backwards(&self, trail: Trail) -> impl Iterator<Item = Mark> {
        std::iter::successors(self.marks.get(trail), |link| self.marks.get(link.1))
            .map(|link| link.0)
    }

    pub(super) fn path(&self, trail: Trail) -> Vec<Mark> {
        let mut path: Vec<_> = self.backwards(trail).collect();
        path.reverse();
        path
    }

    /// Whether the marks have doubled since the last collection, which pays for the next.
    #[inline]
    pub(super) fn is_crowded(&self) -> bool {
        self.marks.len() > MIN_COLLECTED + 2 * self.survivors
    }

    /// Drops the marks that no root wants, and renumbers the roots.
    pub(super) fn collect(&mut self, mut roots: Vec<&mut Trail>, keep: Keep, slots: usize) {
        let mut kept = Trails::default();
        if keep == Keep::All {
            let mut moved = vec![NO_MARKS; self.marks.len()];
            let mut unmoved = Vec::new();
            for root in roots {
                while moved.get(*root) == Some(&NO_MARKS) {
                    unmoved.push(*root);
                    *root = self.marks[*root].1;
                }
                *root = moved.get(*root).copied().unwrap_or(NO_MARKS);
                for index in unmoved.drain(..).rev() {
                    *root = kept.push(*root, self.marks[index].0);
                    moved[index] = *root;
                }
            }
        } else {
            let mut last_seen_by = vec![usize::MAX; slots];
            for (number, root) in roots.iter_mut().enumerate() {
                let is_last = |mark: &Mark| {
                    std::mem::replace(&mut last_seen_by[mark.0 as usize], number) != number
                };
                let last: Vec<_> = self.backwards(**root).filter(is_last).collect();
                **root = last.into_iter().rfold(NO_MARKS, |trail, mark| kept.push(trail, mark));
            }
        }
        *self = Trails { survivors: kept.marks.len(), ..kept };
    }
}
