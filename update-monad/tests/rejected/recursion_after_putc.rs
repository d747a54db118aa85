use update_monad::No;
use update_monad::indexed::{Io, putc};

fn main() {
    //~ E0277 may succeed without consuming input
    let _ = Io::<(), No>::recursive(|again| putc(b'y').then(again));
}
