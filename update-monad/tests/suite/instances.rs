//! The monoid and action laws for every instance, and what each instance means.

use std::fmt::Debug;

use update_monad::laws::{check_action, check_monoid, check_monoid_by};
use update_monad::{Action, Advance, Consumed, Cursor, Endo, Last, Log, Monoid, Position, Sum};

use crate::check;

fn lawful<S, M>(updates: [M; 3], state: S)
where
    S: Clone + Debug + PartialEq,
    M: Action<S> + Clone + Debug + PartialEq,
{
    check_monoid(&updates).unwrap();
    check_action(&updates, &[state]).unwrap();
}

#[test]
fn unit_last_and_logs_are_lawful() {
    check((|state| lawful([(); 3], state)) as fn(u8));
    check((|lasts, state| lawful(lasts.map(Last), state)) as fn([Option<u8>; 3], u8));
    check(lawful as fn([Vec<u8>; 3], Vec<u8>));
    check(lawful as fn([String; 3], String));
    check((|logs, state| lawful(logs.map(Log), state)) as fn([String; 3], u8));
}

#[test]
fn sums_are_lawful_through_overflow() {
    macro_rules! sums {
        ($($integer:ty)*) => {$(
            check((|sums, state| lawful(sums.map(Sum), state)) as fn([$integer; 3], $integer));
        )*};
    }
    sums!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
}

#[test]
fn tuples_are_lawful() {
    type Parts = (u8, String, Option<u8>, Vec<u8>);
    fn property(parts: [Parts; 3], (n, text, last, list): (u8, String, u8, Vec<u8>)) {
        let four = parts.map(|(a, b, c, d)| (Sum(a), b, Last(c), d));
        lawful(four.clone().map(|(a, b, ..)| (a, b)), (n, text.clone()));
        lawful(four.clone().map(|(a, b, c, _)| (a, b, c)), (n, text.clone(), last));
        lawful(four, (n, text, last, list));
    }
    check(property as fn(_, _));
}

pub(crate) fn affine((scale, shift): (u8, u8)) -> Endo<u8> {
    Endo::new(move |n: u8| n.wrapping_mul(scale).wrapping_add(shift))
}

#[test]
fn endo_is_lawful() {
    fn property(functions: [(u8, u8); 3], state: u8) {
        let updates = functions.map(affine);
        check_monoid_by(&updates, |update| update.act(state)).unwrap();
        check_action(&updates, &[state]).unwrap();
    }
    check(property as fn(_, _));
}

#[test]
fn consumed_is_lawful_past_the_end_on_overflow_and_inside_a_character() {
    fn property(small: [u8; 3], large: [usize; 3], text: String) {
        for amounts in [small.map(|n| usize::from(n % 8)), large, [1, usize::MAX, large[0]]] {
            lawful(amounts.map(Consumed), text.as_bytes());
            lawful(amounts.map(Consumed), Cursor::new(&text));
        }
    }
    check(property as fn(_, _, _));
}

#[test]
fn a_cursor_rounds_only_its_views() {
    fn property(text: String) {
        let mut cursor = Cursor::new(&text);
        for offset in 0..text.len() + 2 {
            let rest: String =
                text.char_indices().filter(|&(at, _)| at >= offset).map(|(_, c)| c).collect();
            assert_eq!((cursor.offset(), cursor.rest()), (offset.min(text.len()), &*rest));
            assert_eq!([cursor.consumed(), cursor.rest()].concat(), text);
            cursor = Consumed(1).act(cursor);
        }
    }
    check(property as fn(_));
}

/// Text made of runs, some longer than the blocks in which `Advance` counts.
pub(crate) fn lines(runs: &[(u8, u8)]) -> String {
    let pieces = ["a", "é", "€", "🦀", "\n", "\r\n", "\r"];
    runs.iter().map(|&(piece, n)| pieces[usize::from(piece % 7)].repeat(n.into())).collect()
}

#[test]
fn advance_is_lawful_even_on_bytes_that_are_not_utf8() {
    fn property(chunks: [Vec<u8>; 3], before: Vec<(u8, u8)>) {
        let advances = chunks.map(|chunk| {
            Advance::over(Vec::from_iter(chunk.iter().map(|&b| if b % 8 == 0 { b'\n' } else { b })))
        });
        lawful(advances, Advance::over(lines(&before)).act(Position::START));
    }
    check(property as fn(_, _));
}

#[test]
fn advance_finds_the_line_and_column_however_the_text_is_cut() {
    fn property(runs: Vec<(u8, u8)>, chunk: u8) {
        let text = lines(&runs);
        let line = text.split('\n').count();
        let column = 1 + text.rsplit('\n').next().unwrap().chars().count();
        for size in [1, usize::from(chunk) + 1, usize::MAX] {
            let advance = Advance::concat(text.as_bytes().chunks(size).map(Advance::over));
            let end = advance.act(Position::START);
            assert_eq!((end.offset(), end.line(), end.column()), (text.len(), line, column));
            assert_eq!(end.to_string(), format!("{line}:{column}"));
        }
    }
    check(property as fn(_, _));
}
