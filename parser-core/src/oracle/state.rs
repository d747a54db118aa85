//! What an oracle keeps, and how it stops.

use super::detours::Detours;
use super::hold::HeldRule;
use super::record::Record;
use super::retries::Retries;
use super::reuse::Spare;
use super::trail::Trail;
use crate::engine::{Host, Job, Prepared};
use crate::error::{Cause, Error};
use crate::graph::{CONTESTED, END, FAIL, Goal, ROOT, Row, Shortfall, Site, StateId, Tables, Tape};
use crate::input::Unit;
use crate::limits::Limits;

/// What a parser lends to each of its oracles.
#[derive(Clone, Copy)]
pub(crate) struct Setting<'x> {
    pub(crate) plan: &'x Prepared,
    pub(crate) tables: &'x Tables,
    pub(crate) goal: Goal,
    /// By rule.
    pub(crate) held: &'x [HeldRule<'x>],
    pub(crate) limits: &'x Limits,
}

impl<'x> Setting<'x> {
    #[inline]
    pub(crate) fn job(self, tape: Tape<'x>, host: &'x mut dyn Host) -> Job<'x> {
        Job {
            plan: self.plan,
            tables: self.tables,
            goal: self.goal,
            limits: self.limits,
            tape,
            host,
            shortfalls: &[],
        }
    }
}

/// Where the decisions come from that lookahead leaves contested.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Guide {
    Guess,
    /// A loop leads the way to the head of its round.
    PathToHead,
    Script,
}

/// How many `bind`s in a row may go on without consuming, before the heap and its limits take over.
const IDLE_BINDS: usize = 1024;

#[derive(Default)]
pub(super) struct Scratch {
    pub(super) detours: Detours,
    pub(super) retries: Retries,
    /// The way on from a loop that was last ruled out, which is the likeliest to be so again.
    pub(super) dead_way: StateId,
    /// The tails of a loop that may yet lead on.
    pub(super) ways: Vec<usize>,
    pub(super) shortfalls: Vec<Shortfall>,
    /// The address and offset of each unanalysed rule under way.
    unanalysed: Vec<(usize, usize)>,
}

#[expect(missing_debug_implementations, reason = "users cannot name it")]
pub struct Oracle<'x> {
    pub(crate) at: usize,
    /// The latest blanks of a lexicon.
    pub(super) gap: std::ops::Range<usize>,
    pub(crate) tape: Tape<'x>,
    rows: &'x [Row],
    sites: &'x [Site],
    pub(crate) context: Setting<'x>,
    pub(super) host: &'x mut dyn Host,
    pub(super) source: Guide,
    pub(super) script: std::slice::Iter<'x, u32>,
    /// The script of a part that was handed over to the heap, last first.
    pub(super) replay: Vec<u32>,
    /// Whether any value is wanted. If not, only those are built that decide what parses.
    pub(crate) wants_values: bool,
    /// Where the value that a left-recursive loop has so far ends.
    pub(super) grown_to: usize,
    /// The call of the last loop, if that has looked at what follows the call.
    pub(super) particular_call: StateId,
    pub(super) spare: Spare,
    pub(super) trail: Trail,
    pub(super) record: Record,
    /// Made when first needed, which keeps a short parse quick to start.
    pub(super) scratch: Option<Box<Scratch>>,
    /// The cost of all that came to nothing, and the most input that was ever read.
    pub(super) wasted: usize,
    pub(super) furthest: usize,
    /// No fork from here on has been tried before.
    pub(super) unread: usize,
    /// Recursive rules around this point, and the most there were in the current loop.
    pub(super) depth: usize,
    pub(super) deepest: usize,
    /// The offset of the last `bind`, and how many in a row were there.
    binds: (usize, usize),
    /// Whether more input could have changed some answer.
    pub(crate) hungry: bool,
    /// Once stopped, every failure is final.
    pub(super) stopped: bool,
    pub(super) error: Option<Error>,
}

impl<'x> Oracle<'x> {
    /// An oracle that reads `script`, or guesses if there is none.
    #[inline]
    pub(crate) fn new(
        context: Setting<'x>,
        tape: Tape<'x>,
        host: &'x mut dyn Host,
        script: Option<&'x [u32]>,
    ) -> Self {
        Oracle {
            at: 0,
            gap: 0..0,
            tape,
            rows: if script.is_some() { &context.tables.rows } else { context.tables.guess_rows() },
            sites: &context.plan.sites,
            context,
            host,
            source: if script.is_some() { Guide::Script } else { Guide::Guess },
            script: script.unwrap_or_default().iter(),
            replay: Vec::new(),
            wants_values: true,
            grown_to: 0,
            particular_call: FAIL,
            spare: Spare::NONE,
            trail: Trail::within(context.limits.memory),
            record: Record::default(),
            scratch: None,
            wasted: 0,
            furthest: 0,
            unread: 0,
            depth: 0,
            deepest: 0,
            binds: (0, 0),
            hungry: false,
            stopped: false,
            error: None,
        }
    }

    #[inline(always)]
    pub(crate) fn rest(&self) -> &'x [u8] {
        self.tape.bytes.get(self.at..).unwrap_or_default()
    }

    #[inline(always)]
    pub(super) fn column(&mut self) -> usize {
        match self.tape.bytes.get(self.at) {
            Some(&byte) => byte.into(),
            None if self.at >= self.tape.len => {
                self.hungry = true;
                END
            }
            None => self.tape.token_column(self.at),
        }
    }

    #[inline(always)]
    pub(super) fn entry(&mut self, slot: usize) -> u32 {
        match self.rows.get(slot) {
            Some(row) => row[self.column()],
            None => CONTESTED,
        }
    }

    /// The same, but contested unless the column is at hand. It calls nothing.
    #[inline(always)]
    pub(super) fn entry_at_hand(&self, slot: usize, unit: Unit) -> u32 {
        let column = match unit {
            Unit::Tokens if self.at >= self.tape.len => None,
            Unit::Tokens => self.tape.columns.window.get(self.at),
            Unit::Text | Unit::Bytes => self.tape.bytes.get(self.at).copied(),
        };
        match (self.rows.get(slot), column) {
            (Some(row), Some(column)) => row[usize::from(column)],
            _ => CONTESTED,
        }
    }

    /// Nothing is known of a slot in a grammar that `bind` gave.
    #[inline(always)]
    pub(crate) fn site(&self, slot: usize) -> Option<&'x Site> {
        self.sites.get(slot)
    }

    /// Whether the decisions are known to make a parse, so that nothing needs checking.
    #[inline(always)]
    pub(crate) fn is_scripted(&self) -> bool {
        self.source == Guide::Script
    }

    /// Each source goes with the rows that its decisions were made for.
    #[inline]
    pub(super) fn read_from(&mut self, source: Guide, script: &'x [u32]) {
        (self.source, self.script) = (source, script.iter());
        self.rows = match source {
            Guide::Guess if self.record.is_on => &self.context.tables.rows,
            Guide::Guess => self.context.tables.guess_rows(),
            Guide::PathToHead => &[],
            Guide::Script => &self.context.tables.rows,
        };
    }

    /// Leaves all of the parse to the heap.
    #[cold]
    pub(crate) fn give_up<T>(&mut self) -> Option<T> {
        self.stopped = true;
        None
    }

    /// Stops with an error. A guess may not be the parse, so only a script's error counts.
    #[cold]
    pub(crate) fn stop(&mut self, error: Error) {
        self.stopped = true;
        self.error.get_or_insert(error);
    }

    /// Why a script gave no value.
    pub(crate) fn take_error(&mut self) -> Error {
        self.error.take().unwrap_or_else(|| Error::at(Cause::Inconsistent, self.at))
    }

    /// Enters a recursive rule.
    #[inline(always)]
    pub(crate) fn descend(&mut self) -> Option<()> {
        self.reach(self.depth + 1)?;
        self.depth += 1;
        Some(())
    }

    #[inline(always)]
    pub(crate) fn ascend(&mut self) {
        self.depth -= 1;
    }

    #[inline(always)]
    pub(super) fn reach(&mut self, depth: usize) -> Option<()> {
        if depth > self.deepest {
            if depth > self.context.limits.nesting {
                return self.too_deep();
            }
            self.deepest = depth;
        }
        Some(())
    }

    #[cold]
    fn too_deep(&mut self) -> Option<()> {
        self.stop(Error::at(Cause::Nesting(self.context.limits.nesting), self.at));
        None
    }

    /// Enters a rule that no analysis has seen, unless it is left-recursive.
    pub(crate) fn enter_unanalysed(&mut self, address: usize) -> Option<()> {
        let (at, is_scripted, under_way) =
            (self.at, self.is_scripted(), &mut self.scratch().unanalysed);
        let mut here = under_way.iter().rev().take_while(|&&(_, start)| start == at);
        if !is_scripted && here.any(|&(other, _)| other == address) {
            return self.doubt(ROOT);
        }
        under_way.push((address, at));
        Some(())
    }

    pub(crate) fn leave_unanalysed(&mut self) {
        self.scratch().unanalysed.pop();
    }

    #[inline]
    pub(super) fn scratch(&mut self) -> &mut Scratch {
        self.scratch.get_or_insert_default()
    }

    /// Enters what a `bind` gave. A function that binds to itself passes no recursive rule, and
    /// might never consume.
    #[inline]
    pub(crate) fn enter_continuation(&mut self) -> Option<()> {
        self.binds = (self.at, if self.binds.0 == self.at { self.binds.1 + 1 } else { 0 });
        if self.binds.1 > IDLE_BINDS && !self.is_scripted() { self.give_up() } else { Some(()) }
    }
}
