//! Moves the threads of a run from offset to offset.

use super::machine::{Heap, Purpose, Stop};
use super::run::{Arrival, Frame, FrameId, Pair, Retention, Source, Success};
use crate::engine::automaton::{
    Cell, Class, Closure, ClosureId, KernelId, Leaf, Lookup, NO_THREADS, ReturnedId, Test,
};
use crate::engine::search::Job;
use crate::error::{Cause, Error};
use crate::graph::{Goal, Partial, RuleKind, StateId, Terminal};

/// A frame with no more callers than this has them all looked at on each return.
const FEW_CALLERS: usize = 6;

impl Heap {
    /// Runs the current run until it is over.
    pub(super) fn sweep(&mut self, job: &mut Job<'_>) -> Result<(), Stop> {
        if !self.run.is_over {
            self.run.roll_back();
        }
        while !self.run.is_over {
            if self.spent.steps >= self.next_upkeep {
                self.upkeep(job)?;
            }
            let mut class = self.automaton.class(job, self.run.at);
            if let [Arrival { kernel, .. }] = self.run.arrivals[..]
                && self.automaton.straight(kernel, class).is_some()
                && self.run.heap.is_empty()
                && self.run.partials.is_empty()
            {
                self.dash(job);
                class = self.automaton.class(job, self.run.at);
            }
            if self.run.at >= self.frontier.horizon && self.pass_horizon(job) {
                break;
            }
            if self.run.frames[self.run.arrivals[0].frame as usize].depth as usize
                > job.limits.nesting
            {
                self.check_nesting(job)?;
            }
            self.step(class, job)?;
            let run = &mut *self.run;
            if run.has_forgotten && !run.is_plain && run.keep == Retention::IfContested {
                run.keep = Retention::Always;
                run.restart();
            } else {
                run.advance();
            }
        }
        Ok(())
    }

    /// Moves threads that are alone in their frame for as long as they only take tokens.
    #[inline]
    fn dash(&mut self, job: &Job<'_>) {
        let (run, automaton) = (&mut *self.run, &self.automaton);
        let Arrival { frame, mut kernel, mut source } = run.arrivals[0];
        let (mut at, mut steps) = (run.at, self.spent.steps);
        let end = job.tape.len.min(self.frontier.horizon);
        while at < end
            && steps < self.next_upkeep
            && let Some((id, closure)) = automaton.straight(kernel, automaton.class(job, at))
            && !(closure.marks.is_contested
                && run.has_forgotten
                && run.keep == Retention::IfContested)
        {
            let (mut via, mut after, mut next) = (Leaf::BYTE, closure.after_byte, at + 1);
            if after == NO_THREADS {
                (via, after) = automaton.scans[closure.scans[0] as usize];
                let Ok(state) = via.as_token() else { break };
                let scanned = job.layers(&self.grown).terminal(state).scan(&job.tape, at, job.host);
                let Some(end) = scanned.end.filter(|&end| end > at && !scanned.hungry) else {
                    break;
                };
                next = end;
            }
            if run.keep != Retention::Never {
                run.is_plain &= !closure.marks.is_contested;
                run.pairs.push(Pair { frame, closure: id, at: at as u32, source });
                source = Source { from: run.pairs.len() as u32 - 1, via: via.0 };
            }
            (kernel, at, steps) = (after, next, steps + 1);
        }
        (run.arrivals[0], run.at, self.spent.steps) =
            (Arrival { frame, kernel, source }, at, steps);
        run.commit();
    }

    /// Does all that happens at one offset: returns, from the latest frame to the earliest, then
    /// calls, and the scans of both.
    #[inline]
    pub(super) fn step(&mut self, class: Class, job: &mut Job<'_>) -> Result<(), Stop> {
        let first_pair = self.run.pairs.len();
        self.is_hungry |= self.run.at == job.tape.len;
        // Threads that are alone stay out of the list of those that are ready.
        let mut alone = match self.run.arrivals[..] {
            [Arrival { frame, kernel, source }] => Some(Arrival { frame, kernel, source }),
            _ => {
                self.gather_arrivals();
                None
            }
        };
        let (mut predicts, mut depth) = (NO_THREADS, u32::MAX);
        while let Some(Arrival { frame, kernel, source }) =
            alone.take().or_else(|| self.run.ready.pop())
        {
            let (pair, closure) = self.add_pair(frame, kernel, source, class, job)?;
            if closure.returned != NO_THREADS {
                alone = self.resume_callers(frame, pair, &closure);
            }
            if closure.predicts != NO_THREADS {
                predicts = self.automaton.sets.union(predicts, closure.predicts);
                let outer = self.run.frames[frame as usize].depth;
                depth = depth.min(outer + u32::from(!closure.marks.calls_plain));
            }
            if closure.marks.has_ending() && self.note_ending(pair, &closure, job)? {
                return Ok(());
            }
            self.scan_all(frame, pair, &closure, job)?;
        }
        if predicts != NO_THREADS {
            self.predict(predicts, first_pair as u32, depth, class, job)?;
        } else if self.run.keep == Retention::Never {
            self.run.pairs.truncate(first_pair);
        }
        Ok(())
    }

    fn gather_arrivals(&mut self) {
        let (run, mut hint) = (&mut *self.run, 0);
        for index in 0..run.arrivals.len() {
            run.gather(run.arrivals[index], &mut self.automaton.sets, &mut hint);
        }
    }

    #[inline(always)]
    fn add_pair(
        &mut self,
        frame: FrameId,
        kernel: KernelId,
        source: Source,
        class: Class,
        job: &mut Job<'_>,
    ) -> Result<(u32, Closure), Stop> {
        let id = match self.automaton.lookup(kernel, class) {
            Lookup::Closure(id) => id,
            lookup => self.close(kernel, class, lookup, job)?,
        };
        let (run, closure) = (&mut *self.run, self.automaton.closures[id as usize]);
        if closure.marks.is_starved {
            return Err(Stop::Starved);
        }
        self.spent.steps += 1;
        run.is_plain &= !closure.marks.is_contested;
        run.pairs.push(Pair { frame, closure: id, at: run.at as u32, source });
        Ok((run.pairs.len() as u32 - 1, closure))
    }

    /// Finds a closure that depends on tests, or is not known yet.
    fn close(
        &mut self,
        kernel: KernelId,
        class: Class,
        mut lookup: Lookup,
        job: &mut Job<'_>,
    ) -> Result<ClosureId, Stop> {
        let mut cell = Cell(None);
        loop {
            lookup = match lookup {
                Lookup::Closure(id) => return Ok(id),
                Lookup::Test(id) => {
                    let outcome = self.holds(self.automaton.test(id), job)?;
                    cell = Cell(Some((id, outcome)));
                    self.automaton.after_test(id, outcome)
                }
                Lookup::Unknown => {
                    self.upkeep_due = self.upkeep_due.saturating_sub(16);
                    self.next_upkeep = self.next_upkeep.min(self.upkeep_due);
                    let learnt = self.automaton.learn((kernel, class, cell), job, &self.grown);
                    learnt
                        .ok_or_else(|| Error::at(Cause::Memory(job.limits.memory), self.run.at))?
                }
            }
        }
    }

    fn holds(&mut self, test: Test, job: &mut Job<'_>) -> Result<bool, Stop> {
        let (Test::Matches(leaf) | Test::MatchesEmpty(leaf)) = test;
        let shortest = match leaf.as_token() {
            Ok(state) => self.scan(state, job)?,
            Err((rule, hidden)) => {
                if let Some(matches) = self.glimpse_guard(rule, self.run.at, job) {
                    return Ok(matches);
                }
                let answer = self.ask(rule, hidden, job)?;
                self.answers.shortest(answer)
            }
        };
        Ok(shortest.is_some_and(|end| end == self.run.at || matches!(test, Test::Matches(_))))
    }

    /// Readies the callers that a pair returns to, but for one that is alone.
    #[inline(always)]
    fn resume_callers(&mut self, frame: FrameId, pair: u32, closure: &Closure) -> Option<Arrival> {
        let (run, automaton) = (&mut *self.run, &mut self.automaton);
        let callers = run.frames[frame as usize].callers();
        if callers.len() > FEW_CALLERS {
            self.resume_many(frame, pair, closure.returned);
            return None;
        }
        self.spent.steps += callers.len() as u64;
        let mut alone = None;
        for from in callers {
            let caller = &run.pairs[from];
            let waiting = automaton.closures[caller.closure as usize].callers;
            if waiting == NO_THREADS {
                continue;
            }
            let kernel = automaton.sets.resume(waiting, closure.returned);
            if kernel == NO_THREADS {
                continue;
            }
            let source = Source { from: from as u32, via: pair };
            let arrival = Arrival { frame: caller.frame, kernel, source };
            match alone.take() {
                None if run.ready.is_empty() => alone = Some(arrival),
                earlier => {
                    run.ready.extend(earlier);
                    run.gather(arrival, &mut automaton.sets, &mut 0);
                }
            }
        }
        alone
    }

    /// The same for a frame with many callers. If few of them wait for these calls, it remembers which:
    /// or else a quadratic parse would look at them all each time, and be cubic.
    #[inline(never)]
    fn resume_many(&mut self, frame: FrameId, pair: u32, returned: ReturnedId) {
        let (run, automaton) = (&mut *self.run, &mut self.automaton);
        let callers = run.frames[frame as usize].callers();
        let known = run.waiting_for.get(&(frame, returned)).copied();
        let [first, end] = known.map_or([0, callers.len()], |part| part.map(|it| it as usize));
        let candidates = callers.start + first..callers.start + end;
        self.spent.steps += candidates.len() as u64;
        let (mut hint, mut last, mut resumed) =
            (run.ready.len(), (NO_THREADS, NO_THREADS), [u32::MAX, 0]);
        for from in candidates {
            let caller = run.pairs[from];
            let waiting = automaton.closures[caller.closure as usize].callers;
            if waiting != last.0 {
                last = (waiting, automaton.sets.resume(waiting, returned));
            }
            if last.1 != NO_THREADS {
                let (source, index) =
                    (Source { from: from as u32, via: pair }, (from - callers.start) as u32);
                run.gather(
                    Arrival { frame: caller.frame, kernel: last.1, source },
                    &mut automaton.sets,
                    &mut hint,
                );
                resumed = [resumed[0].min(index), index + 1];
            }
        }
        let resumed = [resumed[0].min(resumed[1]), resumed[1]];
        if known.is_none() && 2 * (resumed[1] - resumed[0]) as usize <= callers.len() {
            run.waiting_for.insert((frame, returned), resumed);
        }
    }

    /// Begins the frame of the calls that the pairs from `first_pair` on make.
    #[inline(always)]
    fn predict(
        &mut self,
        entries: KernelId,
        first_pair: u32,
        depth: u32,
        class: Class,
        job: &mut Job<'_>,
    ) -> Result<(), Stop> {
        let new = self.run.frames.len() as FrameId;
        let (pair, closure) = self.add_pair(new, entries, Source::START, class, job)?;
        let frame = Frame { start: self.run.at as u32, depth, callers: [first_pair, pair] };
        // Blanks before a call would otherwise give it a frame for each place where they can end.
        let is_same = self.run.keep == Retention::Never
            && self.run.latest_home == closure.callers
            && self.have_same_callers(&frame, &self.run.frames[new as usize - 1]);
        self.scan_all(new - u32::from(is_same), pair, &closure, job)?;
        if is_same {
            self.run.pairs.truncate(first_pair as usize);
        } else {
            self.run.frames.push(frame);
            self.run.latest_home = closure.callers;
        }
        Ok(())
    }

    fn have_same_callers(&self, a: &Frame, b: &Frame) -> bool {
        let callers = |frame: &Frame| {
            let waiting =
                |pair: &Pair| (pair.frame, self.automaton.closures[pair.closure as usize].callers);
            self.run.pairs[frame.callers()].iter().map(waiting).filter(|it| it.1 != NO_THREADS)
        };
        b.callers[0] < b.callers[1] && callers(a).eq(callers(b))
    }

    /// Notes a success. Tells whether that is all that the run has to find.
    fn note_ending(&mut self, pair: u32, closure: &Closure, job: &Job<'_>) -> Result<bool, Stop> {
        let (at, run) = (self.run.at, &mut *self.run);
        let success = Success { at: at as u32, pair };
        if !self.waiting.is_empty() {
            run.successes.push(success);
            let kind = job.layers(&self.grown).rule(run.question.rule).kind;
            let is_enough =
                matches!(kind, RuleKind::Not | RuleKind::Peek) && run.keep == Retention::Never;
            if is_enough {
                run.unsend();
                run.heap.clear();
            }
            return Ok(is_enough);
        }
        match &mut self.purpose {
            Purpose::Probe(probe) => {
                probe.note(closure.marks, at)?;
                run.successes.extend(closure.marks.ends.then_some(success));
            }
            Purpose::Region => run.successes.push(success),
            _ if job.goal == Goal::Whole && at < job.tape.len => {}
            // A step that is done again finds the same success, so the one before need not be kept.
            _ if run.keep == Retention::Never && !run.successes.is_empty() => {
                run.successes[0] = success
            }
            _ => run.successes.push(success),
        }
        Ok(false)
    }

    /// Sends the threads of a pair past each leaf that matches.
    #[inline(always)]
    fn scan_all(
        &mut self,
        frame: FrameId,
        from: u32,
        closure: &Closure,
        job: &mut Job<'_>,
    ) -> Result<(), Stop> {
        let at = self.run.at;
        let past =
            |leaf: Leaf, kernel| Arrival { frame, kernel, source: Source { from, via: leaf.0 } };
        if closure.after_byte != NO_THREADS {
            self.run.send(at as u32 + 1, past(Leaf::BYTE, closure.after_byte));
        }
        for index in closure.scans[0]..closure.scans[1] {
            let (leaf, kernel) = self.automaton.scans[index as usize];
            match leaf.as_token() {
                Ok(state) => {
                    if let Some(end) = self.scan(state, job)?.filter(|&end| end > at) {
                        self.run.send(end as u32, past(leaf, kernel));
                    }
                }
                Err((rule, hidden)) => {
                    let answer = self.ask(rule, hidden, job)?;
                    for end in self.answers.offsets(answer).filter(|&end| end as usize > at) {
                        self.run.send(end, past(leaf, kernel));
                        self.spent.steps += 1;
                    }
                }
            }
        }
        if matches!(self.purpose, Purpose::Completion) && !job.tape.is_confined {
            self.note_cut_tokens(from, job);
        }
        Ok(())
    }

    /// Where the terminal of `state` ends from the current offset.
    #[inline(always)]
    pub(super) fn scan(&mut self, state: StateId, job: &Job<'_>) -> Result<Option<usize>, Stop> {
        let (terminal, at) = (job.layers(&self.grown).terminal(state), self.run.at);
        if (state, at) == (self.last_scan.0, self.last_scan.1) {
            return Ok(self.last_scan.2);
        } else if self.run.partials.is_empty() {
            let scanned = terminal.scan(&job.tape, at, job.host);
            if !scanned.hungry {
                if let Terminal::Pattern(_) | Terminal::Function(_) = terminal {
                    self.last_scan = (state, at, scanned.end);
                }
                return Ok(scanned.end);
            }
            self.is_hungry = true;
            if !job.tape.more {
                return Ok(scanned.end);
            }
        }
        self.scan_in_stream(state, job)
    }

    #[cold]
    fn scan_in_stream(&mut self, state: StateId, job: &Job<'_>) -> Result<Option<usize>, Stop> {
        let (terminal, run) = (job.layers(&self.grown).terminal(state), &mut *self.run);
        let index = run.partials.iter().position(|it| it.0 == state).unwrap_or_else(|| {
            run.partials.push((state, Partial::Waiting));
            run.partials.len() - 1
        });
        let partial = &mut run.partials[index].1;
        *partial = terminal.resume(*partial, &job.tape, run.at, job.host);
        match *partial {
            Partial::Settled(end) => Ok(end),
            _ => Err(Stop::Starved),
        }
    }
}
