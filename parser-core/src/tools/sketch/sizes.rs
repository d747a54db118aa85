//! The shortest match of each part, and the shortest input around it.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use super::parts::{Atom, Part, PartId, Role, Sketch};

/// The size of what has no match.
const NEVER: u64 = u64::MAX;

/// The size of what has a match that cannot be spelt. No input is that long.
pub(in crate::tools) const UNSPELT: u64 = 1 << 40;

/// A part, and the index of one inside it.
pub(in crate::tools) type Descent = (PartId, usize);

pub(in crate::tools) struct Sizes {
    /// By part, for any match and for one that consumes: the least size, and the index of the
    /// branch, or of the part that consumes. Only a smaller size changes an index, so they lead to
    /// no cycle.
    least: Vec<[(u64, usize); 2]>,
    /// By part: the least input around it, and the last step of the way there.
    around: Vec<(u64, Option<Descent>)>,
    /// By part: where it stands.
    pub(in crate::tools) users: Vec<Vec<Descent>>,
}

impl Sizes {
    pub(in crate::tools) fn of(sketch: &Sketch) -> Self {
        let count = sketch.parts.len();
        let mut users = vec![Vec::new(); count];
        for id in 0..count {
            for (index, &part) in sketch.inside(id).iter().enumerate() {
                users[part].push((id, index));
            }
        }
        let (least, around) = (vec![[(NEVER, 0); 2]; count], vec![(NEVER, None); count]);
        let mut sizes = Sizes { least, around, users };
        sizes.find_least(sketch);
        sizes.find_around(sketch);
        sizes
    }

    /// The size of the shortest match, among those that consume if `solid`.
    pub(in crate::tools) fn least(&self, id: PartId, solid: bool) -> u64 {
        self.least[id][usize::from(solid)].0
    }

    /// The branch that such a match takes, or the part of a sequence that consumes.
    pub(in crate::tools) fn witness(&self, id: PartId, solid: bool) -> usize {
        self.least[id][usize::from(solid)].1
    }

    pub(in crate::tools) fn can_match(&self, id: PartId) -> bool {
        self.least(id, false) < NEVER
    }

    /// The size of the shortest input that a part has a share in.
    pub(in crate::tools) fn through(&self, id: PartId) -> u64 {
        add(self.around[id].0, self.least(id, false))
    }

    /// The same when it is reached by `step`.
    pub(in crate::tools) fn through_step(&self, sketch: &Sketch, step: Descent) -> u64 {
        add(self.around_step(sketch, step), self.least(sketch.inside(step.0)[step.1], false))
    }

    pub(in crate::tools) fn best_step_to(&self, id: PartId) -> Option<Descent> {
        self.around[id].1
    }

    fn find_least(&mut self, sketch: &Sketch) {
        let mut queue: VecDeque<PartId> = (0..sketch.parts.len()).collect();
        let mut is_queued = vec![true; queue.len()];
        while let Some(id) = queue.pop_front() {
            is_queued[id] = false;
            for solid in [false, true] {
                let found = self.estimate(sketch, id, solid);
                if found.0 < self.least(id, solid) {
                    self.least[id][usize::from(solid)] = found;
                    let users = self.users[id].iter().map(|&(user, _)| user);
                    queue.extend(users.filter(|&it| !std::mem::replace(&mut is_queued[it], true)));
                }
            }
        }
    }

    fn estimate(&self, sketch: &Sketch, id: PartId, solid: bool) -> (u64, usize) {
        let best = |parts: &[PartId], solid| {
            parts.iter().map(|&it| self.least(it, solid)).zip(0..).min().unwrap_or((NEVER, 0))
        };
        let inside = sketch.inside(id);
        let any = match &sketch.parts[id] {
            Part::Leaf(leaf, _) => return (size_of(leaf, solid), 0),
            Part::Choice(_) => return best(inside, solid),
            Part::Call(rule) if sketch.rules[*rule].role == Role::NonEmpty => {
                return best(inside, true);
            }
            Part::Repeat { min: 0, .. } => 0,
            &Part::Repeat { item, min, .. } => times(min, self.least(item, false)),
            _ => inside.iter().map(|&part| self.least(part, false)).fold(0, add),
        };
        if solid && any == 0 { best(inside, true) } else { (any, 0) }
    }

    fn find_around(&mut self, sketch: &Sketch) {
        self.around[sketch.start].0 = 0;
        let mut heap = BinaryHeap::from([Reverse((0, sketch.start))]);
        while let Some(Reverse((size, id))) = heap.pop() {
            if size > self.around[id].0 || !self.can_match(id) {
                continue;
            }
            for (index, &part) in sketch.inside(id).iter().enumerate() {
                let size = self.around_step(sketch, (id, index));
                if size < self.around[part].0 {
                    self.around[part] = (size, Some((id, index)));
                    heap.push(Reverse((size, part)));
                }
            }
        }
    }

    fn around_step(&self, sketch: &Sketch, (id, index): Descent) -> u64 {
        let own = self.least(sketch.inside(id)[index], false);
        let beside = match sketch.parts[id] {
            _ if !self.can_match(id) => NEVER,
            Part::Sequence(_) => self.least(id, false).saturating_sub(own),
            Part::Repeat { min: min @ 2.., .. } => times(min - 1, own),
            _ => 0,
        };
        add(self.around[id].0, beside)
    }
}

fn size_of(leaf: &Atom, solid: bool) -> u64 {
    let fits = |size: &usize| *size > 0 || !solid;
    let size = match leaf {
        Atom::Text { word, .. } => Some(word.len()).filter(fits),
        Atom::Class(ranges) => (!ranges.is_empty()).then_some(1),
        Atom::Token(_, spellings) => spellings.iter().map(Vec::len).find(fits),
        Atom::Unspelt => return UNSPELT,
        Atom::Anything => Some(usize::from(solid)),
    };
    size.map_or(NEVER, |size| size as u64)
}

/// However large a sum is, it is not [`NEVER`].
fn add(a: u64, b: u64) -> u64 {
    if a == NEVER || b == NEVER { NEVER } else { a.saturating_add(b).min(NEVER - 1) }
}

fn times(count: u64, size: u64) -> u64 {
    if size == NEVER { NEVER } else { count.saturating_mul(size).min(NEVER - 1) }
}
