//! Long programs apply each update once, and are run or dropped on a small stack.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

use update_monad::indexed::{Cont, Direct, ErrorKind, MAX_DEPTH};
use update_monad::{Action, Endo, Monoid, No, Update};

const MILLION: usize = 1_000_000;

fn on_a_small_stack(test: fn()) {
    std::thread::Builder::new().stack_size(128 * 1024).spawn(test).unwrap().join().unwrap();
}

/// A sum that counts, in the state, how often it is applied.
struct Counted(usize);

impl Monoid for Counted {
    fn empty() -> Self {
        Self(0)
    }

    fn combine(self, next: Self) -> Self {
        Self(self.0 + next.0)
    }
}

impl Action<(usize, usize)> for Counted {
    fn act(&self, (total, applications): (usize, usize)) -> (usize, usize) {
        (total + self.0, applications + 1)
    }
}

type Program = Update<(usize, usize), Counted, ()>;

fn bump() -> Program {
    Update::emit(Counted(2))
}

fn runs_and_drops(build: fn() -> Program) {
    let outcome = build().run((0, 0));
    assert_eq!((outcome.update.0, outcome.state), (2 * MILLION, (2 * MILLION, MILLION)));
    drop(build());
}

#[test]
fn a_million_binds_to_the_left() {
    on_a_small_stack(|| {
        runs_and_drops(|| (1..MILLION).fold(bump(), |all, _| all.bind(|()| bump())))
    });
}

#[test]
fn a_million_binds_to_the_right_each_closure_owning_the_next() {
    on_a_small_stack(|| {
        runs_and_drops(|| (1..MILLION).fold(bump(), |all, _| bump().bind(|()| all)))
    });
}

#[test]
fn a_million_binds_made_as_they_run() {
    fn bumps(n: usize) -> Program {
        if n == 0 { Update::pure(()) } else { bump().bind(move |()| bumps(n - 1).map(|()| ())) }
    }
    on_a_small_stack(|| runs_and_drops(|| bumps(MILLION)));
}

#[test]
fn dropping_frees_everything_even_past_a_panic() {
    struct Bomb;
    impl Drop for Bomb {
        fn drop(&mut self) {
            std::panic::resume_unwind(Box::new(()));
        }
    }
    on_a_small_stack(|| {
        let witness = Rc::new(());
        let wrap =
            |inner: Program| (0..10_000).fold(inner, |all, _| Update::pure(all).bind(|all| all));
        let innermost = Update::pure(Rc::clone(&witness)).map(drop);
        let program = wrap(Update::pure(Bomb).then(wrap(innermost)));
        assert!(catch_unwind(AssertUnwindSafe(|| drop(program))).is_err());
        assert_eq!(Rc::strong_count(&witness), 1);
    });
}

#[test]
fn a_long_endo_acts_and_drops() {
    on_a_small_stack(|| {
        assert_eq!(Endo::concat((0..100_000).map(|_| Endo::new(|n| n + 1))).act(0), 100_000);
    });
}

#[test]
fn the_continuation_form_has_no_depth_limit() {
    on_a_small_stack(|| {
        let text = "a".repeat(100_000);
        let length = Cont::<str, _, _>::recursive(|length| {
            Cont::item().then(length).map(|n| n + 1).or(Cont::pure(0))
        });
        assert_eq!(length.run(&text, |length, _| length), Some(text.len()));

        let chain = text
            .chars()
            .fold(Cont::<str, _, No>::pure('!'), |all, _| all.bind(|_| Cont::item()).weaken());
        assert_eq!(chain.run(&text, |last, rest| (last, rest)), (Some('a'), ""));
    });
}

#[test]
fn the_direct_form_loops_without_limit_and_refuses_deep_recursion() {
    let text = "a".repeat(100_000);
    assert_eq!(Direct::<str, _, _>::item().many().run(&text).0.unwrap().len(), text.len());

    let skip =
        Direct::<str, _, _>::recursive(|skip| Direct::item().then(skip).or(Direct::pure(())));
    assert_eq!(skip.run(&text[..MAX_DEPTH / 4]), (Ok(()), ""));
    let error = skip.run(&text).0.unwrap_err();
    assert_eq!(error.kind(), ErrorKind::TooDeep);
    assert!(error.to_string().contains(&format!("limit of {MAX_DEPTH}")));
}
