use update_monad::indexed::{Cont, Direct, Io, getc};
use update_monad::{No, Yes};

fn many_of_pure() {
    //~ E0277 may succeed without consuming input
    let _ = Direct::<str, _, _>::pure('a').many();
}

fn many1_of_a_choice_with_one_empty_side() {
    //~ E0277 may succeed without consuming input
    let _ = Cont::<str, _, _>::item().or(Cont::pure('a')).many1();
}

fn left_recursion() {
    //~ E0277 may succeed without consuming input
    let _ = Cont::<str, char, Yes>::recursive(|again| again.then(Cont::item()));
}

fn recursion_in_the_handler() {
    //~ E0277 may succeed without consuming input
    let _ = Io::<u8, No>::recursive(|again| getc().eof(again));
}

fn weakening_cannot_strengthen() {
    //~ E0271
    let _: Io<(), Yes> = Io::pure(()).weaken();
}

fn main() {}
