//! Reads the parses of a forest in order, one at a time.
//!
//! On entering a call, the walk marks backwards what reaches the ends that the caller can use, and
//! notes the marked links as forward edges. It then follows the edges, taking the first branch at
//! each fork. Every edge leads to a parse, unless a rule would contain itself.

use super::dead_ends::{Attainment, DeadEnds};
use super::links::{EndId, EndKind, Forest, NONE, NodeId, START, Via};

/// What a walk may use.
#[derive(Clone, Copy, Default)]
pub(in crate::engine) struct Allowance {
    pub(in crate::engine) bytes: usize,
    /// Only what comes after a dead end is work: the rest leads straight to a parse.
    pub(in crate::engine) work: u64,
}

/// A node of the forest, as marked for one call.
struct Marked {
    node: NodeId,
    first_edge: u32,
    /// Of the targets that it leads to, the one that ends last.
    target: u32,
}

#[derive(Clone, Copy)]
struct Edge {
    via: Via,
    to: u32,
    next: u32,
}

/// An end that a call may take, and the place where its caller then goes on.
#[derive(Clone, Copy)]
struct Target {
    end: EndId,
    to: u32,
    /// How many cyclic ends were finished when the call began.
    finished: u32,
}

/// A fork with branches left, and how long the stacks were there.
struct OpenFork {
    place: u32,
    least_branch: u32,
    lengths: [u32; 6],
}

/// A step of a shallow walk.
#[derive(Clone, Copy)]
enum WalkStep {
    Branch(u32),
    Open,
    Close(EndId),
}

#[derive(Default)]
pub(in crate::engine) struct Walker {
    /// For each node, its place, if that place agrees and belongs to the call being marked.
    marks: Vec<u32>,
    places: Vec<Marked>,
    edges: Vec<Edge>,
    targets: Vec<Target>,
    choices: Vec<OpenFork>,
    finished: Vec<EndId>,
    dead_ends: DeadEnds,
    /// Whether single parses are left unopened where their order is not in question.
    shallow: bool,
    steps: Vec<WalkStep>,
    /// The decisions of the last parse of a deep walk.
    pub(in crate::engine) script: Vec<u32>,
    unmarked: Vec<u32>,
    /// What the last call of [`Self::next`] has used. It stops once that is too much.
    pub(in crate::engine) used: Allowance,
}

impl Walker {
    /// Starts on the parses of some ends of one call.
    pub(in crate::engine) fn start(&mut self, forest: &Forest, ends: &[EndId]) {
        self.start_on(forest, ends, false);
    }

    /// The same for [`Self::shallow_steps`].
    pub(in crate::engine) fn start_shallow(&mut self, forest: &Forest, ends: &[EndId]) {
        self.start_on(forest, ends, true);
    }

    fn start_on(&mut self, forest: &Forest, ends: &[EndId], shallow: bool) {
        self.shallow = shallow;
        self.choices.clear();
        self.dead_ends = DeadEnds::default();
        self.truncate([0; 6]);
        if self.marks.len() < forest.links.len() {
            // Zeroed pages cost nothing until they are used, and old marks are of no use.
            self.marks = vec![0; forest.links.len().max(2 * self.marks.len())];
        }
        self.targets.extend(ends.iter().map(|&end| Target { end, to: NONE, finished: 0 }));
        let place = self.mark(forest, 0);
        self.choices.push(OpenFork { place, least_branch: 0, lengths: self.lengths() });
    }

    /// The last parse of a shallow walk, with each single parse inside it as one step.
    pub(in crate::engine) fn shallow_steps(&self) -> impl Iterator<Item = Via> {
        let mut depth = 0;
        self.steps.iter().filter_map(move |step| match *step {
            WalkStep::Branch(branch) => (depth == 0).then(|| Via::branch(branch)),
            WalkStep::Open => {
                depth += 1;
                None
            }
            WalkStep::Close(end) => {
                depth -= 1;
                (depth == 0).then(|| Via::call(end))
            }
        })
    }

    /// Moves to the next parse, and gives its end. There is none if it passes `allowance`.
    pub(in crate::engine) fn next(
        &mut self,
        forest: &Forest,
        allowance: Allowance,
    ) -> Option<EndId> {
        self.used = Allowance::default();
        let mut has_failed = false;
        while let Some(choice) = self.choices.pop() {
            self.dead_ends.back_up(self.choices.len(), choice.lengths[0]);
            self.truncate(choice.lengths);
            let found = self.descend(forest, choice.place, choice.least_branch, allowance.bytes);
            self.used.bytes = self.used.bytes.max(self.bytes());
            if has_failed {
                self.used.work += 1 + (self.places.len() - choice.lengths[0] as usize) as u64;
            }
            if self.used.bytes > allowance.bytes || self.used.work > allowance.work {
                self.choices.clear();
            } else if found.is_some() {
                self.dead_ends.succeed();
                return found;
            }
            (self.dead_ends.is_watching, has_failed) = (true, true);
        }
        None
    }

    pub(in crate::engine) fn bytes(&self) -> usize {
        let marked =
            size_of_val(&*self.places) + size_of_val(&*self.edges) + size_of_val(&*self.marks);
        let path = size_of_val(&*self.targets) + size_of_val(&*self.choices);
        let result = size_of_val(&*self.steps) + size_of_val(&*self.script);
        marked + path + result + size_of_val(&*self.finished) + self.dead_ends.bytes()
    }

    fn descend(
        &mut self,
        forest: &Forest,
        mut place: u32,
        mut least: u32,
        most_bytes: usize,
    ) -> Option<EndId> {
        loop {
            let Marked { first_edge, target, .. } = self.places[place as usize];
            place = match self.edges.get(first_edge as usize) {
                None => {
                    let target = self.targets[target as usize];
                    self.finish(forest, target)?;
                    if target.to == NONE {
                        return Some(target.end);
                    } else if self.dead_ends.is_watching {
                        self.arrive(forest, target)?;
                    }
                    target.to
                }
                Some(edge) if edge.via == Via::NOTHING => edge.to,
                Some(edge) if edge.via.as_call().is_some() => {
                    self.call(forest, first_edge).filter(|_| self.bytes() <= most_bytes)?
                }
                Some(_) => self.branch(place, std::mem::take(&mut least))?,
            };
        }
    }

    fn branch(&mut self, place: u32, least: u32) -> Option<u32> {
        let (mut first, mut count) = ((NONE, NONE), 0);
        let mut next = self.places[place as usize].first_edge;
        while let Some(edge) = self.edges.get(next as usize) {
            if let Some(branch) = edge.via.as_branch().filter(|&branch| branch >= least) {
                first = first.min((branch, edge.to));
                count += 1;
            }
            next = edge.next;
        }
        let (branch, to) = (count > 0).then_some(first)?;
        if count > 1 {
            self.choices.push(OpenFork {
                place,
                least_branch: branch + 1,
                lengths: self.lengths(),
            });
        }
        if self.shallow {
            self.steps.push(WalkStep::Branch(branch))
        } else {
            self.script.push(branch)
        }
        Some(to)
    }

    /// Enters the call that these edges share, and gives the place at its start.
    fn call(&mut self, forest: &Forest, mut next: u32) -> Option<u32> {
        let first_target = self.targets.len();
        while let Some(&edge) = self.edges.get(next as usize) {
            next = edge.next;
            let end = edge.via.as_call()?;
            if !self.would_contain_itself(forest, end, edge.to)
                && !self.is_dead(forest, end, edge.to)
            {
                self.targets.push(Target {
                    end,
                    to: edge.to,
                    finished: self.finished.len() as u32,
                });
            }
        }
        let target = *self.targets.get(first_target)?;
        if self.shallow && forest.ends[target.end as usize].kind == EndKind::Single {
            self.steps.push(WalkStep::Open);
            if self.targets.len() == first_target + 1 {
                self.steps.push(WalkStep::Close(target.end));
                return Some(target.to);
            }
        }
        Some(self.mark(forest, first_target))
    }

    /// Whether a call that takes `end` and goes on at `place` leaves some caller no other end.
    fn would_contain_itself(&self, forest: &Forest, end: EndId, mut place: u32) -> bool {
        let inner = &forest.ends[end as usize];
        while inner.kind == EndKind::Cyclic && place != NONE {
            let target = self.targets[self.places[place as usize].target as usize];
            let outer = &forest.ends[target.end as usize];
            if (outer.start, outer.end) != (inner.start, inner.end) {
                break;
            } else if target.end == end {
                return true;
            }
            place = target.to;
        }
        false
    }

    /// Notes the return to a caller, unless that is known to lead nowhere.
    fn arrive(&mut self, forest: &Forest, Target { end, to, .. }: Target) -> Option<()> {
        (!self.is_dead(forest, end, to)).then(|| {
            let finished = self.finished_at(forest, end, to);
            self.dead_ends.arrive(Attainment { place: to, choices: self.choices.len(), finished });
        })
    }

    #[inline]
    fn is_dead(&self, forest: &Forest, end: EndId, place: u32) -> bool {
        self.dead_ends.is_dead(place, || self.finished_at(forest, end, place))
    }

    /// The cyclic ends that the call of `place` has finished as late as `end`, sorted.
    fn finished_at(&self, forest: &Forest, end: EndId, place: u32) -> Vec<EndId> {
        let first = self.targets[self.places[place as usize].target as usize].finished;
        let is_late = |id: &EndId| forest.ends[*id as usize].end >= forest.ends[end as usize].end;
        let inside = self.finished[first as usize..].iter().rev().copied();
        let mut ends: Vec<EndId> = inside.take_while(is_late).collect();
        ends.sort_unstable();
        ends.dedup();
        ends
    }

    /// Ends a call. That fails if it could have ended later, but now contains itself.
    fn finish(&mut self, forest: &Forest, target: Target) -> Option<()> {
        let end = &forest.ends[target.end as usize];
        match end.kind {
            EndKind::Single if self.shallow => self.steps.push(WalkStep::Close(target.end)),
            EndKind::Cyclic => {
                let inside = self.finished[target.finished as usize..].iter().rev();
                let mut as_late = inside.take_while(|&&id| forest.ends[id as usize].end >= end.end);
                if as_late.any(|&id| id == target.end) {
                    return None;
                }
                self.finished.push(target.end);
            }
            _ => {}
        }
        Some(())
    }

    /// Marks what leads to the targets from `first_target` on, and gives the place at the start.
    fn mark(&mut self, forest: &Forest, first_target: usize) -> u32 {
        let first_place = self.places.len();
        let latest_first =
            |target: &Target| std::cmp::Reverse(forest.ends[target.end as usize].end);
        self.targets[first_target..].sort_unstable_by_key(latest_first);
        for target in first_target as u32..self.targets.len() as u32 {
            let end = self.targets[target as usize].end;
            self.place(forest.ends[end as usize].node, first_place, target);
            while let Some(to) = self.unmarked.pop() {
                for link in forest.links_of(self.places[to as usize].node) {
                    let from = self.place(link.prev, first_place, target) as usize;
                    let edge = self.edges.len() as u32;
                    let next = std::mem::replace(&mut self.places[from].first_edge, edge);
                    self.edges.push(Edge { via: link.via, to, next });
                }
            }
        }
        self.marks[START as usize]
    }

    #[inline]
    fn place(&mut self, node: NodeId, first_place: usize, target: u32) -> u32 {
        let known = self.marks[node as usize];
        if known as usize >= first_place
            && self.places.get(known as usize).is_some_and(|place| place.node == node)
        {
            return known;
        }
        let place = self.places.len() as u32;
        self.marks[node as usize] = place;
        self.places.push(Marked { node, first_edge: NONE, target });
        self.unmarked.push(place);
        place
    }

    fn lengths(&self) -> [u32; 6] {
        let Walker { places, edges, targets, finished, steps, script, .. } = self;
        [places.len(), edges.len(), targets.len(), finished.len(), steps.len(), script.len()]
            .map(|length| length as u32)
    }

    fn truncate(&mut self, lengths: [u32; 6]) {
        let [places, edges, targets, finished, steps, script] =
            lengths.map(|length| length as usize);
        self.places.truncate(places);
        self.edges.truncate(edges);
        self.targets.truncate(targets);
        self.finished.truncate(finished);
        self.steps.truncate(steps);
        self.script.truncate(script);
    }
}
