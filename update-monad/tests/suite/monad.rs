//! `Update` obeys the monad laws for every instance, and means the function `&S -> (M, A)`.

use std::fmt::Debug;
use std::hash::{DefaultHasher, Hash, Hasher};

use update_monad::{Action, Consumed, EndoState, Log, Reader, State, Update, Writer};

use crate::check;

/// Makes a test of `$laws(state, update, seeds)` for each action. `update` makes one from a seed.
macro_rules! for_every_instance {
    ($laws:ident) => {
        #[test]
        fn laws_hold_for_every_instance() {
            use update_monad::{Advance, Consumed, Cursor, Last, Log, Position, Sum};
            fn property(n: u8, seeds: [u8; 4]) {
                let consumed = |n| Consumed(usize::from(n % 4));
                let advance = |n| Advance::over($crate::instances::lines(&[(n, n % 3)]));
                $laws(n, |_| (), seeds);
                $laws(n, Sum, seeds);
                $laws(n, |n| Last(Some(n).filter(|n| n % 3 > 0)), seeds);
                $laws(n, |n| $crate::instances::affine((n | 1, n)), seeds);
                $laws(n, |n| Log(vec![n]), seeds);
                $laws(vec![n], |n| vec![n], seeds);
                $laws(n.to_string(), |n| n.to_string(), seeds);
                $laws((n, vec![n]), |n| (Sum(n), vec![n]), seeds);
                $laws(&b"abcdefgh"[..], consumed, seeds);
                $laws(Cursor::new("é€🦀a"), consumed, seeds);
                $laws(Position::START, advance, seeds);
            }
            $crate::check(property as fn(_, _));
        }
    };
}
pub(crate) use for_every_instance;

/// An arbitrary function of anything printable.
pub(crate) fn digest(value: &impl Debug) -> u8 {
    let mut hasher = DefaultHasher::new();
    format!("{value:?}").hash(&mut hasher);
    hasher.finish() as u8
}

fn monad_laws<S, M>(state: S, update: fn(u8) -> M, [a, b, c, x]: [u8; 4])
where
    S: Clone + Debug + 'static,
    M: Action<S> + Debug + 'static,
{
    // Both the update and the value depend on the state and on the argument.
    let step = move |seed: u8, x: u8, state: &S| {
        (update(digest(&(seed, x, state))), digest(&(state, x, seed)))
    };
    let arrow = |seed| move |x| Update::new(move |state| step(seed, x, state));
    let (f, g, h) = (arrow(a), arrow(b), arrow(c));
    let seen = |program: Update<S, M, u8>| {
        let outcome = program.run(state.clone());
        assert_eq!(digest(&outcome.update.act(state.clone())), digest(&outcome.state));
        format!("{:?}", (outcome.value, outcome.update, outcome.state))
    };

    assert_eq!(seen(Update::pure(x).bind(f)), seen(f(x)));
    assert_eq!(seen(f(x).bind(Update::pure)), seen(f(x)));
    assert_eq!(seen(f(x).bind(g).bind(h)), seen(f(x).bind(move |y| g(y).bind(h))));

    // The other combinators are those that `bind` and `pure` define.
    let by_bind = || f(x).bind(move |y| g(x).bind(move |z| Update::pure(digest(&[y, z]))));
    assert_eq!(seen(f(x).map(|y| !y)), seen(f(x).bind(|y| Update::pure(!y))));
    assert_eq!(seen(f(x).then(g(x))), seen(f(x).bind(move |_| g(x))));
    assert_eq!(seen(f(x).zip(g(x)).map(|(y, z)| digest(&[y, z]))), seen(by_bind()));
    let collected: Update<S, M, Vec<u8>> = [f(x), g(x)].into_iter().collect();
    assert_eq!(seen(collected.map(|list| digest(&list))), seen(by_bind()));

    // And `bind` is the textbook one, worked here on plain functions.
    let (m, y) = step(a, x, &state);
    let (n, z) = step(b, y, &m.act(state.clone()));
    let total = m.combine(n);
    assert_eq!(seen(f(x).bind(g)), format!("{:?}", (z, &total, total.act(state.clone()))));
}

for_every_instance!(monad_laws);

#[test]
fn state_is_recovered_by_last_and_by_endo() {
    macro_rules! state_laws {
        ($state:ident) => {{
            fn property(start: u8, a: u8, b: u8) {
                assert_eq!($state::put(a).then($state::get()).run(start).value, a);
                assert_eq!($state::put(a).then($state::put(b)).run(start).state, b);
                assert_eq!($state::get().bind($state::put).run(start).state, start);
                assert_eq!($state::modify(move |n| n ^ a).run(start).state, start ^ a);

                let undone = $state::get().bind(move |old| $state::put(a).then($state::put(old)));
                assert_eq!(undone.run(start).state, start);
            }
            check(property as fn(_, _, _));
        }};
    }
    state_laws!(State);
    state_laws!(EndoState);
}

#[test]
fn reader_and_writer_are_recovered() {
    assert_eq!(Reader::get().zip(Reader::gets(|n| n + 1)).run(1).value, (1, 2));
    let outcome = Writer::tell("a".to_string()).then(Writer::tell("b".to_string())).run(());
    assert_eq!(outcome.update, Log("ab".to_string()));
}

#[test]
fn the_state_may_borrow() {
    fn next<'a>() -> Update<&'a [u8], Consumed, u8> {
        Update::new(|bytes: &&[u8]| (Consumed(1), bytes[0]))
    }
    let bytes = Vec::from(*b"abc");
    let outcome = next().bind(|_| next()).zip(next()).run(&bytes);
    assert_eq!((outcome.value, outcome.update), ((b'b', b'c'), Consumed(3)));
}
