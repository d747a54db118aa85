use update_monad::No;
use update_monad::indexed::{Io, putc};

fn main() {
    let _ = Io::<(), No>::recursive(|again| putc(b'y').then(again));
}
