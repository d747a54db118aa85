//! Contestants that do the same work, checked against each other and then timed.

use std::fmt::{self, Debug};
use std::hint::black_box;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};

use super::context::Bench;
use super::heap::heap_use;
use super::program::Program;
use super::results::Entry;
use super::timing::{self, Timed};

/// Contestants that must all give the same answer, an `A`.
#[must_use = "a race does nothing until it is run"]
pub struct Race<'a, A> {
    expected: Option<A>,
    contestants: Vec<(String, Box<dyn Contestant<A> + 'a>)>,
    skipped: Vec<Entry>,
}

trait Contestant<A> {
    /// Runs once, records the memory that it used, and gives its answer.
    fn inspect(&mut self, bench: &Bench, entry: &mut Entry) -> Result<A>;

    /// Runs a number of times, and says how long that took.
    fn repeat(&mut self, times: u64) -> Duration;
}

struct Function<W, F>(W, F);

impl<A, T, W: FnMut() -> T, F: Fn(T) -> A> Contestant<A> for Function<W, F> {
    fn inspect(&mut self, _: &Bench, entry: &mut Entry) -> Result<A> {
        let (result, used) = heap_use(&mut self.0);
        entry.peak_bytes = Some(used.peak as f64);
        entry.allocations = Some(used.allocations as f64);
        Ok(self.1(result))
    }

    fn repeat(&mut self, times: u64) -> Duration {
        // Hiding the closure hides its inputs, so that no work is lifted out of the loop.
        clock(times, || drop(black_box(black_box(&mut self.0)())))
    }
}

struct External<F>(Program, F);

impl<A, F: Fn(&[u8]) -> A> Contestant<A> for External<F> {
    fn inspect(&mut self, bench: &Bench, entry: &mut Entry) -> Result<A> {
        let (output, peak) = self.0.run_watched(&bench.scratch("peak.json"))?;
        entry.peak_bytes = peak;
        Ok(self.1(&output))
    }

    fn repeat(&mut self, times: u64) -> Duration {
        let Self(program, _) = self;
        if program.times_itself {
            return program.own_time(times).expect("the program reports its time");
        }
        clock(times, || program.run().expect("the program succeeded before"))
    }
}

fn clock(times: u64, mut work: impl FnMut()) -> Duration {
    let start = Instant::now();
    for _ in 0..times {
        work();
    }
    start.elapsed()
}

impl<'a, A: PartialEq + Debug> Race<'a, A> {
    /// A race with no contestants yet.
    pub fn new() -> Self {
        Self { expected: None, contestants: Vec::new(), skipped: Vec::new() }
    }

    /// Gives the right answer. A lone contestant needs it.
    pub fn expect(mut self, answer: A) -> Self {
        self.expected = Some(answer);
        self
    }

    /// Enters `work`. Turning its result into an `answer` is neither timed nor counted.
    pub fn enter<T>(
        mut self,
        name: &str,
        work: impl FnMut() -> T + 'a,
        answer: impl Fn(T) -> A + 'a,
    ) -> Self {
        self.contestants.push((name.into(), Box::new(Function(work, answer))));
        self
    }

    /// Enters a program, whose `answer` comes from its output and whose peak is its resident memory.
    /// If it is not installed, it is skipped.
    pub fn program(
        mut self,
        name: &str,
        program: Program,
        answer: impl Fn(&[u8]) -> A + 'a,
    ) -> Self {
        if !program.is_installed() {
            return self.skip(name, "not installed");
        }
        self.contestants.push((name.into(), Box::new(External(program, answer))));
        self
    }

    /// Names a contestant that cannot run, and says why.
    pub fn skip(mut self, name: &str, reason: &str) -> Self {
        self.skipped.push(Entry { skipped: Some(reason.into()), ..Entry::named(name) });
        self
    }

    /// Checks that the answers agree, and then times the contestants.
    pub fn run(mut self, bench: &mut Bench) -> Result<()> {
        let mut reference = self.expected.map(|answer| ("the expected answer", answer));
        ensure!(
            reference.is_some() || self.contestants.len() + self.skipped.len() > 1,
            "a lone contestant needs an expected answer"
        );
        let (mut entries, mut timed) = (Vec::new(), Vec::new());
        for (name, contestant) in &mut self.contestants {
            let mut entry = Entry::named(name);
            let start = Instant::now();
            let answer = contestant.inspect(bench, &mut entry);
            let estimate = start.elapsed();
            let answer = answer.with_context(|| name.clone())?;
            match &reference {
                None => reference = Some((name, answer)),
                Some((_, right)) if *right == answer => {}
                Some((other, right)) => {
                    let (answer, right) = (excerpt(&answer), excerpt(right));
                    bail!("{name} disagrees with {other}: {answer} against {right}");
                }
            }
            entries.push(entry);
            timed.push(Timed::new(estimate, |times| contestant.repeat(times)));
        }
        if bench.timed {
            for (entry, seconds) in entries.iter_mut().zip(timing::medians(timed)) {
                entry.seconds = Some(seconds);
            }
        }
        bench.point.entries.extend(entries);
        bench.point.entries.extend(self.skipped);
        Ok(())
    }
}

fn excerpt(answer: &impl Debug) -> String {
    format!("{answer:?}").chars().take(200).collect()
}

impl<A: PartialEq + Debug> Default for Race<'_, A> {
    fn default() -> Self {
        Self::new()
    }
}

impl<A> Debug for Race<'_, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = self.contestants.iter().map(|(name, _)| name);
        f.debug_list().entries(names).finish()
    }
}
