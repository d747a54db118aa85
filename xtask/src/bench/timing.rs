//! Timing contestants in turns, so that a change in the machine's speed falls on all of them.

use std::time::Duration;

use criterion::{Criterion, SamplingMode};

const TURNS: usize = 3;
const WARM_UP: Duration = Duration::from_millis(30);
const MEASUREMENT: Duration = Duration::from_millis(170);
/// The fewest that criterion takes.
const SAMPLES: usize = 10;
/// Work that takes longer is its own sample, once a turn.
const SLOW: Duration = Duration::from_millis(80);
/// A contestant that has had this much time takes no more turns.
const ENOUGH: Duration = Duration::from_millis(1500);

/// Work, and its samples so far.
pub(super) struct Timed<'a> {
    repeat: Box<dyn FnMut(u64) -> Duration + 'a>,
    estimate: Duration,
    spent: Duration,
    seconds: Vec<f64>,
}

/// The seconds that each piece of work takes.
pub(super) fn medians(mut all: Vec<Timed<'_>>) -> Vec<f64> {
    for _ in 0..TURNS {
        for timed in all.iter_mut().filter(|timed| timed.spent < ENOUGH) {
            timed.take_turn();
        }
    }
    all.into_iter().map(Timed::median).collect()
}

impl<'a> Timed<'a> {
    /// `repeat` does the work a number of times and says how long that took.
    /// Once took no more than about `estimate`.
    pub(super) fn new(estimate: Duration, repeat: impl FnMut(u64) -> Duration + 'a) -> Self {
        Self { repeat: Box::new(repeat), estimate, spent: Duration::ZERO, seconds: Vec::new() }
    }

    fn take_turn(&mut self) {
        if self.estimate > SLOW {
            self.estimate = self.sample(1);
            return;
        }
        let earlier = self.seconds.len();
        Criterion::default()
            .without_plots()
            .sample_size(SAMPLES)
            .warm_up_time(WARM_UP)
            .measurement_time(MEASUREMENT)
            .nresamples(1001)
            .benchmark_group("race")
            .sampling_mode(SamplingMode::Flat)
            .bench_function("turn", |bencher| {
                bencher.iter_custom(|times| self.sample(times));
            });
        // All but the last calls were the warm-up.
        self.seconds.drain(earlier..self.seconds.len() - SAMPLES);
    }

    fn sample(&mut self, times: u64) -> Duration {
        let elapsed = (self.repeat)(times);
        self.spent += elapsed;
        self.seconds.push(elapsed.as_secs_f64() / times as f64);
        elapsed
    }

    fn median(mut self) -> f64 {
        self.seconds.sort_by(f64::total_cmp);
        self.seconds[(self.seconds.len() - 1) / 2]
    }
}
