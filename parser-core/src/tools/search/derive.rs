//! Makes one random input, along a route.

use std::ops::RangeInclusive;

use rustc_hash::{FxHashMap, FxHashSet};

use super::alphabet::other_case;
use super::survey::{Dice, Survey};
use crate::tools::sketch::{Atom, Descent, Part, PartId, Role, Sentence, Symbol, decode};

#[derive(Clone, Copy, Default)]
pub(in crate::tools) struct Manner<'m> {
    /// How many symbols it may have beyond those that the route needs.
    pub(in crate::tools) slack: u64,
    /// The slack is kept until the route has so many steps left.
    pub(in crate::tools) focus: Option<usize>,
    /// Of eight choices, how many are made as the last time. A construct inside or after another
    /// of its kind is the usual seat of an ambiguity, and too rare by chance.
    pub(in crate::tools) echo: usize,
    /// If given, aims outside it are preferred, and leaves are spelt in all their ways. If not, they
    /// are spelt with few symbols, so that they often coincide.
    pub(in crate::tools) reached: Option<&'m FxHashSet<Descent>>,
}

#[derive(Clone, Copy)]
struct Task {
    id: PartId,
    /// Whether it must consume.
    solid: bool,
    slack: u64,
    /// Its index in the route.
    on_route: Option<usize>,
}

pub(in crate::tools) struct Deriver<'d> {
    survey: &'d Survey,
    dice: &'d mut Dice,
    manner: Manner<'d>,
    route: &'d [Descent],
    stack: Vec<Task>,
    word: Sentence,
    /// The blanks that may have been left empty, with their offsets.
    gaps: Vec<(usize, PartId)>,
    /// The slack that the last task left over.
    spare: u64,
    /// Slack for echoes alone.
    credit: u64,
    /// How many more choices may be random. Slack does not bound those that add no symbol.
    fuel: u64,
    last_branch: FxHashMap<PartId, usize>,
    pub(in crate::tools) taken: Vec<Descent>,
}

impl<'d> Deriver<'d> {
    pub(in crate::tools) fn new(
        survey: &'d Survey,
        dice: &'d mut Dice,
        manner: Manner<'d>,
        route: &'d [Descent],
    ) -> Self {
        let (stack, word, gaps, last_branch, taken) = Default::default();
        let (spare, credit, fuel) = (0, 8 * manner.echo as u64, 64 * (manner.slack + 8));
        #[rustfmt::skip]
        let deriver = Deriver {
            survey, dice, manner, route, stack, word, gaps, spare, credit, fuel, last_branch, taken,
        };
        deriver
    }

    /// The input in the forms worth trying, of at most `limit` symbols: with blanks between words,
    /// with none added, and with all.
    pub(in crate::tools) fn inputs(&mut self, limit: u64) -> Vec<Sentence> {
        let on_route = (!self.route.is_empty()).then_some(0);
        let Some(word) = self.derive(self.survey.sketch.start, false, on_route, limit) else {
            return Vec::new();
        };
        let is_letter = |at: usize| {
            let letter = word.get(at).and_then(|&it| char::from_u32(it));
            letter.is_some_and(|it| it.is_alphanumeric() || it == '_')
        };
        let (mut gaps, taken) = (std::mem::take(&mut self.gaps), self.taken.len());
        gaps.dedup_by_key(|&mut (at, _)| at);
        let (mut words, mut all, mut done) = (Sentence::new(), Sentence::new(), 0);
        let mut blanks = FxHashMap::default();
        (self.manner, self.fuel) = (Manner::default(), 0);
        for (at, id) in gaps.into_iter().filter(|&(at, _)| 0 < at && at < word.len()) {
            let blank = blanks.entry(id).or_insert_with(|| self.derive(id, true, None, limit));
            let blank = blank.as_deref().unwrap_or_default();
            all.extend(word[done..at].iter().chain(blank));
            words.extend(&word[done..at]);
            words.extend(blank.iter().filter(|_| is_letter(at - 1) && is_letter(at)));
            done = at;
        }
        self.taken.truncate(taken);
        [&mut words, &mut all].into_iter().for_each(|form| form.extend(&word[done..]));
        let mut forms = vec![words, word, all];
        forms.retain(|form| form.len() as u64 <= limit);
        forms.dedup();
        forms
    }

    fn derive(
        &mut self,
        id: PartId,
        solid: bool,
        route: Option<usize>,
        limit: u64,
    ) -> Option<Sentence> {
        let slack = if self.manner.focus.is_some() { 0 } else { self.manner.slack };
        (self.stack, self.spare) = (vec![Task { id, solid, slack, on_route: route }], 0);
        self.word.clear();
        while let Some(mut task) = self.stack.pop() {
            task.slack += std::mem::take(&mut self.spare);
            if let (Some(index), Some(left)) = (task.on_route, self.manner.focus)
                && index + left + 1 == self.route.len()
            {
                task.slack += self.manner.slack;
            }
            if self.word.len() as u64 + self.least(task) > limit {
                return None;
            }
            self.expand(task, limit)?;
        }
        (self.word.len() as u64 <= limit).then(|| std::mem::take(&mut self.word))
    }

    fn least(&self, task: Task) -> u64 {
        self.survey.sizes.least(task.id, task.solid).min(u64::MAX / 2)
    }

    fn expand(&mut self, mut task: Task, limit: u64) -> Option<()> {
        let Survey { sketch, sizes, .. } = self.survey;
        let part = &sketch.parts[task.id];
        let may_be_blank = match part {
            Part::Call(rule) => sketch.rules[*rule].role == Role::Hidden,
            part => matches!(part, Part::Leaf(Atom::Token(..), _)),
        };
        let is_free = task.on_route.is_none() && self.least(task) == 0;
        if is_free && may_be_blank {
            self.gaps.push((self.word.len(), task.id));
        }
        // Blanks would soak up the slack that the rest of the grammar needs.
        if is_free && may_be_blank && (self.manner.reached.is_none() || !self.dice.one_in(4)) {
            self.spare = task.slack;
            return Some(());
        } else if is_free && self.fuel == 0 {
            return Some(());
        }
        self.fuel = self.fuel.saturating_sub(1);
        task.solid &= sizes.least(task.id, false) == 0;
        let wanted = task.on_route.map(|index| self.route[index].1);
        let on_route = task.on_route.map(|index| index + 1).filter(|&it| it < self.route.len());
        match *part {
            Part::Leaf(ref leaf, _) => self.leaf(leaf, task)?,
            Part::Call(rule) => {
                let solid = task.solid || sketch.rules[rule].role == Role::NonEmpty;
                let body = sketch.inside(task.id).first();
                self.stack.extend(body.map(|&id| Task { id, solid, on_route, ..task }));
            }
            Part::Choice(ref branches) => {
                let branch = wanted.unwrap_or_else(|| self.branch(branches, task));
                let next = Task { id: branches[branch], on_route, ..task };
                let extra = self.least(next) - self.least(task);
                let extra = if wanted.is_some() { 0 } else { extra };
                self.last_branch.insert(task.id, branch);
                self.taken.push((task.id, branch));
                self.stack.push(Task { slack: task.slack.saturating_sub(extra), ..next });
            }
            Part::Sequence(ref parts) => {
                let solid =
                    task.solid.then(|| wanted.unwrap_or_else(|| self.consumer(parts, task)));
                let tasks = parts.iter().enumerate().map(|(index, &id)| {
                    let on_route = on_route.filter(|_| wanted == Some(index));
                    Task { id, solid: solid == Some(index), slack: 0, on_route }
                });
                self.share(tasks.collect(), task.slack);
            }
            Part::Repeat { item, min, max } => {
                let rounds = self.rounds(task, item, (min, max), on_route.is_some());
                if rounds > limit.max(super::survey::LONGEST) {
                    return None;
                }
                self.taken.push((task.id, (rounds - min).min(2) as usize));
                let can_consume = sizes.least(item, true) <= limit;
                let chosen = self.dice.up_to(rounds.saturating_sub(1));
                let tasks = (0..rounds).map(|round| {
                    let is_routed = round == chosen || rounds <= 2 && self.manner.echo > 0;
                    let solid = can_consume && (round >= min || task.solid && round == chosen);
                    Task { id: item, solid, slack: 0, on_route: on_route.filter(|_| is_routed) }
                });
                let tasks: Vec<Task> = tasks.collect();
                let size = tasks.iter().map(|&it| self.least(it)).fold(0, u64::saturating_add);
                let extra =
                    if wanted.is_some() { 0 } else { size.saturating_sub(self.least(task)) };
                self.share(tasks, task.slack.saturating_sub(extra));
            }
        }
        Some(())
    }

    /// Pushes tasks, with `slack` dealt among those that could use it.
    fn share(&mut self, mut tasks: Vec<Task>, mut slack: u64) {
        let sketch = &self.survey.sketch;
        let is_fixed = |id| match sketch.parts[id] {
            Part::Leaf(Atom::Text { .. } | Atom::Class(_), _) => true,
            Part::Call(rule) => sketch.rules[rule].role == Role::Hidden,
            _ => false,
        };
        if slack > 0 {
            let open: Vec<usize> = (0..tasks.len()).filter(|&it| !is_fixed(tasks[it].id)).collect();
            while slack > 0
                && let Some(&index) = self.dice.pick(&open)
            {
                let portion = 1 + self.dice.up_to(slack - 1);
                tasks[index].slack += portion;
                slack -= portion;
            }
        }
        self.spare = slack;
        self.stack.extend(tasks.into_iter().rev());
    }

    fn branch(&mut self, branches: &[PartId], task: Task) -> usize {
        let sizes = &self.survey.sizes;
        if self.fuel == 0 {
            return sizes.witness(task.id, task.solid);
        }
        let least = self.least(task);
        let extra = |branch: usize| sizes.least(branches[branch], task.solid) - least;
        if self.dice.below(8) < self.manner.echo
            && let Some(&last) = self.last_branch.get(&task.id)
        {
            // Alternatives that are alike are mostly written next to each other.
            let near = [last, last, last, last, last + 1, last.wrapping_sub(1)];
            let branch = near[self.dice.below(near.len())];
            if branch < branches.len() && extra(branch) <= self.credit {
                self.credit -= extra(branch);
                return branch;
            }
        }
        let mut open: Vec<usize> =
            (0..branches.len()).filter(|&it| extra(it) <= task.slack).collect();
        if let Some(reached) = self.manner.reached
            && open.iter().any(|&it| !reached.contains(&(task.id, it)))
        {
            open.retain(|&it| !reached.contains(&(task.id, it)));
        }
        open[self.dice.below(open.len())]
    }

    /// The part that consumes, of a sequence that could be empty.
    fn consumer(&mut self, parts: &[PartId], task: Task) -> usize {
        let (sizes, index) = (&self.survey.sizes, self.dice.below(parts.len()));
        let fits =
            self.fuel > 0 && sizes.least(parts[index], true) <= self.least(task) + task.slack;
        if fits { index } else { sizes.witness(task.id, true) }
    }

    fn rounds(
        &mut self,
        task: Task,
        item: PartId,
        (min, max): (u64, Option<u64>),
        is_passed: bool,
    ) -> u64 {
        let (size, max) = (self.survey.sizes.least(item, true), max.unwrap_or(u64::MAX));
        let least = match task.on_route {
            Some(index) if !is_passed => return min + self.route[index].1 as u64,
            _ => min.max(u64::from(is_passed || task.solid)),
        };
        if least < max && size <= self.credit && self.dice.below(16) < self.manner.echo {
            let is_again = self.last_branch.insert(task.id, 0).is_some();
            if is_passed || is_again {
                self.credit -= size;
                return least + 1;
            }
        }
        let most = if self.fuel == 0 { 0 } else { (task.slack / size).min(max - least) };
        let few = if self.dice.one_in(8) { most } else { most.min(3) };
        least + self.dice.up_to(few)
    }

    fn leaf(&mut self, leaf: &Atom, task: Task) -> Option<()> {
        let (start, most) = (self.word.len(), self.least(task) + task.slack);
        let (is_varied, alphabet) = (self.manner.reached.is_some(), &self.survey.alphabet);
        match leaf {
            Atom::Text { word, caseless } => {
                let is_mixed = *caseless && self.dice.one_in(4) && is_varied;
                for &symbol in word {
                    let other = other_case(symbol).filter(|_| is_mixed && self.dice.one_in(2));
                    self.word.push(other.unwrap_or(symbol));
                }
            }
            Atom::Class(ranges) => {
                let symbol = self.member(ranges)?;
                self.word.push(symbol);
            }
            Atom::Token(terminal, spellings) => {
                let unit = self.survey.sketch.unit;
                let steps = self.dice.up_to(most.min(24)) as usize;
                let spelling = match is_varied {
                    true => (terminal.random_spelling(steps, &mut |it| self.dice.below(it)))
                        .map(|bytes| decode(&bytes, unit)),
                    false => self.dice.pick(spellings).cloned().filter(|_| self.fuel > 0),
                };
                let fits =
                    |it: &&Sentence| (usize::from(task.solid)..=most as usize).contains(&it.len());
                self.word.extend(spelling.iter().chain(&**spellings).find(fits)?);
            }
            Atom::Unspelt => return None,
            Atom::Anything => {
                for _ in 0..self.dice.up_to(most.min(16)).max(u64::from(task.solid)) {
                    let known = self.dice.pick(&alphabet.0).filter(|_| self.dice.one_in(2));
                    self.word.push(known.copied().unwrap_or(b'a'.into()));
                }
            }
        }
        self.spare = most.saturating_sub((self.word.len() - start) as u64);
        Some(())
    }

    fn member(&mut self, ranges: &[RangeInclusive<Symbol>]) -> Option<Symbol> {
        if self.manner.reached.is_none() {
            let earlier = self.dice.pick(&self.word).copied().filter(|_| self.dice.one_in(2));
            let earlier = earlier.filter(|it| ranges.iter().any(|range| range.contains(it)));
            return earlier
                .or_else(|| self.dice.pick(&self.survey.alphabet.within(ranges)).copied());
        }
        // Most of Unicode is unassigned, so favour the start of a wide range, and its edges.
        let (first, last) = self.dice.pick(ranges)?.clone().into_inner();
        let width = u64::from(last - first);
        Some(match self.dice.below(16) {
            0 => first,
            1 => last,
            // Any byte may be a count or a tag, and those are mostly small.
            _ if width == 255 && self.dice.one_in(2) => {
                let most = self.dice.up_to(8);
                first + self.dice.up_to(most) as Symbol
            }
            2..5 => first + self.dice.up_to(width) as Symbol,
            _ => first + self.dice.up_to(width.min(255)) as Symbol,
        })
    }
}
