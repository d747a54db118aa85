//! How `update-monad` grows with the length of a program, however its binds are nested.

use std::convert::identity;

use update_monad::{Action, Endo, EndoState, Monoid, Outcome, Sum, Update};
use xtask::bench::{Race, Row, allocations, time};

type Counter = Update<u64, Sum<u64>, u64>;

/// The definition as it is written on paper: a function from a state to an update and a value.
type Textbook = Box<dyn FnOnce(u64) -> (Endo<u64>, ())>;

pub(super) fn rows() -> Vec<Row> {
    vec![nesting(), textbook()]
}

/// Bumps the counter, and adds what it read to `total`.
fn step(total: u64) -> Counter {
    Update::new(move |count| (Sum(1), total + count))
}

fn nested_left(binds: u64) -> Counter {
    (0..binds).fold(Update::pure(0), |program, _| program.bind(step))
}

fn nested_right(binds: u64, total: u64) -> Counter {
    match binds {
        0 => Update::pure(total),
        _ => step(total).bind(move |total| nested_right(binds - 1, total)),
    }
}

fn nesting() -> Row {
    let row = Row::new("update/binds", |bench| {
        let binds = bench.size() as u64;
        let answer = |outcome: Outcome<_, _, _>| (outcome.state, outcome.value);
        Race::new()
            .expect((binds, binds * (binds - 1) / 2))
            .enter("nested left", || nested_left(binds).run(0), answer)
            .enter("nested right", || nested_right(binds, 0).run(0), answer)
            .run(bench)
    });
    let row = row.sizes("binds", [10_000, 100_000, 1_000_000]);
    ["nested left", "nested right"].into_iter().fold(row, |row, name| {
        row.target(time(name).growth().at_most(15.0))
            .target(allocations(name).growth().at_most(10.5))
    })
}

/// To find the state for `next`, it applies all the updates of `first`, as each bind inside did.
fn textbook_bind(first: Textbook, next: fn() -> Textbook) -> Textbook {
    Box::new(move |state| {
        let (before, ()) = first(state);
        let (after, ()) = next()(before.act(state));
        (before.combine(after), ())
    })
}

fn textbook() -> Row {
    let row = Row::new("update/textbook", |bench| {
        let binds = bench.size() as u64;
        let ours = || {
            let bump = |()| EndoState::modify(|count| count + 1);
            let program = (0..binds).fold(Update::pure(()), |program, _| program.bind(bump));
            program.run(0).state
        };
        let textbook = || {
            let start: Textbook = Box::new(|_| (Endo::empty(), ()));
            let bump = || -> Textbook { Box::new(|_| (Endo::new(|count| count + 1), ())) };
            let program = (0..binds).fold(start, |program, _| textbook_bind(program, bump));
            program(0).0.act(0)
        };
        Race::new()
            .expect(binds)
            .enter("Update", ours, identity)
            .enter("textbook bind", textbook, identity)
            .run(bench)
    });
    row.sizes("binds nested left", [10, 100, 1_000, 10_000])
}
