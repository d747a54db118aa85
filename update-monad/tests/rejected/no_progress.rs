use update_monad::indexed::{Cont, Direct, Io, getc};
use update_monad::{No, Yes};

fn many_of_pure() {
    let _ = Direct::<str, _, _>::pure('a').many();
}

fn many1_of_a_choice_with_one_empty_side() {
    let _ = Cont::<str, _, _>::item().or(Cont::pure('a')).many1();
}

fn left_recursion() {
    let _ = Cont::<str, char, Yes>::recursive(|again| again.then(Cont::item()));
}

fn recursion_in_the_handler() {
    let _ = Io::<u8, No>::recursive(|again| getc().eof(again));
}

fn weakening_cannot_strengthen() {
    let _: Io<(), Yes> = Io::pure(()).weaken();
}

fn main() {}
