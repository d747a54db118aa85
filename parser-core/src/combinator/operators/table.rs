//! The table, its slots and its states.

use std::cmp::Reverse;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::climb::Operator;
use crate::error::GrammarErrorKind;
use crate::graph::{ForkKind, StateId};
use crate::input::Input;
use crate::sort::sort_by_key;
use crate::typed::{Description, Erased};

/// Each level that does not group doubles the states.
const MOST_UNGROUPED: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fixity {
    Prefix,
    Postfix,
    Left,
    Right,
    Ungrouped,
}

pub(super) struct Listed<'g, I: Input + ?Sized, O> {
    pub(super) operator: Arc<dyn Operator<I, O> + 'g>,
    fixity: Fixity,
    level: u32,
    /// Among the slots of one set of open levels.
    pub(super) slot: usize,
    pub(super) band: usize,
}

impl<I: Input + ?Sized, O> Listed<'_, I, O> {
    /// It takes the operand before it from an operator whose [`hold`](Self::hold) is less.
    #[inline(always)]
    pub(super) fn pull(&self) -> u64 {
        2 * u64::from(self.level) + 1
    }

    #[inline(always)]
    pub(super) fn hold(&self) -> u64 {
        self.pull() - u64::from(self.fixity == Fixity::Right)
    }
}

/// What an operator does to the set of open levels, which has a bit for each, loosest lowest.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct LevelChange {
    /// It cannot come while this is open.
    pub(super) refused: usize,
    keeps: usize,
    opens: usize,
    pub(super) is_postfix: bool,
}

impl LevelChange {
    /// `levels` are those that do not group, in order.
    fn of(fixity: Fixity, level: u32, levels: &[u32]) -> Self {
        let below = |count: usize| (1 << count.min(MOST_UNGROUPED)) - 1;
        let looser = below(levels.partition_point(|&other| other < level));
        let own = below(levels.partition_point(|&other| other <= level)) & !looser;
        let (refused, keeps, opens) = match fixity {
            Fixity::Prefix => (0, looser | own, 0),
            Fixity::Postfix => (0, looser, 0),
            Fixity::Left | Fixity::Right => (own, looser, 0),
            Fixity::Ungrouped => (own, looser, own),
        };
        LevelChange { refused, keeps, opens, is_postfix: fixity == Fixity::Postfix }
    }

    #[inline(always)]
    pub(super) fn after(&self, open: usize) -> usize {
        open & self.keeps | self.opens
    }
}

/// Neighbours in the table that lead to the same state. They are the branches of one fork, whose last
/// branch goes on to the next band. Most tables have one band of prefixes and one or two of the others.
#[derive(Clone)]
pub(super) struct Band {
    /// Among those of its side.
    pub(super) entries: Range<usize>,
    pub(super) effect: LevelChange,
}

/// The operators that can come before an operand, or those after one.
pub(super) struct Side<'g, I: Input + ?Sized, O> {
    /// Tightest first. So whatever an operator ends is ended by all that are tried after it too, and
    /// can be built before the operator is known to be there.
    pub(super) entries: Vec<Listed<'g, I, O>>,
    pub(super) bands: Range<usize>,
    /// Whether it is one fork, which is always there.
    pub(super) is_one_fork: bool,
}

/// Where all is, once the table is complete. The fork of a band has the band's number for its slot.
pub(super) struct Layout<'g, I: Input + ?Sized, O> {
    pub(super) atom: Arc<dyn Erased<I, O> + 'g>,
    pub(super) before: Side<'g, I, O>,
    pub(super) after: Side<'g, I, O>,
    pub(super) bands: Vec<Band>,
    /// The slots for one set of open levels. The atom's come after those of the bands.
    pub(super) stride: usize,
    pub(super) ungrouped: usize,
}

pub(crate) struct Table<'g, I: Input + ?Sized, O> {
    atom: Arc<dyn Erased<I, O> + 'g>,
    entries: Vec<Listed<'g, I, O>>,
    layout: OnceLock<Layout<'g, I, O>>,
}

impl<'g, I: Input + ?Sized, O> Table<'g, I, O> {
    pub(crate) fn new(atom: Arc<dyn Erased<I, O> + 'g>) -> Self {
        Table { atom, entries: Vec::new(), layout: Default::default() }
    }

    pub(crate) fn add(&mut self, fixity: Fixity, level: u32, operator: impl Operator<I, O> + 'g) {
        self.entries.push(Listed { operator: Arc::new(operator), fixity, level, slot: 0, band: 0 });
        self.layout.take();
    }

    #[inline(always)]
    pub(super) fn layout(&self) -> &Layout<'g, I, O> {
        self.layout.get_or_init(|| Layout::new(self))
    }

    /// It has one slot, which holds its block.
    pub(crate) fn describe<'d>(
        &self,
        description: &mut Description<'_, 'd, I>,
        slot: usize,
        next: StateId,
    ) -> StateId
    where
        Self: 'd,
    {
        let layout = self.layout();
        if layout.ungrouped > MOST_UNGROUPED {
            let message = format!("more than {MOST_UNGROUPED} levels of operators do not group");
            return description.builder.refuse(GrammarErrorKind::Operators, &message);
        }
        let block = description.builder.block(slot, layout.stride << layout.ungrouped);
        layout.describe(description, block, next)
    }
}

impl<'g, I: Input + ?Sized, O> Layout<'g, I, O> {
    #[cold]
    fn new(table: &Table<'g, I, O>) -> Self {
        let ungrouped = table.entries.iter().filter(|entry| entry.fixity == Fixity::Ungrouped);
        let mut levels: Vec<u32> = ungrouped.map(|entry| entry.level).collect();
        levels.sort_unstable();
        levels.dedup();
        let mut bands: Vec<Band> = Vec::new();
        let [mut before, mut after] = [true, false].map(|is_before| {
            let mut entries = table.entries.clone();
            entries.retain(|entry| is_before == (entry.fixity == Fixity::Prefix));
            sort_by_key(&mut entries, |entry| Reverse(entry.level));
            let first = bands.len();
            for (index, entry) in entries.iter_mut().enumerate() {
                let effect = LevelChange::of(entry.fixity, entry.level, &levels);
                match bands[first..].last_mut().filter(|band| band.effect == effect) {
                    Some(band) => band.entries.end += 1,
                    None => bands.push(Band { entries: index..index + 1, effect }),
                }
                entry.band = bands.len() - 1;
            }
            let is_one_fork = matches!(&bands[first..], [only] if only.effect.refused == 0);
            Side { entries, bands: first..bands.len(), is_one_fork }
        });
        let mut stride = bands.len() + table.atom.slots();
        for entry in before.entries.iter_mut().chain(&mut after.entries) {
            entry.slot = stride;
            stride += entry.operator.slots();
        }
        Layout { atom: table.atom.clone(), before, after, bands, stride, ungrouped: levels.len() }
    }

    fn describe<'d>(
        &self,
        description: &mut Description<'_, 'd, I>,
        block: usize,
        next: StateId,
    ) -> StateId
    where
        Self: 'd,
    {
        let allowed = |bands: Range<usize>, open: usize| {
            bands.filter(move |&band| self.bands[band].effect.refused & open == 0)
        };
        let sides = [&self.before, &self.after];
        // For each set of open levels: the states before an operand and after one, and where
        // each of them goes without an operator.
        let mut places = Vec::new();
        for open in 0..1 << self.ungrouped {
            let reserve = |description: &mut Description<'_, 'd, I>, side: usize, rest| {
                let first = allowed(sides[side].bands.clone(), open).next();
                first.map_or(rest, |_| description.builder.reserve())
            };
            let after = reserve(description, 1, next);
            let slot = block + open * self.stride + self.bands.len();
            let atom = self.atom.describe_erased(description, slot, after);
            places.push([(reserve(description, 0, atom), atom), (after, next)]);
        }
        for (open, place) in places.iter().enumerate() {
            let base = block + open * self.stride;
            for (side, &(first, mut rest)) in sides.iter().zip(place) {
                let mut bands = allowed(side.bands.clone(), open).rev().peekable();
                while let Some(band) = bands.next() {
                    let Band { entries, effect } = &self.bands[band];
                    let (exit, _) = places[effect.after(open)][usize::from(effect.is_postfix)];
                    let branches = (side.entries[entries.clone()].iter())
                        .map(|entry| entry.operator.describe(description, base + entry.slot, exit))
                        .chain([rest])
                        .collect();
                    rest = bands.peek().map_or(first, |_| description.builder.reserve());
                    description.builder.tie_fork(ForkKind::Band, rest, base + band, branches, exit);
                }
            }
        }
        #[cfg(feature = "tools")]
        if description.builder.is_analysed() && !self.bands.is_empty() {
            description.builder.graph.operators.push(places[..].into());
        }
        places[0][0].0
    }
}

impl<I: Input + ?Sized, O> Clone for Listed<'_, I, O> {
    fn clone(&self) -> Self {
        Listed { operator: self.operator.clone(), ..*self }
    }
}

impl<I: Input + ?Sized, O> Clone for Table<'_, I, O> {
    fn clone(&self) -> Self {
        Table { atom: self.atom.clone(), entries: self.entries.clone(), layout: OnceLock::new() }
    }
}
